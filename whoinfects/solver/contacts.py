"""Contact matrices from survey diaries. Row = the person reporting."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from whoinfects.solver import Array, ratio


def band_of(ages: ArrayLike, edges: Sequence[int]) -> np.ndarray:
    """The index of each age's band, given the bands' lower edges; -1 below the first."""
    return np.searchsorted(edges, ages, side="right") - 1


def count_diaries(
    participant_ages: ArrayLike,
    reporter_ages: ArrayLike,
    contact_ages: ArrayLike,
    edges: Sequence[int],
) -> tuple[Array, Array]:
    """Count participants ``(bands,)`` and their contacts ``(bands, bands)``.

    ``participant_ages`` has one entry per participant, those without contacts included.
    ``reporter_ages`` and ``contact_ages`` have one entry per contact; for one setting, pass only
    its contacts. Ages below the first edge are not counted.
    """
    bins = [*edges, np.inf]
    participants = np.histogram(participant_ages, bins)[0].astype(float)
    pairs = np.asarray(reporter_ages, dtype=float), np.asarray(contact_ages, dtype=float)
    return participants, np.histogram2d(*pairs, bins=(bins, bins))[0]


def mean_contacts(participants: Array, contacts: Array) -> Array:
    """Daily contacts per participant; 0 in the row of a band without participants."""
    return ratio(contacts, participants[..., :, None])


def reciprocal(matrix: Array, population: Array) -> Array:
    """Average what both sides report: M[i,j] = (N[i] m[i,j] + N[j] m[j,i]) / (2 N[i])."""
    people = population[..., :, None]
    total = people * matrix
    return ratio(total + total.swapaxes(-1, -2), 2 * people)


def contact_rates(matrix: Array, population: Array) -> Array:
    """The daily rate at which one given pair of people meets: c[i,j] = M[i,j] / N[j]."""
    return ratio(matrix, population[..., None, :])


def merging(fine: Sequence[int], coarse: Sequence[int]) -> Array:
    """The 0/1 matrix ``(coarse, fine)`` that sums fine bands into coarse ones, by lower edges."""
    return (band_of(fine, coarse) == np.arange(len(coarse))[:, None]).astype(float)
