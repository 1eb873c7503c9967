"""Finding a table among titles and footers, long or wide, and listing its values."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options
from whoinfects.inputs.tables import parts
from whoinfects.inputs.tables.ages import is_total
from whoinfects.inputs.tables.cells import Sheet
from whoinfects.inputs.tables.headings import (
    AGES,
    ANY_VALUE,
    HEADER_WITHIN,
    SURVSTAT,
    TIMES,
    VALUES,
    YEARS,
    each,
    is_age,
    is_band,
    key,
    named,
)
from whoinfects.inputs.tables.numbers import is_number, numbers
from whoinfects.inputs.tables.times import from_serial, is_time


@dataclass(frozen=True)
class Records:
    """A table's values, with their labels still as text.

    Attributes:
        table: ``time, age, value, line``, and ``part`` for a region or sex.
        heading: The heading of the values, if they have one.
        sparse: Whether the publisher leaves zeros out, as SurvStat and lists of cases do.
    """

    table: pd.DataFrame
    heading: str
    sparse: bool


def _is_value(text: str) -> bool:
    """A number, and not a date such as 31.12.2020."""
    return is_number(text) and not (text.count(".") == 2 and is_time(text))


def records(sheet: Sheet, kind: str, options: Options, notes: list[str]) -> Records:
    """The first table of this kind in the sheet."""
    if len(sheet.cells) == 1:
        raise InputError("The file holds no table: it has only one row.")
    choices: list[str] = []
    for top in range(min(HEADER_WITHIN, len(sheet.cells) - 1)):
        candidate = _Candidate(sheet, top, kind, options)
        if found := candidate.records(notes):
            return found
        choices = choices or candidate.choices
    if choices:
        flag = "--column" if kind == "cases" else "--region"
        raise InputError(
            f"Several columns of numbers were found, and none is headed {kind!r}. "
            f"Choose with {flag} from: {', '.join(choices[:20])}."
        )
    start = ", ".join(cell[:40] for row in sheet.cells[:2] for cell in row[:4] if cell)
    lack = "No age groups were found"
    if kind == "deaths" or each(is_band, sheet.cells[:200, :200].ravel()).any():
        lack = f"No headings for a table of {kind} were found"
    example = {"population": "age_group,population", "underdetection": "from_week,age_group,ratio"}
    raise InputError(
        f"{lack}; the file begins with {start!r}. It needs columns such as "
        f"{example.get(kind, f'iso_week,age_group,{kind}')}, or age groups and weeks along its "
        "two edges. Age groups look like 0-4 or 80+, and weeks like 2020-W05."
    )


class _Candidate:
    """One row tried as the row of headings."""

    def __init__(self, sheet: Sheet, top: int, kind: str, options: Options) -> None:
        self.sheet, self.top, self.kind, self.options = sheet, top, kind, options
        self.head, self.body = sheet.cells[top], sheet.cells[top + 1 :]
        self.lines = sheet.lines[top + 1 :]
        self.keys = [key(heading) for heading in self.head]
        self.choices: list[str] = []  # the headings of the columns that might hold the values

    def is_time(self, text: str) -> bool:
        return is_time(text) or (
            self.kind == "population" and bool(re.fullmatch(r"(19|20)\d\d", text))
        )

    def _column(
        self, patterns: list[str], test: Callable[[str], object], among: list[int]
    ) -> int | None:
        """The column with a fitting heading, or else the first whose cells mostly fit."""
        headed = [n for n in named(self.keys, patterns) if n in among]
        for column in [*headed, *among[:30]]:
            check = is_age if test is is_band and (column in headed or len(among) == 1) else test
            fits = each(check, self.body[:60, column])
            if fits.mean() > 0.4 or (column in headed and fits.any()):
                return column
        return None

    def _times(self, among: list[int]) -> np.ndarray | None:
        column = self._column([*TIMES, YEARS], self.is_time, among)
        years, weeks = named(self.keys, [YEARS]), named(self.keys, TIMES[:1])
        if years and weeks and column != weeks[0]:
            pairs = zip(self.body[:, years[0]], self.body[:, weeks[0]], strict=True)
            return np.array(
                [f"{y}-W{w.upper().lstrip('KCW ')}" if w else y for y, w in pairs], dtype=object
            )
        if column is None and (dated := named(self.keys, TIMES)):
            return np.array([from_serial(cell) for cell in self.body[:, dated[0]]], dtype=object)
        return None if column is None else self.body[:, column]

    def _values(self, free: list[int]) -> list[int]:
        """The column of the values, or one for each sex."""
        if "column" in self.options and self.kind == "cases":
            return [n for n in free if self.keys[n] == key(self.options["column"])][:1]
        if regional := [n for n in free if self.is_region(n)]:
            return regional[:1]
        headed = [n for n in named(self.keys, [*VALUES[self.kind], ANY_VALUE]) if n in free]
        if headed:
            if self.keys.count(self.keys[headed[0]]) > 1:
                raise InputError(f"Two columns are headed {self.head[headed[0]]!r}. Keep one.")
            return headed[:1]
        others = named(
            self.keys, [*(p for ps in VALUES.values() for p in ps), *TIMES, YEARS, *AGES]
        )
        numeric = [
            n
            for n in free[:30]
            if n not in others and each(_is_value, self.body[:60, n]).mean() > 0.4
        ]
        worded = [n for n in numeric if self.keys[n] and not is_number(self.head[n])]
        if worded == numeric and (len(worded) == 1 or all(map(parts.is_sex, self.head[worded]))):
            return worded
        self.choices = list(self.head[worded]) if len(worded) > 1 else []
        return []

    def is_region(self, column: int) -> bool:
        return "region" in self.options and self.keys[column] == key(self.options["region"])

    def records(self, notes: list[str]) -> Records | None:
        everything = list(range(len(self.head)))
        timed = [n for n in everything if self.is_time(self.head[n])]
        aged = [n for n in everything if is_age(self.head[n])]
        counted = [str(n) for n in range(3)] in (
            [self.head[n] for n in aged[k : k + 3]] for k in (0, 1)
        )
        banded = sum(map(is_band, self.head))
        ages: np.ndarray | None
        if banded >= 2 or (counted and len(aged) > 20):
            columns = aged
            times, ages = (
                self._times([n for n in everything if n not in aged]),
                self.head[aged][None],
            )
            if times is None and self.kind == "underdetection":
                times = np.full(len(self.body), "")
        elif timed and not banded:
            columns = timed
            column = self._column(AGES, is_band, [n for n in everything if n not in timed])
            if column is None or (len(timed) == 1 and len(self.head) > 3):
                return None
            times, ages = self.head[timed][None], self.body[:, [column]]
        elif banded or timed or sum(map(bool, self.head)) < 2:
            return None
        else:
            column = self._column(AGES, is_band, everything)
            free = [n for n in everything if n != column]
            if column is None and self.kind != "deaths":
                return None
            times, columns = self._times(free), self._values(free)
            if not columns:
                return None
            ages = None if column is None else self.body[:, [column]]
        if times is None and self.kind in ("cases", "deaths"):
            return None
        if times is not None and times.ndim == 1:
            times = times[:, None] if any(times) else None
        return self._listed(columns, times, ages, notes)

    def _listed(
        self,
        columns: list[int],
        times: np.ndarray | None,
        ages: np.ndarray | None,
        notes: list[str],
    ) -> Records:
        body, lines = self.body, self.lines
        filled = each(is_number, body[:, columns].ravel()).reshape(len(body), -1).any(1)
        keep, labelled = np.ones(len(body), bool), np.zeros(len(body), bool)
        totals = np.zeros(len(body), bool)
        down = [
            (labels[:, 0], test, what)
            for labels, test, what in [
                (times, self.is_time, "a date, or a week with its year"),
                (ages, is_age, "an age group"),
            ]
            if labels is not None and labels.shape == (len(body), 1)
        ]
        if len(down) == 2:
            totals = each(is_total, body[:, 0]) & ~each(self.is_time, down[0][0])
            totals |= each(is_total, down[0][0])
        elif down and down[0][1] is not is_age:
            totals = each(is_total, down[0][0]) | each(is_total, body[:, 0])
        fitting = [each(test, labels) for labels, test, _ in down]
        for fits in fitting:
            keep &= fits
            labelled |= fits
        for fits, (labels, _, what) in zip(fitting, down, strict=True):
            wrong = ~fits & ~totals & (filled | labelled)
            if wrong.any():
                row = wrong.argmax()
                raise InputError(
                    f"Row {lines[row]}: {labels[row][:40]!r} is not {what}. Correct it."
                )
        keep &= filled if not down else ~totals
        spare = [n for n, heading in enumerate(self.head) if n > max(columns) and not heading]
        if (stray := keep & each(is_number, body[:, spare[0]]) if spare else keep & False).any():
            raise InputError(
                f"Row {lines[stray.argmax()]} has a number under no heading. If a number holds a "
                "comma, put it in quotation marks."
            )
        if len(columns) > 1:
            unread = [
                heading
                for n, heading in enumerate(self.head)
                if n > min(columns) and n not in columns and heading and not is_total(heading)
            ]
            if suspect := [heading for heading in unread if re.match(r"\W?\d", heading)]:
                raise InputError(
                    f"The heading {suspect[0]!r} is no age group, week or date. Correct it."
                )
            notes += [f"The column {heading!r} is left out." for heading in unread]
        if "neuerfall" in self.keys:  # RKI's withdrawn reports are not part of the day's total
            flag = (
                "neuertodesfall"
                if self.kind == "deaths" and "neuertodesfall" in self.keys
                else "neuerfall"
            )
            keep &= body[:, self.keys.index(flag)] != "-1"
        if not keep.any():
            raise InputError(
                f"There are no values under the headings in row {self.sheet.lines[self.top]}."
            )
        split = {
            self.head[n]: body[:, n]
            for n in named(self.keys, [parts.HEADINGS])
            if n not in columns and not (ages is not None and np.array_equal(body[:, [n]], ages))
        }
        if self.kind != "underdetection" and not self.is_region(columns[0]):
            keep = parts.kept_rows(split, keep, self.options, notes)
        shape, at = (len(body), len(columns)), lines[keep, None]
        counts = self.kind != "underdetection"
        values = numbers(
            body[keep][:, columns], at, self.sheet.delimiter, self.options, notes, whole=counts
        )
        table = pd.DataFrame({"value": values.ravel(), "line": np.repeat(at, len(columns))})
        names = [cells[:, None] for cells in split.values()]
        if len(columns) > 1 and parts.is_sex(self.head[columns[0]]):
            names.append(self.head[columns][None])
        part = reduce(lambda a, b: a + " " + b, names) if names else None
        for name, texts, otherwise in [
            ("time", times, ""),
            ("age", ages, "all"),
            ("part", part, ""),
        ]:
            table[name] = (
                otherwise if texts is None else np.broadcast_to(texts, shape)[keep].ravel()
            )
        parts.refuse_hidden_total(table)
        heading = self.head[columns[0]] if len(columns) == 1 else ""
        above = " ".join(self.sheet.cells[self.top - 1]).lower() if self.top else ""
        survstat = not self.head[0] and bool(re.search(SURVSTAT, above))
        return Records(
            table, heading, survstat or key(heading) in ("anzahlfall", "anzahltodesfall")
        )
