"""Recognising headings and labels, in English and German."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from whoinfects.inputs.tables.ages import Band, age, behind_a_date
from whoinfects.inputs.tables.numbers import is_number

HEADER_WITHIN = 60  # rows
# Headings in order of preference, in the form that `key` gives them.
VALUES = {
    "cases": [
        "anzahlfall",
        "(new|neue?|weekly|daily)(cases|f.?.?lle)|(cases|f.?.?lle)(new|neu)",
        "(reported|confirmed)?(cases?|f.?.?lle)(count)?|fallzahl(en)?",
        "(cum|kum|total).*(cases|lle)|(cases|f.?.?lle)(cum|kum|total|gesamt).*",
    ],
    "deaths": [
        "anzahltodesfall",
        "(deaths|todesf.?.?lle)(new|neu)|newdeaths",
        "deaths?|(todes|sterbe)f.?.?lle|(anzahl)?verstorbene.*",
    ],
    "population": [
        "pop(ulation)?(size)?|bev.?.?lkerung.*|bevstd.*|einwohner.*|people|persons|personen",
        "insgesamt|total|gesamt",
    ],
    "underdetection": [
        "(underdetection)?ratio|(dunkelziffer|untererfassungs?)?(faktor)?(?<=.)|factor|underdetection"
    ],
}
ANY_VALUE = "anzahl|count|n|number|value|wert"
AGES = [
    "age(group|band|class)s?|altersgruppen?|altersklasse|altersjahre?",
    "age|alter|group|gruppe|age.*|alter.*",
]
TIMES = [
    "(iso|from|calendar|year)?week|(melde|sterbe|kalender|ab)?woche|[km]w",
    "meldedatum",
    "(report)?date|datum|stichtag|day|tag|time|zeit",
]
YEARS = "(iso)?year|(melde|sterbe)?jahr"
SURVSTAT = r"of notification|melde(jahr|woche)|altersgruppierung|age stratification"


def key(heading: str) -> str:
    return re.sub(r"[\W_]|(?<=.)\(.*\)", "", heading.lower())


def named(headings: list[str], patterns: list[str]) -> list[int]:
    """The columns whose headings match, the preferred first."""
    found = [n for pattern in patterns for n, h in enumerate(headings) if re.fullmatch(pattern, h)]
    return list(dict.fromkeys(found))


def each(test: Callable[[str], object], cells: np.ndarray) -> np.ndarray:
    codes, distinct = pd.factorize(cells)
    return np.array([bool(test(text)) for text in distinct], dtype=bool)[codes]


def is_band(text: str) -> bool:
    """Whether the text is a band beyond doubt, which a bare number is not."""
    return isinstance(age(text), Band) and not is_number(text)


def is_age(text: str) -> bool:
    return bool(age(text) or behind_a_date(text))
