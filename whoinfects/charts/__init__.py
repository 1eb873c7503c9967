"""Tidy tables to Altair charts, in one theme.

A chart names its table instead of holding it, so an explorer can swap the numbers under a chart
that stays still. Layers combine with ``+``.
"""

from whoinfects.charts import _fast_start  # noqa: F401  # isort: skip
from whoinfects.charts.grids import heatmap, waffle
from whoinfects.charts.marks import band, bars, intervals, line, marker, points, rule
from whoinfects.charts.panel import Axis, Colours, Key, Panel, Tables, weeks_axis
from whoinfects.charts.theme import ACCENT, INK, MUTED, group_colours, status_colours

__all__ = [
    "ACCENT",
    "INK",
    "MUTED",
    "Axis",
    "Colours",
    "Key",
    "Panel",
    "Tables",
    "band",
    "bars",
    "group_colours",
    "heatmap",
    "intervals",
    "line",
    "marker",
    "points",
    "rule",
    "status_colours",
    "waffle",
    "weeks_axis",
]
