"""KMK's counts of infected students and teachers, summed over the states."""

from pathlib import Path

import pandas as pd


def tables(sources: Path) -> dict[str, pd.DataFrame]:
    """``reporting`` and ``silent`` are the people in states with cases, and in states without any
    that were not on holiday. A state's size is the most people that its reports ever covered."""
    states = pd.read_csv(sources / "kmk_school_cases_by_state.csv")
    size = states.groupby(["state", "group"])["covered"].transform("max").fillna(0)
    reports = states["infected"] > 0
    states = states.assign(
        people=size, reporting=size * reports, silent=size * (~reports & (states["holiday"] != 1))
    )
    chosen = states[states["iso_week"].between("2021-W08", "2021-W20")]
    sums = chosen.groupby(["iso_week", "group"])[
        ["infected", "people", "reporting", "silent"]
    ].sum()
    return {"schools.csv": sums.astype("int64").reset_index()}
