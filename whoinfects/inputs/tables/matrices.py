"""Contacts, as a matrix with or without labels, or as survey diaries in socialmixr's columns."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options, choose
from whoinfects.inputs.tables.ages import OPEN, Band, bands
from whoinfects.inputs.tables.cells import Sheet
from whoinfects.inputs.tables.headings import HEADER_WITHIN, each, is_age, is_band, key, named
from whoinfects.inputs.tables.numbers import is_number, numbers
from whoinfects.inputs.tables.pairs import squared
from whoinfects.solver import Array
from whoinfects.solver.contacts import count_diaries, mean_contacts


def square(values: Array, groups: list[Band]) -> pd.DataFrame:
    """The tidy form: ``age_group``, and a column for each group."""
    labels = [str(band) for band in groups]
    return pd.DataFrame(values, pd.Index(labels, name="age_group"), labels).reset_index()


def tiling(edges: list[int]) -> list[Band]:
    return [Band(low, end) for low, end in zip(edges, [*edges[1:], OPEN], strict=True)]


def matrix(sheet: Sheet, options: Options, notes: list[str]) -> pd.DataFrame:
    """A matrix with the person reporting in the row."""
    sheet = squared(sheet, options, notes)
    cells = sheet.cells
    if cells.size > 100_000:
        raise InputError("The table is too large for a contact matrix.")
    banded = each(is_band, cells.ravel()).reshape(cells.shape)
    numeric = each(is_number, cells.ravel()).reshape(cells.shape)
    tops = [
        n
        for n in range(min(HEADER_WITHIN, len(cells)))
        if banded[n].sum() > 1 or (banded[n].any() and not numeric[n].any())
    ]
    if not tops and not cells[0, 0][:1].isdigit() and list(cells[0, 1:3]) == ["0", "1"]:
        tops = [0]  # single years of age
    rows = [n for n in range(tops[0] + 1 if tops else 0, len(cells)) if numeric[n].any()]
    if not rows:
        raise InputError("No contact matrix was found. It is a square table of numbers.")
    if tops:
        across = [label for label in cells[tops[0]] if is_age(label)]
        columns = [n for n, label in enumerate(cells[tops[0]]) if is_age(label)]
        if columns[0] == 0 and not numeric[rows, 0].all():  # the corner cell is left out
            columns = [n + 1 for n in columns if n + 1 < cells.shape[1]]
        others = [n for n in range(cells.shape[1]) if n not in columns]
        labelled = [n for n in others if each(is_age, cells[rows, n]).any()]
        side = max(labelled, key=lambda n: banded[rows, n].sum(), default=None)
        down = across if side is None else list(cells[rows, side])
    else:
        columns = [n for n in range(cells.shape[1]) if numeric[rows, n].any()]
        if len(rows) == len(columns) + 1 and list(cells[rows[0], columns[1:3]]) in (
            ["2", "3"],
            ["1", "2"],
        ):
            rows = rows[1:]
        across = down = (
            list(cells[rows, 0])
            if banded[rows, 0].any()
            else _unlabelled(len(rows), options, notes)
        )
    if len(down) != len(rows) or len(across) != len(columns):
        raise InputError(
            f"A contact matrix is square; got {len(rows)} rows and {len(columns)} columns."
        )
    for row, label in zip(rows, down, strict=True):
        if not is_age(label):
            raise InputError(f"Row {sheet.lines[row]}: {label[:40]!r} is not an age group.")
    lines = sheet.lines[rows, None]
    values = numbers(
        cells[np.ix_(rows, columns)], lines, sheet.delimiter, options, notes, whole=False
    )
    sides: list[list[tuple[Band, int]]] = []
    for labels in (down, across):
        meaning = bands(labels, options, [] if sides else notes)
        sides.append(
            sorted(
                (m, n) for n, label in enumerate(labels) if isinstance(m := meaning[label], Band)
            )
        )
    groups = [band for band, _ in sides[0]]
    if not groups or groups != [band for band, _ in sides[1]] or len(set(groups)) < len(groups):
        raise InputError(
            f"Rows and columns need the same age groups, once each; got {down} and {across}."
        )
    values = values[np.ix_(*([n for _, n in side] for side in sides))]
    if np.isnan(values).any():
        i, j = np.argwhere(np.isnan(values))[0]
        raise InputError(f"The contacts of {groups[i]} with {groups[j]} are blank. Fill them in.")
    return square(values.T if options.get("reporter") == "column" else values, groups)


def _unlabelled(size: int, options: Options, notes: list[str]) -> list[str]:
    given = options.get("contact_bands", "")
    edges = [int(edge) for edge in re.findall(r"(?:^|[,; ])(\d{1,3})", given)]
    if not given and size in (16, 85):
        edges = list(range(0, 80, 5) if size == 16 else range(85))
        notes.append(
            f"The matrix has no labels, so the usual {size} bands to {edges[-1]}+ are assumed."
        )
    if len(edges) != size or edges != sorted(set(edges)) or edges[-1] >= OPEN:
        raise InputError(
            f"No age groups were found for the matrix's {size} rows. Label them, or pass their "
            f"{size} rising lower ages, as in --contact-bands 0,18,65."
        )
    return [str(band) for band in tiling(edges)]


@dataclass(frozen=True)
class Diaries:
    """The ages of all participants, and of both people in each contact."""

    participants: Array
    reporters: Array
    partners: Array

    def matrix(self, groups: list[Band]) -> Array:
        edges = [*(band.low for band in groups), groups[-1].end]
        people, counts = count_diaries(self.participants, self.reporters, self.partners, edges)
        if not people[:-1].all():
            raise InputError(f"The survey has no participant aged {groups[people.argmin()]}.")
        return mean_contacts(people, counts)[:-1, :-1]

    def own_bands(self) -> list[Band]:
        """Five-year bands up to 80+, joined where they have no participant."""
        return tiling([0, *sorted({min(int(age) // 5 * 5, 80) for age in self.participants})[1:]])


def diary_table(sheet: Sheet, options: Options) -> pd.DataFrame | None:
    """The sheet's columns under plain names, if it has a ``part_id``."""
    for top, row in enumerate(sheet.cells[:HEADER_WITHIN]):
        keys = [key(heading) for heading in row]
        if "partid" in keys and len(sheet.cells) > top + 1:
            body, lines = sheet.cells[top + 1 :], sheet.lines[top + 1 :]
            ages = [
                n
                for n, k in enumerate(keys)
                if re.fullmatch("(part|cnt)age(exact|estmin|estmax)?", k)
            ]
            table = pd.DataFrame({k: body[:, n] for n, k in enumerate(keys)})
            for n in ages:
                table[keys[n]] = numbers(
                    body[:, n], lines, sheet.delimiter, options, [], whole=False
                )
            return table[body[:, keys.index("partid")] != ""]
    return None


