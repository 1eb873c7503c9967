"""Age bands, as people write them."""

import re
from collections.abc import Iterable
from itertools import pairwise, permutations
from typing import NamedTuple

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options

OPEN = 130  # stands for "and over"
TOTAL, UNKNOWN = "total", "unknown"
MONTHS = (
    "jan",
    "feb",
    "m[aä]r|mrz",
    "apr",
    "ma[iy]",
    "jun",
    "jul",
    "aug",
    "sep",
    "o[ck]t",
    "nov",
    "de[cz]",
)
_TOTAL = (
    r"(grand )?totals?|sum|summe|(ins)?gesamt\w*|zusammen|alle?( ages?| age groups| altersgruppen)?"
)
_UNKNOWN = r"unknown( age)?|unbekannt|unk|missing"
_UNKNOWN += r"|not (known|stated|given)|(keine|ohne) angaben?|k\. ?a\.|n/?a"
_FILLER = r"-?j\S{1,2}hrige?n?|jahren?|jahr|years?( old)?|yrs?"
_FILLER += (
    r"|^(f.?.?lle|cases|ag)[ _]|altersgruppe|alter\b|age[ _]group|aged?|\bj\b\.?|(?<=\d)[yj]\b"
)


class Band(NamedTuple):
    """Ages from ``low`` up to but not including ``end``."""

    low: int
    end: int

    def __str__(self) -> str:
        if self.end >= OPEN:
            return f"{self.low}+"
        return f"{self.low}" if self.end == self.low + 1 else f"{self.low}-{self.end - 1}"


def is_total(text: str) -> bool:
    return bool(re.fullmatch(_TOTAL, text.lower().strip(" :*")))


def age(text: str) -> Band | str | None:
    """A band, `TOTAL`, `UNKNOWN`, or None if the text is none of these."""
    if is_total(text):
        return TOTAL
    text = re.sub(r"\s+", " ", text.lower()).strip("'=\"* ")
    if re.fullmatch(_UNKNOWN, text):
        return UNKNOWN
    if len(text) > 50:
        return None
    text = re.sub(r"(?<![a-z])[ay](?=\d|_[gl])", "", re.sub(_FILLER, "", text))
    text = re.sub(r"[‐‑‒–—−]|\.\.|_|bis|to|(?<=\d) (?=\d)", "-", text).replace(" ", "").lstrip("-")
    n = r"(\d{1,3})"
    if found := re.fullmatch(rf"\[{n}[,;-]{n}\)|(?:von)?{n}-(?:unter|under|<){n}", text):
        low, end = (int(part) for part in found.groups() if part)
    elif found := re.fullmatch(rf"(?:von)?{n}-{n}", text):
        low, end = int(found[1]), int(found[2]) + 1
    elif found := re.fullmatch(rf"(?:unter|under|<|lt){n}", text):
        low, end = 0, int(found[1])
    elif found := re.fullmatch(rf"(?:<=|≤){n}", text):
        low, end = 0, int(found[1]) + 1
    elif found := re.fullmatch(
        rf"(?:>=?|≥|ab|ge|over|über){n}|\[{n},inf\)|{n}-?(?:\+|plus|-|(?:and|or|und|oder|u\.|&)\D+)",
        text,
    ):
        low, end = int(next(filter(None, found.groups()))), OPEN
    elif found := re.fullmatch(rf"{n}(?:\.0)?", text):
        low, end = int(found[1]), int(found[1]) + 1
    else:
        return None
    return Band(low, min(end, OPEN)) if low < min(end, OPEN) else None


def behind_a_date(text: str) -> list[Band]:
    """The bands that a spreadsheet may have turned into this date, the narrowest first."""
    text = re.sub(r"[ T]00:00(:00)?$", "", text).lower()
    months = [n for n, name in enumerate(MONTHS, 1) if re.search(rf"\b(?:{name})", text)]
    numbers = [int(part) % 100 for part in re.findall(r"\d{1,4}", text)]
    dated = re.fullmatch(r"\d+([-./])\d+\1\d+", text) or (months and len(text) < 14 and numbers)
    pairs = permutations([*months, *numbers], 2) if dated else ()
    return sorted({Band(a, b + 1) for a, b in pairs if a < b}, key=lambda b: b.end - b.low)


def bands(labels: Iterable[str], options: Options, notes: list[str]) -> dict[str, Band | str]:
    """What each label means, once the bands are known to follow on without gap or overlap."""
    parsed = {label: age(label) for label in labels}
    meaning = {label: value for label, value in parsed.items() if value}
    dates = [label for label, value in parsed.items() if not value]
    if dates and "date_bands" not in options:
        raise InputError(
            f"The age group {dates[0]!r} is a date: a spreadsheet may have made it from a band "
            "such as 5-9. Retype the bands as text, or pass --date-bands repair."
        )
    for label in sorted(dates, key=lambda label: max(behind_a_date(label))):
        taken = [band for band in meaning.values() if isinstance(band, Band)]
        free = [
            b for b in behind_a_date(label) if all(b.end <= t.low or t.end <= b.low for t in taken)
        ]
        ends = {0, *(band.end for band in taken)}
        meaning[label] = min(free or behind_a_date(label), key=lambda band: band.low not in ends)
        notes.append(f"The date {label!r} was read as the age band {meaning[label]}.")
    found = {label: band for label, band in meaning.items() if isinstance(band, Band)}
    for label, band in list(found.items()):
        if band == Band(0, OPEN) and len(set(found.values())) > 1:
            meaning[label] = TOTAL
            del found[label]
        elif "upper_age" in options and band.low + 1 < band.end < OPEN:
            meaning[label] = found[label] = Band(band.low, band.end - 1)
        elif re.match(r">\s*\d|over|über", label.lower()) and any(
            b.end == band.low + 1 for b in found.values()
        ):
            meaning[label] = found[label] = Band(band.low + 1, OPEN)
    names = {band: label for label, band in found.items()}
    for first, second in pairwise(sorted(names)):
        pair = f"The age groups {names[first]!r} and {names[second]!r}"
        if first.end > second.low:
            raise InputError(
                f"{pair} overlap. Remove one; or if upper ages are not part of their bands, "
                "pass --upper-age exclusive."
            )
        if first.end < second.low:
            raise InputError(f"{pair} leave out the ages {Band(first.end, second.low)}. Add them.")
    if not found:  # a total alone is one group of all ages
        return {
            label: Band(0, OPEN) if value == TOTAL else value for label, value in meaning.items()
        }
    return meaning
