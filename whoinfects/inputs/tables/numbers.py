"""Numbers with either decimal mark, and with or without separators for thousands."""

import re
import unicodedata

import numpy as np
import pandas as pd

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options
from whoinfects.inputs.tables.cells import WORKBOOK
from whoinfects.solver import Array

BLANKS = {"", "-", "–", "--", ".", "...", "na", "n/a", "nan", "null", "none", "#n/a", "#nv"}
_CENSORED = re.compile(r"< ?([0-9]{1,2})")
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:%s\d{3})+"


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip("'")
    spaced = re.match(_GROUPED % r"[\s'’]" + r"(?!\d)", text)
    return re.sub(r"[\s'’]", "", text) if spaced else text


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[\d.,]*\d[.,]?(e[+-]?\d+)?", _plain(text[:60].lower())))


def _decimal_mark(texts: list[str], delimiter: str, whole: bool) -> str | None:
    """The mark that the numbers prove or make plain; None where it could be either."""
    marked = [text for text in texts if is_number(text) and re.search("[.,]", text)]
    for text in marked:
        marks = re.findall("[.,]", text)
        if len(marks) > 1 and len(set(marks)) == 1:
            return "," if marks[0] == "." else "."
        if not re.fullmatch(_GROUPED % "[.,]", text) or len(set(marks)) > 1:
            return marks[-1]
    marks = sorted({mark for text in marked for mark in ".," if mark in text})
    if len(marks) != 1:
        return None if marks else "."
    if not whole or (delimiter == WORKBOOK and marks == ["."]):
        return marks[0]
    plain = [text for text in texts if text.isdecimal()]
    customary = marks == (["."] if delimiter == ";" else [","])
    thousands = all(len(text) < 4 for text in plain) and (plain or customary)
    return ("," if marks == ["."] else ".") if thousands else None


def numbers(
    cells: np.ndarray,
    lines: np.ndarray,
    delimiter: str,
    options: Options,
    notes: list[str],
    *,
    whole: bool,
) -> Array:
    """The cells' values, with NaN for a blank. ``whole`` says that they are probably counts."""
    codes, originals = pd.factorize(cells.ravel())
    texts = [_plain(text.lower()) for text in originals]

    def refuse(position: int, fault: str) -> InputError:
        line = np.broadcast_to(lines, cells.shape).ravel()[np.argmax(codes == position)]
        return InputError(f"Row {line}: {originals[position][:40]!r} {fault}")

    mark = {"point": ".", "comma": ","}.get(options.get("decimal", ""))
    mark = mark or _decimal_mark(texts, delimiter, whole)
    if not mark:
        first = next(
            n for n, text in enumerate(texts) if is_number(text) and re.search("[.,]", text)
        )
        raise refuse(
            first, "may be thousands or a decimal. Pass --decimal point or --decimal comma."
        )
    other = "." if mark == "," else ","
    form = re.compile(
        rf"(?:{_GROUPED % re.escape(other)}|[+-]?\d*)(?:{re.escape(mark)}\d*)?(?:e[+-]?\d+)?"
    )
    values = np.full(len(texts), np.nan)
    for position, text in enumerate(texts):
        if bound := _CENSORED.fullmatch(text):
            if "censored" not in options:
                raise refuse(position, "hides a small count. Pass --censored middle or zero.")
            values[position] = int(bound[1]) / 2 * (options["censored"] == "middle")
            notes.append(f"Counts given as {text} were read as {values[position]:g}.")
        elif text not in BLANKS:
            if not is_number(text):
                raise refuse(position, "is not a number. Correct it.")
            if len(text) > 60 or not form.fullmatch(text):
                raise refuse(
                    position, f"is not a number with the decimal mark {mark!r}. Correct it."
                )
            values[position] = float(text.replace(other, "").replace(mark, "."))
            if not 0 <= values[position] < 1e13:
                raise refuse(position, "is negative or too large. Correct it.")
    if example := next((text for text in texts if other in text and text not in BLANKS), None):
        notes.append(f"In numbers such as {example}, {other!r} was read as separating thousands.")
    return values[codes].reshape(cells.shape)
