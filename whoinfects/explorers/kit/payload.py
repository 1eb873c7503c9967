"""What the browser is sent: an explorer's layout, and its tables column by column."""

from dataclasses import asdict
from math import isfinite
from pathlib import Path
from typing import Any

import numpy as np

from whoinfects.explorers.kit.explorer import Explorer

ASSETS = Path(__file__).parent / "assets"


def asset(*names: str) -> str:
    """The named scripts or styles, joined."""
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)


def layout(explorer: Explorer) -> dict[str, Any]:
    panels = [
        {
            "title": panel.title,
            "description": panel.description,
            "legend": [asdict(key) for key in panel.legend],
            "half": panel.half,
            "spec": panel.spec(),
        }
        for panel in explorer.panels
    ]
    return {"name": explorer.name, "note": explorer.note, "panels": panels}


def column(values: np.ndarray) -> list[Any]:
    """Values for JSON: five significant digits, large counts whole, and null for a gap."""
    if values.dtype.kind != "f":
        return [None if value != value else value for value in values.tolist()]
    return [
        None if not isfinite(value) else round(value) if abs(value) > 1e4 else float(f"{value:.5g}")
        for value in values.tolist()
    ]
