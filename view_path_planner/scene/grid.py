"""An occupancy grid or costmap."""

from dataclasses import dataclass

import numpy as np

from view_path_planner.errors import InputError

MAX_CELLS = 100_000_000
UNKNOWN = -1
INSCRIBED = 99
"""A costmap's mark for a place where the robot's centre would collide: already inflated."""
OCCUPIED = 100


@dataclass(frozen=True, eq=False)
class OccupancyGrid:
    """Cells as in `nav_msgs/OccupancyGrid`: row 0 is at the origin, and columns run along x."""

    cells: np.ndarray  # (rows, columns) int8
    resolution: float
    origin: tuple[float, float] = (0.0, 0.0)
    yaw: float = 0.0

    def __post_init__(self) -> None:
        if self.cells.ndim != 2 or self.cells.size == 0:
            raise InputError("the occupancy grid has no cells")
        if self.cells.size > MAX_CELLS:
            raise InputError(f"the grid has {self.cells.size:,} cells; the limit is {MAX_CELLS:,}")
        if not 1e-4 <= self.resolution <= 1e4:
            raise InputError(f"the grid's resolution cannot be {self.resolution:g} m")
        if not np.isfinite([*self.origin, self.yaw]).all():
            raise InputError("the grid's origin is NaN or infinite")
