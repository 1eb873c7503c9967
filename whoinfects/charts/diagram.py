"""The flow diagram of the SEIRS model, drawn from the model's own transitions."""

import numpy as np

from whoinfects.charts.theme import ACCENT, MUTED
from whoinfects.solver.disease import ASYMPTOMATIC, COMPARTMENTS, SYMPTOMATIC, Disease, E, S

_HALF = np.array([52, 19])
# Each compartment's symbol, short name and place. The layout is upright, to suit a phone.
_BOXES = (
    ("S", "", "susceptible", 200, 26),
    ("E", "", "exposed", 200, 100),
    ("I", "S", "symptoms", 140, 174),
    ("I", "A", "no symptoms", 310, 174),
    ("H", "", "ward", 200, 256),
    ("U", "", "intensive care", 200, 420),
    ("L", "", "long COVID", 80, 338),
    ("Z", "F", "recovered", 322, 338),
    ("Z", "L", "recovered late", 72, 500),
    ("D", "", "dead", 240, 510),
)
# Arrows that go round the others, as SVG paths, by (from, to).
_DETOURS = {
    (7, 0): "M374 338H392V26H255",
    (8, 0): "M20 500H8V26H145",
    (3, 9): "M362 174H383V510H295",
    (2, 7): "M192 184Q290 222 308 316",
    (6, 9): "M98 357Q130 470 186 497",
    (4, 6): "M160 275L105 316",
    (6, 4): "M128 319L181 278",
}


def _arrow(source: int, target: int) -> str:
    start, end = np.array(_BOXES[source][3:]), np.array(_BOXES[target][3:])
    way = end - start
    inside = 1 / np.max(np.abs(way) / (_HALF + 2))
    (x1, y1), (x2, y2) = start + inside * way, end - inside * way
    path = _DETOURS.get((source, target), f"M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}")
    style = {
        E: f'stroke="{ACCENT}" stroke-width="3"',
        S: f'stroke="{MUTED}" stroke-dasharray="5 4"',
    }
    plain = f'stroke="{MUTED}"'
    return f'<path d="{path}" {style.get(target, plain)} marker-end="url(#wiw-tip)"/>'


def _box(index: int) -> str:
    letter, subscript, name, x, y = _BOXES[index]
    tint = ACCENT if index in (SYMPTOMATIC, ASYMPTOMATIC) else MUTED
    return (
        f'<rect x="{x - _HALF[0]}" y="{y - _HALF[1]}" width="{2 * _HALF[0]}" '
        f'height="{2 * _HALF[1]}" rx="6" fill="{tint}" fill-opacity="0.16" stroke="{tint}"/>'
        f'<text x="{x}" y="{y - 3}" font-weight="bold">{letter}'
        f'<tspan font-size="10" dy="3">{subscript}</tspan></text>'
        f'<text x="{x}" y="{y + 13}">{name}</text>'
    )


class FlowDiagram:
    """The ten compartments, with an arrow for every move that the disease allows."""

    def __init__(self, disease: Disease) -> None:
        possible = np.argwhere(disease.transitions().max(0).T > 0)
        self.moves = [(S, E), *((int(source), int(target)) for source, target in possible)]

    def __repr__(self) -> str:
        return f"Flow diagram: {len(COMPARTMENTS)} compartments and {len(self.moves)} moves"

    def _repr_html_(self) -> str:
        words = "; ".join(f"{COMPARTMENTS[a]} to {COMPARTMENTS[b]}" for a, b in self.moves)
        return (
            f'<svg viewBox="0 0 400 540" role="img" aria-label="{self!r}: {words}." '
            'style="display:block;width:100%;max-width:440px;margin:auto" font-size="13" '
            'font-family="Arial, Liberation Sans, sans-serif" text-anchor="middle">'
            '<defs><marker id="wiw-tip" viewBox="0 0 10 10" refX="8" refY="5" markerWidth="10" '
            'markerHeight="10" markerUnits="userSpaceOnUse" orient="auto">'
            f'<path d="M0 0L10 5L0 10z" fill="{MUTED}"/></marker></defs>'
            f'<g fill="none" stroke-width="1.5">{"".join(_arrow(*move) for move in self.moves)}</g>'
            f'<g fill="currentColor">{"".join(map(_box, range(len(_BOXES))))}</g></svg>'
        )
