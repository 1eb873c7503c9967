"""A contact matrix written long, with one row for each pair of age groups."""

import re

import numpy as np
import pandas as pd

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options, choose
from whoinfects.inputs.tables.cells import Sheet
from whoinfects.inputs.tables.headings import HEADER_WITHIN, each, is_band, key, named
from whoinfects.inputs.tables.numbers import is_number

_REPORTER = r".*(part|contactor|ego|reporter|respondent|from).*"
_VALUE = r"mean.*|contacts?(rate)?|kontakte|value|wert|rate"


def squared(sheet: Sheet, options: Options, notes: list[str]) -> Sheet:
    """The sheet as a square table if it lists pairs, and otherwise as it is."""
    start = sheet.cells[: 2 * HEADER_WITHIN]
    banded = each(is_band, start.ravel()).reshape(start.shape)
    ages = list(np.flatnonzero(banded.sum(0) > 2))
    if len(ages) != 2 or not (first := banded[:, ages].all(1).argmax()):
        return sheet
    head, body, lines = sheet.cells[first - 1], sheet.cells[first:], sheet.lines[first:]
    keys = [key(heading) for heading in head]
    numeric = [n for n, cell in enumerate(body[0]) if n not in ages and keys[n] and is_number(cell)]
    values = [n for n in named(keys, [_VALUE]) if n not in ages][:1] or numeric
    if len(values) != 1:
        raise InputError("A list of pairs needs one column of mean contacts, headed 'contacts'.")
    ages.sort(key=lambda n: not re.fullmatch(_REPORTER, keys[n]))

    keep = (body[:, ages] != "").all(1) | (body[:, values[0]] != "")
    setting = options.get("setting", "all")
    for n in (n for n in range(len(head)) if n not in (*ages, *values, *numeric) and keys[n]):
        names = list(pd.unique(body[keep, n]))
        if re.match("country|iso", keys[n]):
            name = choose(names, options.get("country"), "country")
        elif "overall" in names:  # as against rural and urban
            name = "overall"
        elif {"all", "home", "school"} & set(names) and (len(names) > 1 or "setting" in options):
            name = choose(names, f"{setting}s" if f"{setting}s" in names else setting, "setting")
        else:
            continue
        keep &= body[:, n] == name
        notes.append(f"Of the column {head[n]!r}, only the rows for {name} are used.")

    pairs = pd.DataFrame(body[keep][:, [*ages, *values]], lines[keep], ["own", "met", "value"])
    if (again := pairs.duplicated(["own", "met"])).any():
        own, met, _ = pairs[again].iloc[0]
        raise InputError(f"Row {again.idxmax()}: the pair {own}, {met} occurs twice. Remove one.")
    if len(pairs) > 20_000 or pairs["own"].nunique() * pairs["met"].nunique() > 20_000:
        raise InputError("The table is too large for a contact matrix.")
    table = pairs.pivot(index="own", columns="met", values="value").fillna("")
    rows = [pairs.index[pairs["own"] == own][0] for own in table.index]
    if "reporter" not in options:
        notes.append(f"The column {head[ages[0]]!r} was read as the age of the person reporting.")
    cells = [["", *table.columns], *table.reset_index().to_numpy()]
    return Sheet(np.array(cells, dtype=object), np.array([lines[0], *rows]), sheet.delimiter)
