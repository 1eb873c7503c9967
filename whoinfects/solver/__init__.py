"""The maths. Arrays in, arrays out; NumPy and SciPy only.

Every matrix of infections has **row = infected, column = infector**. Every contact matrix has
**row = the person reporting**.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def ratio(numerator: Array | float, denominator: Array | float) -> Array:
    """Divide, with 0 where the denominator is 0: the share of nothing is nothing."""
    top, bottom = np.broadcast_arrays(numerator, denominator)
    return np.divide(top, bottom, out=np.zeros(top.shape), where=bottom != 0)
