"""How R responds to a change: elasticities, type reproduction numbers and further doses."""

import numpy as np

from whoinfects.solver import Array, ratio
from whoinfects.solver.perron import perron
from whoinfects.solver.vaccination import Strata, as_matrix, factors_of, next_generation


def elasticities(matrix: Array) -> Array:
    """d log R / d log K[i,j] = w[i] K[i,j] y[j] / (R w.y), with w the left eigenvector.

    The entries sum to 1, or are all 0 where R = 0. Where separate groups tie for R it has no
    derivative, and the groups share the total.
    """
    weighted = perron(matrix.T)[1][:, None] * matrix * perron(matrix)[1]
    return ratio(weighted, weighted.sum())


def type_reproduction_number(matrix: Array, chosen: np.ndarray) -> float:
    """Cases among the ``chosen`` (a mask) that one of their cases leads to through the others.

    Multiplying their transmission by 1 / T makes R equal 1. T is infinite if the others sustain
    an epidemic by themselves.
    """
    others = ~chosen
    if not chosen.any():
        return np.inf if perron(matrix)[0] >= 1 else 0.0
    loops = matrix[np.ix_(chosen, chosen)]
    if others.any():
        among_others = matrix[np.ix_(others, others)]
        if perron(among_others)[0] >= 1 - 1e-12:
            return np.inf
        chains = np.linalg.solve(
            np.eye(others.sum()) - among_others, matrix[np.ix_(others, chosen)]
        )
        loops = loops + matrix[np.ix_(chosen, others)] @ chains
    return float(perron(loops)[0])


def dose_effects(strata: Strata, status: int = 1) -> Array:
    """``(groups,)`` d log R per person who moves from the unvaccinated to ``status``.

    At full mixing, a person changes only the rows of K: who is at risk. This is the first-order
    change w (dK) y / (R w.y).
    """
    matrix = as_matrix(next_generation(strata))
    radius, mix = perron(matrix)
    value = perron(matrix.T)[1]
    shape = strata.fraction.shape
    exposure = strata.contacts @ (factors_of(strata)[1] * mix.reshape(shape)).sum(-1)
    stake = value.reshape(shape) * strata.susceptibility
    return ratio(exposure * (stake[:, status] - stake[:, 0]), radius * value @ mix)
