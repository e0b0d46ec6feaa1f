"""Find the floor under a planar robot."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.config import Settings

_COLUMN_WIDTH = 0.3
_HEADROOM = 0.5
_LEAST_COLUMNS = 20
_MOST_POINTS = 20_000
_STEEPEST = 0.1


class Floor(NamedTuple):
    """The plane through `point` that rises by `slope` per metre along x and y."""

    point: np.ndarray
    slope: np.ndarray

    def heights(self, points: np.ndarray) -> np.ndarray:
        """How far above the floor each point is."""
        normal = np.append(-self.slope, 1.0)
        return points @ normal - self.point @ normal


def find_floor(points: np.ndarray, robot: np.ndarray, settings: Settings) -> Floor | None:
    """The level below the robot where most of the open ground lies, if there is such a level."""
    if settings.motion != "planar":
        return None
    if settings.floor_height is not None:
        return Floor(np.array([0.0, 0.0, settings.floor_height]), np.zeros(2))
    tolerance = max(settings.floor_tolerance, 0.01)
    low = points.compress(points[:, 2] < robot[2] + tolerance + _HEADROOM, axis=0)
    low = low[:: len(low) // _MOST_POINTS + 1]
    ground = _open_ground(low, tolerance)
    ground = ground[ground[:, 2] < robot[2] + tolerance]
    if len(ground) < _LEAST_COLUMNS:
        return None
    levels = np.sort(ground[:, 2])
    support = np.searchsorted(levels, levels + tolerance, "right") - np.arange(len(levels))
    floor = Floor(np.append(robot[:2], levels[support.argmax()] + tolerance / 2), np.zeros(2))
    for _ in range(3):
        on_floor = ground[abs(floor.heights(ground)) <= tolerance]
        if len(on_floor) < _LEAST_COLUMNS:
            return None
        floor = _fit(on_floor)
    heights = floor.heights(low)
    # The top of a box is flat and open too, but its sides reach below it.
    beneath = np.count_nonzero(heights < -2 * tolerance)
    return floor if beneath <= 0.1 * np.count_nonzero(abs(heights) <= tolerance) else None


def _open_ground(points: np.ndarray, tolerance: float) -> np.ndarray:
    """The middle of the lowest layer of each column that has nothing just above that layer."""
    if len(points) == 0:
        return points
    cells = np.floor(points[:, :2] / _COLUMN_WIDTH).astype(np.int64)
    keys = cells[:, 0] * (1 << 32) + cells[:, 1]
    order = np.argsort(keys)
    points, is_first = points[order], np.diff(keys[order], prepend=keys.min() - 1) != 0
    firsts, column = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    rise = points[:, 2] - np.minimum.reduceat(points[:, 2], firsts)[column]
    layer = rise <= 1.5 * tolerance
    cluttered = np.logical_or.reduceat(~layer & (rise < _HEADROOM), firsts)
    sums = np.add.reduceat(points * layer[:, None], firsts)
    return (sums / np.bincount(column, layer)[:, None])[~cluttered]


def _fit(ground: np.ndarray) -> Floor:
    centre = ground.mean(axis=0)
    offsets = ground - centre
    # The ridge term keeps the plane level across a narrow strip of ground.
    moments = offsets[:, :2].T @ offsets[:, :2] + 0.1 * len(ground) * np.eye(2)
    slope = np.linalg.solve(moments, offsets[:, :2].T @ offsets[:, 2])
    return Floor(centre, np.clip(slope, -_STEEPEST, _STEEPEST))
