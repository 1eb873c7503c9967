"""Options that settle what a file leaves open. The command and the pages are built from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from whoinfects.errors import InputError

KINDS = ("cases", "deaths", "population", "contacts", "underdetection")
SETTINGS = ("all", "home", "school", "work", "transport", "leisure", "other")


@dataclass(frozen=True)
class Option:
    """``name`` is the keyword, and with dashes the flag. Without ``choices`` it takes any text."""

    name: str
    label: str
    help: str
    choices: tuple[str, ...] = ()
    source: str = "cases"


OPTIONS = (
    Option("sheet", "Sheet", "the sheet to read; for several workbooks, one each with commas"),
    Option("column", "Column", "the heading of the column that holds the counts"),
    Option("region", "Region", "the one region or country to take from a file that has several"),
    Option("counts", "Counts are", "new cases, or running totals", ("new", "cumulative")),
    Option("blanks", "Blank counts", "read blank counts as zero", ("zero",)),
    Option("censored", "Counts such as <4", "read them as 0, or as 2", ("zero", "middle")),
    Option("missing", "Missing rows", "read missing weeks or days as zero", ("zero",)),
    Option("repeats", "Repeated rows", "what to do with a doubled week", ("sum", "first", "last")),
    Option("decimal", "Decimal mark", "the decimal mark of numbers", ("point", "comma")),
    Option(
        "dates", "Dates", "the order within dates like 01/02/2024", ("day-first", "month-first")
    ),
    Option("date_bands", "Bands shown as dates", "turn dates back into age bands", ("repair",)),
    Option("upper_age", "Upper ages", "read the bands 0-5, 5-10 as 0-4, 5-9", ("exclusive",)),
    Option("encoding", "Encoding", "the code page of a text file, such as cp1250"),
    Option("population_date", "Population of", "the year or date to take", source="population"),
    Option(
        "reporter", "Person reporting", "where a matrix has them", ("row", "column"), "contacts"
    ),
    Option(
        "contact_bands", "Bands of the matrix", "lower ages, such as 0,18,65", source="contacts"
    ),
    Option("country", "Country", "the country whose contacts to take", source="contacts"),
    Option("setting", "Setting", "the place of the contacts to keep", SETTINGS, "contacts"),
)
Options = Mapping[str, str]


def checked(given: Mapping[str, object]) -> dict[str, str]:
    """The options that are set, as text."""
    known = {option.name: option for option in OPTIONS}
    for name, value in given.items():
        if name not in known:
            hint = "".join(
                f" Did you mean {close!r}?" for close in get_close_matches(name, known, 1)
            )
            raise InputError(f"There is no option {name!r}.{hint}")
        choices = known[name].choices
        if value not in (None, "") and choices and value not in choices:
            raise InputError(f"{name} must be {' or '.join(choices)}; got {value!r}.")
    return {name: str(value) for name, value in given.items() if value not in (None, "")}


def choose(names: list[str], wanted: str | None, flag: str) -> str:
    """The wanted name in any letter case, or the only one."""
    matching = [name for name in names if wanted is None or name.lower() == wanted.lower()]
    if len(matching) != 1:
        lack = f"There is no {wanted!r}. " if wanted else ""
        listed = ", ".join(names[:12]) + ", ..." * (len(names) > 12)
        raise InputError(f"{lack}Choose with --{flag} from: {listed}.")
    return matching[0]
