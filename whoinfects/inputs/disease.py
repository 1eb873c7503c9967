"""Disease parameters from a TOML file."""

from dataclasses import fields
from math import inf
from typing import Any

from whoinfects.errors import InputError
from whoinfects.inputs import scenario as toml
from whoinfects.inputs.tables.ages import Band, age, bands
from whoinfects.inputs.upload import Upload
from whoinfects.paths import DATA
from whoinfects.solver.disease import Disease

VERSION = 1
Parameter = float | tuple[list[Band], list[float]]


def parameters(upload: Upload | None, notes: list[str]) -> dict[str, Parameter]:
    """Each parameter as one number, or as bands and their values. COVID-19's fill any gaps."""
    values = _checked(toml.parse((DATA / "covid19.toml").read_bytes(), "covid19.toml"))
    given = _checked(toml.parse(upload.content, upload.name)) if upload else {}
    if kept := [name for name in values if name not in given]:
        which = f"{', '.join(kept)} are" if given else "All disease parameters are"
        notes.append(
            f"{which} those of COVID-19, from the public script of Rodiah et al.'s first author."
        )
    return values | given


def _checked(document: dict[str, Any]) -> dict[str, Parameter]:
    names = {item.name: item.type is float for item in fields(Disease)}
    toml.known_keys(document, ["version", "name", "groups", *names], "the disease file")
    if document.get("version", 1) != VERSION:
        raise InputError(
            f"This release reads disease files of version {VERSION}; got {document['version']!r}."
        )
    labels = document.get("groups", ["0+"])
    if (
        not isinstance(labels, list)
        or not labels
        or not all(isinstance(age(str(g)), Band) for g in labels)
    ):
        raise InputError(
            f'groups must be a list of age bands, such as ["0-17", "18+"]; got {labels!r}.'
        )
    labels = [str(label) for label in labels]
    meaning = bands(labels, {}, [])
    groups = [band for label in labels if isinstance(band := meaning[label], Band)]
    if len(set(groups)) < len(labels):
        raise InputError(f"The bands in groups must not repeat or overlap; got {labels!r}.")
    values: dict[str, Parameter] = {}
    for name in (name for name in names if name in document):
        rule = toml.Rule(0, 1, "a fraction from 0 to 1")
        if name.endswith("_days"):
            rule = toml.Rule(0.25, inf if "immunity" in name else 1e5, "a number of days from 0.25")
        elif names[name]:
            rule = toml.Rule(0.001, 100, "a factor from 0.001 to 100")
        values[name] = (
            toml.number(document[name], name, rule)
            if names[name]
            else (groups, toml.per_group(document[name], name, rule, labels, ""))
        )
    return values
