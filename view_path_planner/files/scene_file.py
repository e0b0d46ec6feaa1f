"""What a user's file can hold."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from view_path_planner.pose import Poses
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics


@dataclass(frozen=True, eq=False)
class SceneFile:
    """The content of a file, in the file's own coordinates."""

    points: np.ndarray
    """(n, 3): a cloud's points, a mesh's vertices, or the middles of a map's occupied cells."""
    triangles: np.ndarray | None = None
    """(m, 3) rows of `points`, for a mesh."""
    grid: OccupancyGrid | None = None
    views: Poses | None = None
    """The cameras that a reconstruction was made from; x forward, z up."""
    intrinsics: Intrinsics | None = None
    up: np.ndarray | None = None
    """The unit vector that points up, where the file tells."""
    unusable: int = 0
    """How many points were left out for being NaN, infinite or exactly zero."""
