"""Generations of cases: their expected numbers, and a random branching process."""

import numpy as np

from whoinfects.solver import Array


def generations(matrix: Array, start: Array, count: int) -> Array:
    """Expected cases ``(count + 1, groups)`` under y(n + 1) = K y(n)."""
    cases = [np.asarray(start, dtype=float)]
    for _ in range(count):
        cases.append(matrix @ cases[-1])
    return np.array(cases)


def branch(
    matrix: Array, start: Array, count: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Give every case in group j a Poisson number of offspring in group i, with mean K[i, j].

    Returns the parents ``(count, groups)`` of each generation and their offspring
    ``(count, i, j)``. Offspring over parents estimates C (Maier et al., section 1.1.4).
    """
    parents, offspring = [np.asarray(start, dtype=float)], []
    for _ in range(count):
        # A sum of Poisson counts is a Poisson count, so a whole group takes one draw.
        offspring.append(rng.poisson(matrix * parents[-1]).astype(float))
        parents.append(offspring[-1].sum(1))
    return np.array(parents[:-1]), np.array(offspring)
