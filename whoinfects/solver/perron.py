"""The growth factor and the stable mix of a non-negative matrix."""

import numpy as np

from whoinfects.solver import Array, ratio

_TOLERANCE = 1e-13
_SQUARINGS = 64  # 2**64 generations: enough for ties, which settle only like 1 / generation
_SHIFT = 0.1


def perron(matrix: Array) -> tuple[Array, Array]:
    """Spectral radius R and right eigenvector y (summing to 1) of matrices ``(..., n, n)``.

    This follows the generations, as the definition does, but doubles their number at each step
    by squaring the matrix. A little of the identity is added first, which keeps the eigenvectors
    and stops the mix from oscillating where two groups only infect each other.

    Degenerate cases. If separate groups tie for the largest R, y is the mix that grows from one
    case in every group. If every chain of infection ends, R = 0 and y = 0.
    """
    size = matrix.shape[-1]
    flat = matrix.reshape(-1, size, size)
    scale = np.einsum("bij->b", flat) / size
    power = flat * ratio(1.0, scale)[:, None, None] + _SHIFT * np.eye(size)
    mix = np.full((len(flat), size), 1 / size)
    pending = np.arange(len(flat))
    for _ in range(_SQUARINGS // 2):
        power = power @ power
        power = power @ power
        sums = np.einsum("bij->bi", power)
        factor = 1 / np.einsum("bi->b", sums)[:, None]
        power *= factor[..., None]
        sums *= factor
        moving = np.einsum("bi->b", np.abs(sums - mix[pending])) > _TOLERANCE
        mix[pending] = sums
        if not moving.any():
            break
        if not moving.all():
            pending, power = pending[moving], power[moving]
    offspring = np.einsum("bij,bj->bi", flat, mix)
    radius = np.einsum("bi->b", offspring)
    radius[radius < 100 * size * _TOLERANCE * scale] = 0.0
    mix = ratio(offspring, radius[:, None])
    return radius.reshape(matrix.shape[:-2]), mix.reshape(matrix.shape[:-1])


def contribution_matrix(matrix: Array) -> Array:
    """C = K diag(y), whose entries sum to R (Maier et al., Eq. S1), for ``(..., n, n)``."""
    return matrix * perron(matrix)[1][..., None, :]
