"""Any weekly fit: an explorer for the upload page, and the panels that its report shares."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from whoinfects.charts import (
    ACCENT,
    INK,
    MUTED,
    Axis,
    Colours,
    Key,
    Panel,
    band,
    group_colours,
    line,
    marker,
    points,
    rule,
    weeks_axis,
)
from whoinfects.charts.labels import axis_labels
from whoinfects.charts.matrix import matrix_panel
from whoinfects.explorers.kit import Explorer, Result, Slider
from whoinfects.explorers.phrases import counted, each, leaders, listed, percent
from whoinfects.inputs.weeks import monday
from whoinfects.solver import ratio
from whoinfects.studies.digest import doubts, pooled
from whoinfects.studies.fitting import FEW_CASES, Fit
from whoinfects.studies.tidy import dated, tidy

LINES, CELLS = 7, 20  # more age groups than these are pooled for lines, and for a live heat map


class FitCharts:
    """Panels of a fit over time, and their ``tables``. ``rt`` is ``iso_week, rt, low, high``."""

    def __init__(self, fit: Fit, rt: pd.DataFrame) -> None:
        inputs = fit.inputs
        labels, members = pooled(inputs.groups, LINES)
        axes = {"iso_week": inputs.weeks, "age_group": axis_labels(labels)}
        caused = fit.trajectory.flows.sum(1) @ members.T
        enough = inputs.cases.sum(1, keepdims=True) >= FEW_CASES
        shares = np.where(enough, ratio(caused, caused.sum(1, keepdims=True)), np.nan)
        incidence = 1e5 * (inputs.cases @ members.T) / (members @ inputs.population)
        trusted = np.array(doubts(inputs)) == ""
        weekly = dated(rt[["iso_week", "rt", "low", "high"]])
        self.tables = {
            "ages": dated(tidy(axes, per_100000=incidence, share=shares)),
            "rt": weekly.assign(**{c: weekly[c].where(trusted) for c in ("rt", "low", "high")}),
            "doubtful": weekly[~trusted][["iso_week", "date", "rt"]],
        }
        self.pooling = " Neighbouring age groups are pooled." * (len(labels) < len(inputs.groups))
        self.ages = Colours("age_group", group_colours(axes["age_group"]))
        half = timedelta(days=3)
        self.time = weeks_axis(
            (str(monday(inputs.weeks[0]) - half), str(monday(inputs.weeks[-1]) + half))
        )
        shown = weekly["high"][trusted] if trusted.any() else weekly["rt"]
        self.highest_r = float(np.ceil(2.1 * max(shown.max(), 1.4)) / 2)

    def cases(self) -> Panel:
        incidence = Axis("per_100000", "cases a week per 100,000", ",.1f")
        return Panel(
            f"Reported cases, by age.{self.pooling}".removesuffix("."),
            "A line for each age group gives its weekly reported cases per 100,000 people.",
            line("ages", self.time, incidence, self.ages),
            self.ages.legend("line"),
            height=190,
        )

    def reproduction(self) -> Panel:
        r = Axis("rt", "R", ".2f", (0, self.highest_r))
        beyond = int((self.tables["doubtful"]["rt"] > self.highest_r).sum())
        off = f" ({beyond} above the axis)" if beyond else ""
        few = len(self.tables["rt"]) <= 120
        return Panel(
            "The reproduction number R",
            "A line gives R in each week, in a band for its 95% interval. Rings mark weeks whose R "
            "is not reliable. A dashed line marks R = 1.",
            band("rt", self.time, r, ACCENT)
            + line("rt", self.time, r, ACCENT, width=2 if few else 1)
            + points("rt", self.time, r, ACCENT, size=16 if few else 4)
            + points("doubtful", self.time, r, MUTED, hollow=True, size=24 if few else 6)
            + rule("y", 1, colour=INK),
            [
                Key("R", ACCENT, "line"),
                Key("95% interval", ACCENT, "band"),
                Key(f"not reliable{off}", MUTED, "ring"),
            ],
            height=190,
        )

    def shares(self) -> Panel:
        top = min(1, np.ceil(10.5 * self.tables["ages"]["share"].fillna(0).max()) / 10) or 1
        share = Axis("share", "share of the week's infections", ".1%", (0, float(top)))
        return Panel(
            f"Infections caused, by the infector's age.{self.pooling}".removesuffix("."),
            "A line for each age group gives its share of the infections caused in each week. "
            f"Weeks with under {FEW_CASES} cases are left out.",
            line("ages", self.time, share, self.ages),
            self.ages.legend("line"),
            height=190,
        )


def week_by_week(fit: Fit, rt: pd.DataFrame, note: str = "") -> Explorer:
    """Cases, R and who infects whom, in a week of the reader's choice."""
    weeks, groups, flows = fit.inputs.weeks, fit.inputs.groups, fit.trajectory.flows
    charts, reasons = FitCharts(fit, rt), doubts(fit.inputs)
    labels, members = pooled(groups, CELLS)
    labels = axis_labels(labels)
    cases = fit.inputs.cases.sum(1)

    def finding(at: int) -> str:
        if not cases[at]:
            return f"No cases were reported in {weeks[at]}, so there is nothing to attribute."
        row, caused = rt.iloc[at], ratio(flows[at].sum(0), flows[at].sum())
        doubt = f"not reliable: {reasons[at]}"
        margin = doubt if reasons[at] else f"{row['low']:.2f} to {row['high']:.2f}"
        first = leaders(groups, caused)
        most = f" Ages {listed(first)} caused the largest share: {percent(caused.max())}"
        return (
            f"{weeks[at]} had {counted(cases[at], 'case')}, and R was {row['rt']:.2f} ({margin})."
            + f"{most}{each(first)}." * (len(first) < len(groups))
        )

    def compute(week: str) -> Result:
        at = weeks.index(week)
        pairs = members @ flows[at] @ members.T
        return Result(
            finding(at),
            {
                "flows": tidy({"infected": labels, "infector": labels}, infections=pairs),
                "week": dated(pd.DataFrame({"iso_week": [week]})),
                **charts.tables,
            },
        )

    now = marker("week", charts.time)
    timelines = [
        replace(panel, chart=panel.chart + now, half=True)
        for panel in (charts.cases(), charts.reproduction(), charts.shares())
    ]
    if len(labels) > 8:  # the heat map needs the whole width, so the shares have no neighbour
        timelines[-1] = replace(timelines[-1], half=False)
    title = "Who infected whom in this week" + ", in pooled ages" * (len(labels) < len(groups))
    value = Axis("infections", "infections", ",.0f", scale="sqrt")
    slider = Slider("Week", weeks, weeks[cases.argmax()], lambda w: f"{w}, from {monday(w):%d %b}")
    return Explorer(
        "A fit, week by week",
        {"week": slider},
        compute,
        [*timelines, matrix_panel(title, "flows", value, labels, text="compact", half=True)],
        note=f"{note} Who infects whom follows from the contact matrix; cases cannot show it. "
        "The heat map is shaded afresh for each week.".strip(),
    )
