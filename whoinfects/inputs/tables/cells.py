"""Bytes to sheets of text cells."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options
from whoinfects.inputs.upload import MAX_BYTES, Upload

MAX_CELLS, MAX_UNPACKED = 20_000_000, 2 * MAX_BYTES
WORKBOOK = "workbook"


@dataclass(frozen=True)
class Sheet:
    """Trimmed text ``cells``, without empty rows and columns, and each row's number in the file."""

    cells: np.ndarray
    lines: np.ndarray
    delimiter: str


def sheets(upload: Upload, options: Options, notes: list[str]) -> dict[str, Callable[[], Sheet]]:
    """Each sheet by name, read when it is called. A text file has one, without a name."""
    content = upload.content
    if content.startswith(b"PK\x03\x04"):
        text = _guarded(partial(_zipped_text, content))
        if text is None:
            return _workbook(content)
        content = text
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or a password-protected workbook. Save it as xlsx or CSV.")
    if content.startswith(b"\x1f\x8b"):
        stream = zlib.decompressobj(31)
        try:
            content = stream.decompress(content, MAX_BYTES)
        except zlib.error as error:
            raise InputError(f"The compressed file is damaged: {error}.") from error
        if not stream.eof or stream.unused_data:
            raise InputError(f"The file is cut short, or unpacks to over {MAX_BYTES // 10**6} MB.")
    return {"": partial(_delimited, decode(content, options.get("encoding"), notes))}


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text in the marked or given encoding; otherwise UTF-8, and failing that Windows-1252."""
    start = content[:400]
    marks = {b"\xff\xfe\0\0": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
    encoding = next((name for mark, name in marks.items() if start.startswith(mark)), encoding)
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise InputError(f"The file cannot be read as {encoding}; check --encoding.") from error
        notes.append("The text is not UTF-8, and was read as Windows-1252.")
        text = content.decode("cp1252", errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError("This is not a table of text. Save it as CSV or xlsx.")
    return unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text))


def _delimited(text: str) -> Sheet:
    def rows(delimiter: str, part: str) -> Iterable[list[str]]:
        return csv.reader(
            io.StringIO(part, newline=None), delimiter=delimiter, skipinitialspace=delimiter != "\t"
        )

    def agreement(delimiter: str) -> float:
        """Rows of equal width. Commas count for less, as they may be decimal marks."""
        widths = Counter(len(row) for row in islice(rows(delimiter, text[:100_000]), 300))
        most = max((count for width, count in widths.items() if width > 1), default=0)
        return most * {",": 0.7, " ": 0.2}.get(delimiter, 1)

    try:
        declared = re.match(r'"?sep=(.)', text)
        delimiter = declared[1] if declared else max("\t;|, ", key=agreement)
        return _sheet(rows(delimiter, text), delimiter)
    except (csv.Error, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"The text is not a table ({error}). Is a quotation mark unclosed?"
        ) from error


def _sheet(rows: Iterable[Sequence[str]], delimiter: str) -> Sheet:
    # One flat list: a list for each row would make the garbage collector's work grow faster.
    texts: list[str] = []
    widths, lines, width = [], [], 0
    for line, row in enumerate(rows, 1):
        width = max(width, len(row))
        if line * max(width, 4) > MAX_CELLS:
            raise InputError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
        cells = [cell.strip() for cell in row]
        if any(cells):
            texts += cells
            widths.append(len(cells))
            lines.append(line)
    if not texts:
        raise InputError("The file holds no table: it is empty.")
    grid = np.full((len(lines), width), "", dtype=object)
    grid[np.arange(width) < np.array(widths)[:, None]] = np.array(texts, dtype=object)
    return Sheet(grid[:, (grid != "").any(0)], np.array(lines), delimiter)


def _guarded(work: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            return work()
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in as many ways as it has parts
        raise InputError(f"This is not a readable xlsx workbook or zip file ({error}).") from error


def _zipped_text(content: bytes) -> bytes | None:
    """The one table of a zip file, as SurvStat and GENESIS send it; None for a workbook."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise InputError(f"The file unpacks to over {MAX_UNPACKED // 10**6} MB, the limit.")
        names = archive.namelist()
        if "[Content_Types].xml" in names:
            return None
        tables = [name for name in names if re.fullmatch(r"(?!__MACOSX).*\.[ct]sv", name.lower())]
        if len(tables) != 1:
            raise InputError(
                f"This archive is no xlsx workbook, and holds {len(tables)} CSV files instead of "
                "one. Unpack it, or save the table as xlsx or CSV."
            )
        return archive.read(tables[0])


def _workbook(content: bytes) -> dict[str, Callable[[], Sheet]]:
    from openpyxl import load_workbook

    def read(sheet: Any) -> Sheet:
        sheet.reset_dimensions()
        rows = sheet.iter_rows(values_only=True)
        return _sheet((["" if v is None else str(v) for v in row] for row in rows), WORKBOOK)

    book = _guarded(partial(load_workbook, io.BytesIO(content), read_only=True, data_only=True))
    return {sheet.title: partial(_guarded, partial(read, sheet)) for sheet in book.worksheets}
