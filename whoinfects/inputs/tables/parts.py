"""Tables that split their counts by region or sex: what to keep, so that nothing counts twice."""

import re

import numpy as np
import pandas as pd

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options, choose
from whoinfects.inputs.tables.ages import is_total
from whoinfects.inputs.tables.headings import each

# Headings, in the form that `headings.key` gives them. GENESIS numbers its columns.
HEADINGS = (
    r".*(kreis|land|state|region|district|county|country|geography|gemeinde|geschlecht|sex|gender).*"
    r"|\d(variableattribute|auspraegung)label"
)
_SEX = r"(fe)?males?|(wo)?men|m.?.?nnlich|weiblich|m.?.?nner|frauen|divers|[mwf]"
_WHOLE = r"deutschland|germany|bund(esgebiet|esweit)?|national|both( sexes)?|beide"


def is_sex(text: str) -> bool:
    return bool(re.fullmatch(_SEX, text.lower()))


def _is_whole(text: str) -> bool:
    return is_total(text) or bool(re.fullmatch(_WHOLE, text.lower()))


def kept_rows(
    columns: dict[str, np.ndarray], keep: np.ndarray, options: Options, notes: list[str]
) -> np.ndarray:
    """Of the rows in ``keep``, those of the chosen region; and the whole in place of its parts."""
    names = {heading: list(pd.unique(cells[keep])) for heading, cells in columns.items()}
    sexes = [h for h in columns if re.search("sex|gender|geschlecht", h.lower())]
    places = [h for h in columns if h not in sexes and not any(map(is_sex, names[h]))]
    countries = [h for h in places if "country" in h.lower() and len(names[h]) > 1]
    wanted = options.get("region")
    if countries or (wanted and places):
        holding = [h for h in places if (wanted or "").lower() in map(str.lower, names[h])]
        heading = (holding if wanted and holding else countries or places)[0]
        chosen = choose(names[heading], wanted, "region")
        keep = keep & (columns[heading] == chosen)
        notes.append(f"Of the column {heading!r}, only the rows for {chosen} are used.")
    elif wanted:
        notes.append(f"The file does not name the region {wanted}, so all of it is used.")
    for heading, cells in columns.items():
        whole = keep & each(_is_whole, cells)
        if whole.any() and (whole != keep).any():
            keep = whole
            notes.append(f"Of the column {heading!r}, only the rows for the whole are used.")
    return keep


def refuse_hidden_total(table: pd.DataFrame) -> None:
    """Stop at a part that is the sum of the others, under a name that does not say so."""
    sums = table.groupby("part")["value"].sum()
    if len(sums) < 3 or not np.isclose(2 * sums.max(), sums.sum(), rtol=0.01):
        return
    largest = table["part"] == sums.idxmax()
    sides = table.groupby(["time", "age", largest])["value"].sum().unstack(fill_value=0)
    if sides[True].nunique() > 1 and np.allclose(sides[True], sides[False], rtol=0.02):
        raise InputError(
            f"Row {table.loc[largest, 'line'].iloc[0]}: {sums.idxmax()!r} looks like the total of "
            "the other regions, and would count twice. Choose it with --region, or remove its rows."
        )
