"""Ground that is closed at every height: an occupancy grid, the geofence and keep-out zones."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.scene.grid import INSCRIBED, OCCUPIED, OccupancyGrid
from view_path_planner.scene.obstacles import index_obstacles

_LIKELY_OCCUPIED = 65
"""Nav2's threshold for a map of probabilities. In a costmap such values are only costly."""
_MOST_OUTLINE_POINTS = 100_000


class Zones:
    """The outlines of closed ground as obstacles, and a test for lying within it.

    A path that starts on open ground and keeps away from all outlines stays on open ground.
    """

    def __init__(self, grid: OccupancyGrid | None, settings: Settings) -> None:
        self.grid = grid
        self._fence = None if settings.geofence is None else np.reshape(settings.geofence, (-1, 2))
        self._rectangles = np.sort(np.reshape(settings.keep_out or (), (-1, 2, 2)), axis=1)
        walls = unknown = inflated = np.zeros((0, 2))
        half_cell = 0.0
        if grid is not None:
            half_cell = grid.resolution / math.sqrt(2)
            # One more cell on every side stands for all that lies beyond the grid.
            cells = np.pad(grid.cells, 1, constant_values=-1)
            inscribed = cells == INSCRIBED
            solid = cells >= (OCCUPIED if inscribed.any() else _LIKELY_OCCUPIED)
            barred = (cells < 0) & (settings.unknown_space == "blocked")
            self._closed = solid | inscribed | barred
            walls, unknown, inflated = (_rim(grid, mask) for mask in (solid, barred, inscribed))
        outlines, half_step = self._outlines(settings.robot_radius / 4)
        radius = settings.robot_radius
        self.wall_points = walls
        self.outline = np.concatenate([walls, unknown, inflated, outlines])
        self.walls = index_obstacles(walls, radius + half_cell, columns=True)
        self.limits = (
            index_obstacles(unknown, radius + half_cell, columns=True),
            index_obstacles(inflated, half_cell, columns=True),
            index_obstacles(outlines, math.hypot(radius, half_step), columns=True),
        )
        """Outlines that are not solid: a robot that finds itself within them may cross them."""

    def closed(self, positions: np.ndarray) -> np.ndarray:
        """Whether each position (n, 3) is on closed ground."""
        flat = positions[:, :2]
        closed = np.zeros(len(flat), bool)
        if self._fence is not None:
            closed |= ~_within_polygon(flat, self._fence)
        for low, high in self._rectangles:
            closed |= ((flat >= low) & (flat <= high)).all(axis=1)
        if self.grid is not None:
            cells = (flat - self.grid.origin) @ _turn(self.grid.yaw) / self.grid.resolution
            last = np.array(self._closed.shape[::-1]) - 1
            columns, rows = np.clip(np.floor(cells) + 1, 0, last).astype(int).T
            closed |= self._closed[rows, columns]
        return closed

    def _outlines(self, step: float) -> tuple[np.ndarray, float]:
        polygons = [] if self._fence is None else [self._fence]
        for (x0, y0), (x1, y1) in self._rectangles:
            polygons.append(np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]]))
        sides = [side for p in polygons for side in zip(p, np.roll(p, -1, axis=0), strict=True)]
        lengths = [math.dist(*side) for side in sides]
        step = max(step, sum(lengths) / _MOST_OUTLINE_POINTS)
        points = [
            np.linspace(*side, int(length / step) + 2)
            for side, length in zip(sides, lengths, strict=True)
        ]
        return np.concatenate([np.zeros((0, 2)), *points]), step / 2


def _rim(grid: OccupancyGrid, padded: np.ndarray) -> np.ndarray:
    """The centres, (n, 2), of the marked cells that have an unmarked neighbour."""
    interior = padded.copy()
    interior[1:] &= padded[:-1]
    interior[:-1] &= padded[1:]
    interior[:, 1:] &= padded[:, :-1]
    interior[:, :-1] &= padded[:, 1:]
    rows, columns = np.divmod(np.flatnonzero(padded ^ interior), padded.shape[1])
    centres = (np.column_stack([columns, rows]) - 0.5) * grid.resolution
    return centres @ _turn(grid.yaw).T + grid.origin


def _turn(yaw: float) -> np.ndarray:
    return np.array([[math.cos(yaw), -math.sin(yaw)], [math.sin(yaw), math.cos(yaw)]])


def _within_polygon(points: np.ndarray, corners: np.ndarray) -> np.ndarray:
    """By the even-odd rule."""
    x, y = points.T
    within = np.zeros(len(points), bool)
    for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        if y0 != y1:
            within ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return within
