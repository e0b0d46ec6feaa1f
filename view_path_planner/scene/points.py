"""What counts as a usable point."""

import numpy as np
from numpy.typing import ArrayLike

from view_path_planner.errors import InputError
from view_path_planner.pose import MAX_COORDINATE

MAX_POINTS = 50_000_000
"""The most points in one cloud."""


def usable_points(points: ArrayLike) -> np.ndarray:
    """The points (n, 3) as float64, less those that drivers mark as invalid: non-finite or zero."""
    array = np.asarray(points)
    if array.ndim != 2 or array.shape[1] != 3 or array.dtype.kind not in "iuf":
        raise InputError(f"a cloud must be numbers of shape (n, 3), not {array.shape}")
    if len(array) > MAX_POINTS:
        raise InputError(f"the cloud has {len(array):,} points; the limit is {MAX_POINTS:,}")
    size = np.maximum(np.maximum(abs(array[:, 0]), abs(array[:, 1])), abs(array[:, 2]))
    usable = (size > 0) & (size <= MAX_COORDINATE)
    kept = array if usable.all() else array.compress(usable, axis=0)
    return np.require(kept, np.float64, ["C_CONTIGUOUS", "ALIGNED", "WRITEABLE"])
