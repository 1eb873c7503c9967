"""From infections to deaths: a risk for each age, a delay, and a level that moves with time.

deaths[t] = level[t] * sum over ages a and lags k of risk[a] delay[k] infections[t - k, a]
"""

import numpy as np

from whoinfects.solver import Array
from whoinfects.solver.disease import ASYMPTOMATIC, DEAD, ICU, LONG, SYMPTOMATIC, WARD, Disease, E
from whoinfects.solver.forecasting import HORIZONS

_LAGS = 13  # weeks 0 to 12


def risk_of_death(disease: Disease) -> Array:
    """``(group,)`` the chance that an infection ends in death, by any path through the model."""
    ill = [E, SYMPTOMATIC, ASYMPTOMATIC, WARD, ICU, LONG]
    rates = disease.transitions()[:, :, ill]
    days = np.linalg.inv(-rates[:, ill])[..., 0]
    return np.maximum((rates[:, DEAD] * days).sum(-1), 0)


def delay_weights(mean_weeks: float) -> Array:
    """``(lag,)`` the share of deaths reported 0 to 12 weeks after the case.

    The delay has a gamma distribution of shape 4, so its standard deviation is half its mean. It
    is rounded to whole weeks. A mean of 0 puts every death in the week of the case.
    """
    if mean_weeks == 0:
        return np.eye(_LAGS)[0]
    x = np.maximum(np.arange(_LAGS + 1) - 0.5, 0) * 4 / mean_weeks
    weights = -np.diff(np.exp(-x) * (1 + x + x**2 / 2 + x**3 / 6))
    return weights / weights.sum()


def _history(series: Array) -> Array:
    """``(week, lag, ...)``. Weeks before the first are taken to be like the first."""
    return series[np.maximum(np.arange(len(series))[:, None] - np.arange(_LAGS), 0)]


def delayed(series: Array, mean_weeks: float) -> Array:
    """Move ``(week, ...)`` counts to the weeks in which the deaths among them are reported."""
    return np.tensordot(delay_weights(mean_weeks), _history(series), (0, 1))


def delayed_ahead(past: Array, future: Array, mean_weeks: float) -> Array:
    """``(origin, horizon)`` `delayed` of the ``(week,)`` past up to each origin and its future."""
    newest_first = np.hstack([future[:, ::-1], _history(past)])
    windows = (len(HORIZONS) - HORIZONS)[:, None] + np.arange(_LAGS)
    return newest_first[:, windows] @ delay_weights(mean_weeks)
