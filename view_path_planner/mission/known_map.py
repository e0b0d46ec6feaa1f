"""What is known of the world at one moment."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.scene.free_space import FreeSpace, Levels
from view_path_planner.scene.obstacles import index_obstacles, segment_margins
from view_path_planner.scene.zones import Zones

_CHANGED_POINTS = 0.02
_CHANGED_CELLS = 0.01


@dataclass(frozen=True, eq=False)
class KnownMap:
    points: np.ndarray
    """(n, 3), one per voxel."""
    voxel: float
    zones: Zones

    def free_space(self, levels: Levels, settings: Settings) -> FreeSpace:
        return FreeSpace(self.points, self.voxel, self.zones, levels, settings)

    def change_since(self, earlier: KnownMap, resolution: float) -> float:
        """What has appeared or vanished by more than `resolution`; 1 is enough to plan again."""
        grid, former, cells, points = self.zones.grid, earlier.zones.grid, 0.0, 0.0
        if grid is not former:
            if grid is None or former is None or grid.cells.shape != former.cells.shape:
                return math.inf
            cells = float(np.mean(grid.cells != former.cells))
        if self.points is not earlier.points:
            points = self._share_missing(earlier, resolution)
            points += earlier._share_missing(self, resolution)
        return max(cells / _CHANGED_CELLS, points / _CHANGED_POINTS)

    def _share_missing(self, other: KnownMap, resolution: float) -> float:
        index = index_obstacles(other.points, resolution, columns=False)
        return float(np.mean(segment_margins(index, self._sample, self._sample, 0.0) >= 0))

    @cached_property
    def _sample(self) -> np.ndarray:
        return self.points[np.random.default_rng(0).integers(len(self.points), size=500)]
