"""Weeks and dates, as people write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from whoinfects.errors import InputError
from whoinfects.inputs.options import Options
from whoinfects.inputs.tables.ages import MONTHS
from whoinfects.inputs.weeks import week_of

_YEAR, _MARK = r"(?P<year>(?:19|20|21)\d\d)", r"(?:kw|cw|mw|wk|w|week|woche)\.? ?"
_WEEKS = [
    re.compile(rf"(?:{_MARK})?{_YEAR}(?:[-_/., ]* ?{_MARK}|[-_/ ])(?P<week>\d\d?)"),
    re.compile(rf"{_YEAR}(?P<week>[0-5]\d)"),
    re.compile(rf"(?:{_MARK})?(?P<week>\d\d?)(?:\. ?kw)?[-_/., ]+{_YEAR}"),
]
_ISO = re.compile(rf"{_YEAR}[-/. ]*(?P<month>\d\d|\d(?=\D))[-/. ]*(?P<day>\d\d?)")
_LOCAL = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})")
_NAMED = re.compile(r"(?:(\d\d?)\.?[- ])?([a-zä]{3,9})\.?[- ](?:(\d\d?),? )?(\d\d|\d{4})")


def _plain(text: str) -> str:
    text = re.sub(
        r"[ T]\d\d?:\d\d(:\d\d)?(\.\d+)? ?(Z|[AP]M|[+-]\d\d:?\d\d)?$", "", text.strip("'*")
    )
    return re.sub(r"\s+", " ", re.sub("[‐‑–−]", "-", text.lower()))


def _named(text: str) -> tuple[int, int, int] | None:
    found = _NAMED.fullmatch(text)
    month = found and next((n for n, m in enumerate(MONTHS, 1) if re.match(m, found[2])), None)
    if not (found and month and (found[1] or found[3])):
        return None
    return _year(found[4]), month, int(found[1] or found[3])


def _year(text: str) -> int:
    return int(text) + 2000 * (len(text) == 2)


def is_time(text: str) -> bool:
    text = _plain(text[:40])
    return any(form.fullmatch(text) for form in (*_WEEKS, _ISO, _LOCAL)) or bool(_named(text))


def from_serial(text: str) -> str:
    """A spreadsheet's number for a day from 1982 to 2064 as a date; any other text as it is."""
    found = re.fullmatch(r"([3-5]\d{4})(\.0)?", text)
    return str(date(1899, 12, 30) + timedelta(int(found[1]))) if found else text


def week(text: str) -> str:
    """The ISO week of a week or a date, as in an option."""
    if not isinstance(text, str) or not is_time(text):
        raise InputError(f"{text!r} is not a week. Write it like 2020-W05.")
    moment = times([text], {})[text]
    return moment if isinstance(moment, str) else week_of(moment)


def times(labels: Iterable[str], options: Options) -> dict[str, str | date]:
    """Each label as an ISO week such as ``2020-W05``, or as a date."""
    plain = {label: _plain(label) for label in labels}
    local = [found for text in plain.values() if (found := _LOCAL.fullmatch(text))]
    order = options.get("dates")
    if local and not order:
        if any(found[2] == "." or int(found[1]) > 12 for found in local):
            order = "day-first"
        elif any(int(found[3]) > 12 for found in local):
            order = "month-first"
        elif unclear := [found[0] for found in local if int(found[1]) != int(found[3])]:
            raise InputError(
                f"The date {unclear[0]!r} can be read two ways. "
                "Pass --dates day-first or --dates month-first."
            )
    return {label: _moment(label, text, order) for label, text in plain.items()}


def _moment(label: str, text: str, order: str | None) -> str | date:
    if found := next(filter(None, (form.fullmatch(text) for form in _WEEKS)), None):
        year, number = int(found["year"]), int(found["week"])
        weeks = date(year, 12, 28).isocalendar().week
        if not 1 <= number <= weeks:
            raise InputError(
                f"The week {label!r} does not exist: {year} has the ISO weeks 1 to {weeks}. "
                "Correct it, or give each week by the date of its Monday."
            )
        return f"{year}-W{number:02d}"
    if found := _LOCAL.fullmatch(text):
        day, month = (found[3], found[1]) if order == "month-first" else (found[1], found[3])
        parts = _year(found[4]), int(month), int(day)
    elif found := _ISO.fullmatch(text):
        parts = int(found["year"]), int(found["month"]), int(found["day"])
    else:
        parts = _named(text) or (0, 0, 0)
    try:
        if 1900 <= parts[0] < 2200:
            return date(*parts)
    except ValueError:
        pass
    raise InputError(f"The date {label!r} does not exist, or is not from 1900 to 2199. Correct it.")