def diaries(tables: list[pd.DataFrame], options: Options, notes: list[str]) -> Diaries:
    """Participants who lack an age, or have a contact without one, are left out."""
    people = next((t for t in tables if named(list(t), ["partage(exact)?"])), None)
    met = next((t for t in tables if named(list(t), ["cntage(exact|estmin)"])), None)
    if people is None or met is None:
        raise InputError(
            "Diaries need both the participants (part_id, part_age) and their contacts (part_id, "
            "cnt_age_exact). Pass the participants' file with --participants, or use two sheets."
        )
    unknown = pd.Series(np.nan, met.index)
    middle = (met.get("cntageestmin", unknown) + met.get("cntageestmax", unknown)) // 2
    met = met.assign(partner=met.get("cntageexact", unknown).fillna(middle))
    people = people.drop_duplicates("partid").set_index("partid")
    if "country" in people:
        names = sorted(set(people["country"]))
        people = people[people["country"] == choose(names, options.get("country"), "country")]
    own = people["partageexact" if "partageexact" in people else "partage"]
    complete = own.dropna().drop(met.loc[met["partner"].isna(), "partid"], errors="ignore")
    met = met[met["partid"].isin(complete.index)]
    if (setting := options.get("setting", "all")) != "all":
        column = "cntotherplace" if setting == "other" else f"cnt{setting}"
        if column not in met:
            raise InputError(f"The diaries have no column for the setting {setting!r}.")
        met = met[met[column].str.lower().isin(["1", "1.0", "true", "wahr"])]
    if met.empty:
        raise InputError("The diaries have no contact whose two ages are known.")
    notes.append(
        f"The diaries give {len(met):,} contacts of {len(complete):,} participants, without "
        f"weights; {len(own) - len(complete):,} participants are left out for a missing age."
    )
    return Diaries(
        complete.to_numpy(), complete[met["partid"]].to_numpy(), met["partner"].to_numpy()
    )
