"""Records to the tidy tables of cases, deaths, population and ratios."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options
from whoinfects.inputs.tables.ages import TOTAL, UNKNOWN, Band, bands
from whoinfects.inputs.tables.headings import key
from whoinfects.inputs.tables.layout import Records
from whoinfects.inputs.tables.times import times
from whoinfects.inputs.weeks import monday, week_of

MAX_WEEKS = 5000
RISING_WEEKS = 6  # a series that never falls for this long may be a running total


def _meaning(
    table: pd.DataFrame, column: str, parse: Callable[[Iterable[str]], Mapping[str, Any]]
) -> dict[str, Any]:
    """Parse a column's labels. An error that quotes one of them gets its row."""
    first = table.drop_duplicates(column)
    try:
        return dict(parse(first[column]))
    except InputError as error:
        lines = [
            line
            for label, line in zip(first[column], first["line"], strict=True)
            if repr(label) in str(error)
        ]
        raise InputError(f"Row {lines[-1]}: {error}" if lines else str(error)) from error


def _place(row: pd.Series) -> str:
    return " in ".join(filter(None, [f"age {row['age']}", row["time"]]))


def _wide(
    table: pd.DataFrame, options: Options, notes: list[str], *, summed: bool = False
) -> pd.DataFrame:
    """Values by ``when`` and age group, with bands in order and then any unknown and total."""
    meaning = _meaning(table, "age", lambda labels: bands(labels, options, notes))
    table = table.assign(group=table["age"].map({label: str(m) for label, m in meaning.items()}))
    order = [str(band) for band in sorted({m for m in meaning.values() if isinstance(m, Band)})]
    if not order:
        raise InputError("No age groups were found. They look like 0-4 or 80+.")
    repeated = table.duplicated(["when", "group", "part"])
    rule = options.get("repeats", "sum" if summed else None)
    if repeated.any() and not rule:
        row = table[repeated].iloc[0]
        raise InputError(
            f"Row {row['line']}: {_place(row)} occurs twice. Remove one, or pass "
            "--repeats sum, first or last."
        )
    if repeated.any() and "repeats" in options:
        notes.append(f"{repeated.sum():,} repeated values were settled by taking the {rule}.")
    if rule in ("first", "last"):
        table = table.drop_duplicates(["when", "group", "part"], keep=rule)
    if table["part"].nunique() > 1:
        notes.append("Rows for different regions or sexes were added up.")
    wide = table.groupby(["when", "group"])["value"].sum(min_count=1).unstack()
    return wide[[*order, *(extra for extra in (UNKNOWN, TOTAL) if extra in wide)]]


def _known_ages(wide: pd.DataFrame, what: str, notes: list[str]) -> pd.DataFrame:
    known = wide.drop(columns=[UNKNOWN, TOTAL], errors="ignore")
    if UNKNOWN in wide and wide[UNKNOWN].sum():
        notes.append(f"{wide[UNKNOWN].sum():,.0f} {what} of unknown age are left out.")
    gap = (wide[TOTAL] - wide.drop(columns=TOTAL).sum(axis=1)).sum() if TOTAL in wide else 0
    if abs(gap) >= 0.5:
        fate = (
            "more than its age groups; these have no age and are left out"
            if gap > 0
            else "fewer than its age groups"
        )
        notes.append(f"The file's total has {abs(gap):,.0f} {what} {fate}.")
    return known


def _refuse_blanks(table: pd.DataFrame, remedy: str) -> None:
    blank = table[
        table["value"].isna()
        & ~table["age"].map(lambda a: bands([a], {"date_bands": ""}, [])[a] == UNKNOWN)
    ]
    if len(blank):
        row = blank.iloc[0]
        raise InputError(f"Row {row['line']}: the value for {_place(row)} is blank. {remedy}")


def _long(wide: pd.DataFrame, when: str, value: str) -> pd.DataFrame:
    return wide.rename_axis(index=when, columns="age_group").stack().rename(value).reset_index()


