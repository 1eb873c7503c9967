"""An explorer for the static book: its function run over every position of its controls."""

import base64
import gzip
import json
from html import escape
from itertools import product
from typing import Any

from whoinfects.explorers.kit.controls import Choice, Number, Slider
from whoinfects.explorers.kit.explorer import Explorer
from whoinfects.explorers.kit.payload import column, layout


def presets(explorer: Explorer) -> dict[str, dict[str, Any]]:
    """The presets that need no live-only control, each with every control's value."""
    defaults, controls = explorer.defaults, explorer.controls
    return {
        title: defaults | dict(setting)
        for title, setting in explorer.presets.items()
        if all(not controls[name].live_only or setting[name] == defaults[name] for name in setting)
    }


def grid(explorer: Explorer) -> dict[str, tuple[Slider | Choice, list[Any]]]:
    """Each control of the static book, with the values that it can take there."""
    settings = [explorer.defaults, *presets(explorer).values()]
    shown = {}
    for name, control in explorer.controls.items():
        if not isinstance(control, Number) and not control.live_only:
            kept = {*control.values[:: control.every], control.values[-1]}
            kept |= {setting[name] for setting in settings}
            shown[name] = control, [value for value in control.values if value in kept]
    return shown


def payload(explorer: Explorer) -> dict[str, Any]:
    """Layout, controls and one frame per position. A column that recurs is stored once."""
    shown = grid(explorer)
    pool: list[list[Any]] = []
    places: dict[object, int] = {}

    def store(series: Any) -> int:
        values = series.to_numpy()
        key = (values.dtype.str, values.tobytes()) if values.dtype.kind in "fiub" else (*values,)
        if key not in places:
            places[key] = len(pool)
            pool.append(column(values))
        return places[key]

    frames = []
    for position in product(*(values for _, values in shown.values())):
        result = explorer.at(**dict(zip(shown, position, strict=True)))
        tables = {
            name: {heading: store(series) for heading, series in table.items()}
            for name, table in result.tables.items()
        }
        frames.append({"finding": result.finding, "tables": tables})

    def indices(setting: dict[str, Any]) -> list[int]:
        return [values.index(setting[name]) for name, (_, values) in shown.items()]

    return layout(explorer) | {
        "controls": [
            {
                "label": control.label,
                "kind": "slider" if isinstance(control, Slider) else _kind(control),
                "options": [control.text(value) for value in values],
            }
            for control, values in shown.values()
        ],
        "defaults": indices(explorer.defaults),
        "presets": [[title, indices(setting)] for title, setting in presets(explorer).items()],
        "frames": frames,
        "pool": pool,
    }


def _kind(choice: Choice) -> str:
    return "radio" if choice.radio else "select"


def html(explorer: Explorer) -> str:
    """The explorer's markup. Its data is inline, because pages must work from ``file://``."""
    text = json.dumps(payload(explorer), separators=(",", ":"), allow_nan=False)
    packed = base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
    return (
        f'<div class="wiw-explorer" data-name="{escape(explorer.name)}" data-packed="{packed}">'
        f'<p class="wiw-finding">{escape(explorer.at().finding)}</p>'
        "<noscript>The charts need JavaScript.</noscript></div>"
    )
