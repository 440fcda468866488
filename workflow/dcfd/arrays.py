"""Array types shared by the whole package."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)