def weekly(found: Records, kind: str, options: Options, notes: list[str]) -> pd.DataFrame:
    """``iso_week, age_group, cases``; or ``iso_week, deaths`` without the weeks that are blank."""
    table, strict = found.table, kind == "cases"
    moments = _meaning(table, "time", lambda labels: times(labels, options))
    days = {label: monday(m) if isinstance(m, str) else m for label, m in moments.items()}
    daily = len({day.weekday() for day in days.values()}) > 1
    if daily and any(isinstance(moment, str) for moment in moments.values()):
        raise InputError("The file mixes weeks and dates. Use one or the other.")
    first, last = min(days.values()), max(days.values())
    if (last - first).days > 7 * MAX_WEEKS:
        raise InputError(f"{first} to {last} is more than the limit of {MAX_WEEKS:,} weeks.")
    if not daily and first.weekday():
        notes.append(f"Each date, a {first:%A}, stands for the ISO week that it falls in.")
    table = table.assign(
        when=table["time"].map({label: d.toordinal() for label, d in days.items()})
    )
    blanks = table["value"].isna()
    if blanks.any() and (found.sparse or "blanks" in options):
        notes.append(f"{blanks.sum():,} blank counts were read as zero.")
        table = table.fillna({"value": 0})
    elif blanks.any() and strict:
        _refuse_blanks(table[blanks], "A blank is not a zero: fill it in, or pass --blanks zero.")
    wide = _wide(table, options, notes, summed=found.sparse and bool(found.heading))
    wide = wide.reindex(range(first.toordinal(), last.toordinal() + 1, 1 if daily else 7))
    wide.index = pd.Index([date.fromordinal(day) for day in wide.index])
    gaps = wide.drop(columns=[UNKNOWN, TOTAL], errors="ignore").isna()
    if gaps.any(axis=None) and (found.sparse or "missing" in options):
        notes.append(f"{gaps.sum().sum():,} counts without a row were read as zero.")
        wide = wide.fillna(dict.fromkeys(gaps.columns, 0))
    elif gaps.any(axis=None) and strict:
        day = gaps.index[gaps.any(axis=1)][0]
        ages = "" if gaps.loc[day].all() else f" for age {gaps.loc[day].idxmax()}"
        raise InputError(
            f"{day if daily else week_of(day)} is missing{ages}. Add it, or pass --missing zero "
            "if it had no cases."
        )
    wide = _new_counts(wide, found.heading, 7 if daily else 1, options, notes)
    by_week = wide.groupby([week_of(day) for day in wide.index])
    wide = by_week.sum(skipna=False)
    if daily:
        partial = wide.index[by_week.size() < 7]
        wide = wide.drop(partial)
        notes.append("Days were summed into ISO weeks.")
        notes += [f"{week} is left out, as the file has only some of its days." for week in partial]
    if wide.empty:
        raise InputError("The file has no whole week.")
    if strict:
        return _long(_known_ages(wide, kind, notes), "iso_week", kind)
    totals = wide[TOTAL] if TOTAL in wide else wide.fillna({UNKNOWN: 0}).sum(axis=1, skipna=False)
    return totals.dropna().rename_axis("iso_week").rename(kind).reset_index()


def _new_counts(
    wide: pd.DataFrame, heading: str, per_week: int, options: Options, notes: list[str]
) -> pd.DataFrame:
    changes = wide.diff().iloc[1:]
    rising = len(changes) > 1 and not (changes < 0).any(axis=None) and (changes > 0).any(axis=None)
    if "counts" not in options and rising:
        if len(wide) >= RISING_WEEKS * per_week or re.search("cum|kum", key(heading)):
            raise InputError(
                "The counts never fall in any age group, so they may be cumulative. "
                "Pass --counts cumulative if they are running totals, or --counts new if not."
            )
        notes.append("The counts never fall. If they are running totals, pass --counts cumulative.")
    if options.get("counts") != "cumulative":
        return wide
    if (changes < 0).any(axis=None):
        day = changes.index[(changes < 0).any(axis=1)][0]
        raise InputError(f"The running total falls on {day} ({week_of(day)}). Correct it.")
    notes.append("Running totals were turned into new counts; the first only sets the start.")
    return changes


def population(
    found: Records, options: Options, notes: list[str], near: date | None
) -> pd.DataFrame:
    """``age_group, population``, for the chosen date, the one nearest ``near``, or the latest."""
    table = found.table
    labels = list(table["time"].unique())
    if len(labels) > 1 or (labels != [""] and "population_date" in options):
        dated = {label: f"{label}-12-31" if len(label) == 4 else label for label in labels}
        moments = times(dated.values(), options)
        days = {k: monday(m) if isinstance(m := moments[v], str) else m for k, v in dated.items()}
        if wanted := options.get("population_date"):
            days = {k: day for k, day in days.items() if wanted in (k, str(day), str(day.year))}
        if not days:
            raise InputError(
                f"The file has no population for {wanted}; it has {labels[0]} to {labels[-1]}."
            )
        chosen = min(days, key=lambda label: abs(days[label] - (near or date.max)))
        table = table[table["time"] == chosen]
        notes.append(f"The population is that of {chosen}; --population-date chooses another.")
    _refuse_blanks(table, "Fill it in.")
    wide = _known_ages(_wide(table.assign(when=0), options, notes), "people", notes)
    if re.search(r"1[., ]?000|thousand|tausend|tsd", found.heading.lower()):
        wide = 1000 * wide
        notes.append(f"The column {found.heading!r} was read as thousands of people.")
    return _long(wide, "when", "population").drop(columns="when")


def ratios(found: Records, options: Options, notes: list[str]) -> pd.DataFrame:
    """``from_week, age_group, ratio``. A table without weeks holds from the start."""
    table = found.table.assign(time=found.table["time"].replace("", "1900-W01"))
    _refuse_blanks(table, "Fill it in.")
    if (low := table[table["value"] < 1]).size:
        raise InputError(
            f"Row {low['line'].iloc[0]}: a ratio counts infections per reported case, so it is at "
            f"least 1; got {low['value'].iloc[0]:g}. If it is the share detected, give its inverse."
        )
    moments = _meaning(table, "time", lambda labels: times(labels, options))
    weeks = {label: m if isinstance(m, str) else week_of(m) for label, m in moments.items()}
    wide = _wide(table.assign(when=table["time"].map(weeks), part=""), options, notes)
    wide = wide.drop(columns=[UNKNOWN, TOTAL], errors="ignore").ffill().bfill()
    return _long(wide.astype(np.float64), "from_week", "ratio")
