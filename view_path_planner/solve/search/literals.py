"""numba compiles a kernel anew for each constant passed to it. These make a constant a variable."""

from collections.abc import Callable
from typing import cast

import numpy as np

integer = cast(Callable[[int], int], np.int64)
boolean = cast(Callable[[bool], bool], np.bool_)
