"""ISO weeks, written like ``2020-W05``."""

from datetime import date, timedelta


def monday(week: str) -> date:
    """The first day of a week."""
    return date.fromisocalendar(int(week[:4]), int(week[6:]), 1)


def week_of(day: date) -> str:
    """The week that a day falls in."""
    year, number, _ = day.isocalendar()
    return f"{year}-W{number:02d}"


def shift(week: str, weeks: int) -> str:
    """The week that many weeks later."""
    return week_of(monday(week) + timedelta(weeks=weeks))
