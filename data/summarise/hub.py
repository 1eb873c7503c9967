"""Weekly sums and mean scores from the European COVID-19 Forecast Hub.

A hub week runs from Sunday to Saturday, and is named after the ISO week of its Saturday.
"""

from pathlib import Path

import pandas as pd

from whoinfects.solver.scoring import mean_scores

MODELS = {
    "HZI-AgeExtendedSEIR": "paper",
    "EuroCOVIDhub-ensemble": "ensemble",
    "EuroCOVIDhub-baseline": "baseline",
}
TASK = ["target", "horizon"]


def _read(sources: Path, name: str) -> pd.DataFrame:
    table = pd.read_csv(sources / name).rename(columns={"target_variable": "target"})
    if "target_end_date" in table:
        table["iso_week"] = pd.to_datetime(table["target_end_date"]).dt.strftime("%G-W%V")
    return table.replace({"model": MODELS})


def _truth(sources: Path) -> pd.DataFrame:
    return _read(sources, "hub_truth.csv").dropna(subset="observed")


def scored_quantiles(sources: Path) -> pd.DataFrame:
    """The three models' quantiles, a column each, indexed by the forecast and its outcome."""
    rows = _read(sources, "hub_forecasts.csv.gz").query("type == 'quantile'")
    rows = rows.merge(_truth(sources), on=["iso_week", "target"])
    index = ["model", *TASK, "iso_week", "observed"]
    return rows.pivot(index=index, columns="quantile", values="value")


def tables(sources: Path) -> dict[str, pd.DataFrame]:
    weekly = _truth(sources).pivot(index="iso_week", columns="target", values="observed")
    published = _read(sources, "hub_published_scores.csv")
    return {
        "hub_weeks.csv": weekly.astype(int).add_suffix("s").reset_index(),
        "hub_scores.csv": _scores(scored_quantiles(sources), published),
        "hub_pairs.csv": _pairs(_read(sources, "hub_wis_all_models.csv"), published),
    }


def _scores(quantiles: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Mean scores on the weeks that the paper's model covered, and the hub's own for that model."""
    shared = quantiles[quantiles.index.droplevel("model").isin(quantiles.loc["paper"].index)]
    keys = ["model", *TASK]
    scores = pd.DataFrame(
        dict(zip(keys, key, strict=True))
        | {"weeks": len(rows)}
        | mean_scores(rows.to_numpy(), rows.index.get_level_values("observed").to_numpy())
        for key, rows in shared.groupby(keys)
    )
    names = {"interval_score": "published_wis", "rel_wis": "published_relative_wis"}
    theirs = published.query("model == 'paper'")[[*keys, *names]].rename(columns=names)
    return scores.round(4).merge(theirs, how="left")


def _pairs(scores: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Mean WIS of two models on the weeks that both forecast, for each rival that the hub ranked.

    ``missed`` lists the target weeks of the paper's model that the rival did not forecast.
    """
    ranked = scores.merge(published.dropna(subset="rel_wis")[["model", *TASK]])
    rows = []
    for (target, horizon), task in ranked.groupby(TASK):
        wis = task.pivot(index="iso_week", columns="model", values="wis")
        for model in MODELS.values():
            own = wis[model].dropna()
            for rival, theirs in wis.loc[own.index].items():
                both = theirs.notna()
                missed = " ".join(own.index[~both]) if model == "paper" else ""
                means = own[both].mean(), theirs.mean()
                rows.append((target, horizon, model, rival, both.sum(), *means, missed))
    columns = [*TASK, "model", "rival", "weeks", "wis", "rival_wis", "missed"]
    return pd.DataFrame(rows, columns=columns).query("weeks > 0").round(2)
