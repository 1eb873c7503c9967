"""Any vaccination scenario, beside a built-in one."""

from functools import cache
from typing import get_args

import numpy as np
import pandas as pd

from whoinfects.charts import (
    ACCENT,
    INK,
    MUTED,
    Axis,
    Colours,
    Panel,
    bars,
    line,
    points,
    rule,
    status_colours,
)
from whoinfects.charts.labels import axis_labels
from whoinfects.charts.matrix import matrix_panel
from whoinfects.explorers.kit import Choice, Explorer, Result, Slider, steps
from whoinfects.explorers.phrases import percent
from whoinfects.inputs.scenario import BUILT_IN
from whoinfects.solver.vaccination import MixingRule, stable_mix
from whoinfects.studies.scenario import Contributions, Scenario, load_scenario
from whoinfects.studies.tidy import tidy

RULES: dict[str, MixingRule] = {"are lost": "published", "move elsewhere": "conserving"}
SHARE = Axis("share", "share of all infections", ".1%", (0, 1), "sqrt")
MIXING = Axis("mixing", "mixing between the unvaccinated and the others", ".0%", (0, 1))
_BARS_UP_TO = 30
_built_in = cache(load_scenario)


def for_charts(scenario: Scenario) -> Scenario:
    """The same scenario, with labels that fit on an axis."""
    names = axis_labels(scenario.statuses)[1:]
    statuses = zip(scenario.to_dict()["status"], names, strict=True)
    return scenario.changed(
        groups=axis_labels(scenario.groups),
        status=[status | {"name": name} for status, name in statuses],
    )


def status_shares(result: Contributions) -> pd.DataFrame:
    """``infected, infector, share`` by status."""
    return tidy(dict.fromkeys(["infected", "infector"], result.statuses), share=result.share)


def by_mixing(scenario: Scenario) -> pd.DataFrame:
    """``rule, mixing, reproduction_number``, from no mixing to full mixing."""
    levels, rules = steps(0, 1, 0.1), get_args(MixingRule)
    radii = [[stable_mix(scenario.strata, level, rule)[0] for level in levels] for rule in rules]
    numbers = scenario.gauge * np.array(radii)
    return tidy({"rule": rules, "mixing": levels}, reproduction_number=numbers)


def r_axis(highest: float) -> Axis:
    return Axis("reproduction_number", "R", ".3f", (0, float(np.ceil(2.1 * max(highest, 1)) / 2)))


def caused_by_group(result: Contributions) -> pd.DataFrame:
    """``group, status, share``: the infections that each stratum causes, for `groups_panel`."""
    rows = result.table().groupby(["infector_group", "infector_status"], sort=False)["share"].sum()
    return rows.rename_axis(["group", "status"]).reset_index()


def groups_panel(scenario: Scenario, highest: float | None = None) -> Panel:
    """Stacked bars from the table ``groups``. Many groups stand upright, to fit on a page."""
    statuses = Colours("status", status_colours(scenario.statuses))
    share = Axis("share", "share of all infections", ".1%", (0, highest) if highest else None)
    groups, size = Axis("group", "", scale="category"), len(scenario.groups)
    axes = (share, groups) if size <= _BARS_UP_TO else (groups, share)
    return Panel(
        "Infections caused, by the infector's group and status",
        "A bar for each group shows its share of the infections caused, split by status.",
        bars("groups", *axes, statuses),
        statuses.legend(),
        height=min(max(120, 30 * size), 100 + 14 * size) if size <= _BARS_UP_TO else 230,
        half=size <= 8,
    )


def summary(result: Contributions) -> str:
    """R and the share caused by the unvaccinated, as a clause."""
    if not result.reproduction_number:
        return "no chain of infection continues, so R is 0"
    caused = percent(result.share.iloc[:, 0].sum())
    return (
        f"R is {result.reproduction_number:.2f} and the unvaccinated cause {caused} of infections"
    )


def comparison(scenario: Scenario) -> Explorer:
    """A scenario's shares and R beside a built-in one's, as mixing falls."""
    scenario = for_charts(scenario)
    own = by_mixing(scenario)

    def compute(other: str, mixing: float, contacts: str) -> Result:
        chosen, scenarios = RULES[contacts], (scenario, _built_in(other))
        yours, theirs = (each.contributions(mixing, chosen) for each in scenarios)
        both = {"your scenario": own, "built-in": _built_in_curves()[other]}
        curves = pd.concat(table.assign(scenario=name) for name, table in both.items())
        numbers = [yours.reproduction_number, theirs.reproduction_number]
        return Result(
            f"In your scenario, {summary(yours)}. In “{other}”, {summary(theirs)}.",
            {
                "yours": status_shares(yours),
                "built_in": status_shares(theirs),
                "groups": caused_by_group(yours),
                "curves": curves[curves["rule"] == chosen].drop(columns="rule"),
                "chosen": tidy({"scenario": both}, mixing=mixing, reproduction_number=numbers),
            },
        )

    names = Colours("scenario", {"your scenario": ACCENT, "built-in": MUTED})
    r = r_axis(pd.concat([own, *_built_in_curves().values()])["reproduction_number"].max())
    statuses = _built_in("medium").statuses
    return Explorer(
        "Your scenario beside a built-in one",
        {
            "other": Choice("Compare with", BUILT_IN, "high"),
            "mixing": Slider("Mixing between statuses", steps(0, 1, 0.05), 1.0, "{:.0%}", 4),
            "contacts": Choice("With less mixing, those contacts", tuple(RULES), "are lost"),
        },
        compute,
        [
            matrix_panel("Your scenario", "yours", SHARE, scenario.statuses, half=True),
            matrix_panel("The built-in scenario", "built_in", SHARE, statuses, half=True),
            Panel(
                "R as mixing changes",
                "A line for each scenario gives R from no mixing to full mixing. Dots mark the "
                "chosen mixing, and a dashed line marks R = 1.",
                line("curves", MIXING, r, names)
                + points("chosen", MIXING, r, names)
                + rule("y", 1, colour=INK),
                names.legend("line"),
                height=170,
                half=True,
            ),
            groups_panel(scenario, 1 if len(scenario.groups) <= 8 else None),
        ],
        note="Each scenario is gauged to its own R at full mixing. Contacts that are lost follow "
        "the published rule; those that move stay on one's own side, under the conserving rule.",
    )


@cache
def _built_in_curves() -> dict[str, pd.DataFrame]:
    return {name: by_mixing(_built_in(name)) for name in BUILT_IN}
