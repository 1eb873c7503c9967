"""Users' labels, made fit for an axis."""

import re
from collections.abc import Sequence

_LONGEST = 22
# Vega keeps categories as the keys of plain JavaScript objects, which already have these.
_INHERITED = re.compile(r"__\w+__|constructor|to(Locale)?String|valueOf|\w+(Property|PrototypeOf)")


def axis_labels(labels: Sequence[str]) -> list[str]:
    """Labels on one line, short and still distinct. Ordinary labels stay as they are."""
    short: list[str] = []
    for place, label in enumerate(labels, 1):
        text = " ".join("".join(c if c.isprintable() else " " for c in label).split()) or "?"
        if len(text) > _LONGEST:
            text = f"{text[: _LONGEST - 8]}…{text[-7:]}"
        if _INHERITED.fullmatch(text) or text == "propertyIsEnumerable":
            text += "\N{NO-BREAK SPACE}"
        while text in short:
            text += f" ({place})"
        short.append(text)
    return short
