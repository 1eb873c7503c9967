"""What a report says, apart from how it looks. All text is plain: none of it is markup."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from whoinfects import __version__
from whoinfects.charts import Panel, Tables
from whoinfects.charts.render import svg
from whoinfects.files import to_csv

FORMAT_VERSION = 1
CHART_WIDTH, NARROW_WIDTH = 640, 330
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Points:
    """A bulleted list."""

    items: Sequence[str]


@dataclass(frozen=True)
class Command:
    """A line to type into a terminal."""

    text: str


@dataclass(frozen=True)
class Chart:
    """A panel and the tables that it draws."""

    panel: Panel
    tables: Tables


@dataclass(frozen=True)
class Table:
    """A table to read, and its exact values to download as ``<name>.csv``.

    Attributes:
        shown: Each column's heading and cells, where they are to differ from ``exact``.
        labels: How many leading columns hold words rather than numbers.
    """

    name: str
    title: str
    exact: pd.DataFrame
    shown: Sequence[tuple[str, Sequence[str]]] | None = None
    labels: int = 1
    note: str = ""


@dataclass(frozen=True)
class Attachment:
    """A file that travels with the report without being printed in it."""

    name: str
    title: str
    content: str


Block = str | Points | Command | Chart | Table | Attachment


@dataclass(frozen=True)
class Report:
    """Findings first, then sections of blocks. A string is a paragraph.

    Attributes:
        figures: A few headline numbers, each as its value and what it is.
        caution: The one limit that a reader of the first page alone must know.
    """

    title: str
    subtitle: str
    figures: Sequence[tuple[str, str]]
    findings: Sequence[str]
    caution: str
    sections: Mapping[str, Sequence[Block]]


def laid_out(report: Report, *, narrow: bool = False) -> dict[str, Any]:
    """The report as JSON values, with its charts drawn and its charts and tables numbered.

    With ``narrow``, each chart is drawn a second time, for a phone.
    """
    counts = {"chart": 0, "table": 0}
    sections = []
    for heading, blocks in report.sections.items():
        plain = [_block(block, narrow) for block in blocks]
        for block in plain:
            if block["kind"] in counts:
                counts[block["kind"]] += 1
                block["number"] = counts[block["kind"]]
        sections.append({"heading": heading, "blocks": plain})
    made_by = f"whoinfects {__version__}, report format {FORMAT_VERSION}"
    return _printable(vars(report) | {"sections": sections, "made_by": made_by})


def _block(block: Block, narrow: bool) -> dict[str, Any]:
    if isinstance(block, str):
        return {"kind": "paragraph", "text": block}
    kind = {"kind": type(block).__name__.lower()}
    if isinstance(block, Chart):
        panel = block.panel
        widths = (CHART_WIDTH, NARROW_WIDTH) if narrow else (CHART_WIDTH,)
        return kind | {
            "title": panel.title,
            "description": panel.description,
            "legend": [asdict(key) for key in panel.legend],
            "drawings": [svg(panel, block.tables, width) for width in widths],
        }
    if isinstance(block, Table):
        shown = block.shown or [(str(name), cells.map(str)) for name, cells in block.exact.items()]
        return kind | {
            "name": f"{block.name}.csv",
            "title": block.title,
            "content": to_csv(block.exact),
            "headings": [heading for heading, _ in shown],
            "rows": list(zip(*(cells for _, cells in shown), strict=True)),
            "labels": block.labels,
            "note": block.note,
        }
    return kind | asdict(block)


def _printable(value: Any) -> Any:
    """Control characters, which no SVG may hold, become a visible mark. Files keep theirs."""
    if isinstance(value, str):
        return _UNPRINTABLE.sub("\ufffd", value)
    if isinstance(value, dict):
        return {
            key: item.encode(errors="replace").decode() if key == "content" else _printable(item)
            for key, item in value.items()
        }
    return [_printable(item) for item in value] if isinstance(value, list | tuple) else value
