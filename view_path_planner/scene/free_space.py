"""Where the robot may be and move."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.pose import corner_rows
from view_path_planner.scene.floor import Floor, find_floor
from view_path_planner.scene.obstacles import Obstacles, index_obstacles, segment_margins
from view_path_planner.scene.voxels import voxel_centres
from view_path_planner.scene.zones import Zones

_BODY_BELOW_POSE = 2.0
"""A planar robot is taken to reach down to its floor, but no farther than this."""
_SLACK = 1e-6


@dataclass(frozen=True)
class Levels:
    """The heights at which the robot can be, equal for a planar one, and its floor."""

    lowest: float
    highest: float
    floor: Floor | None

    @classmethod
    def find(cls, points: np.ndarray, robot: np.ndarray, settings: Settings) -> Levels:
        if settings.motion == "planar":
            return cls(float(robot[2]), float(robot[2]), find_floor(points, robot, settings))
        highest = math.inf if settings.max_height is None else settings.max_height
        if settings.min_height is not None:
            return cls(settings.min_height, highest, None)
        # Few clouds show the ground, but the structure stands on it.
        foot = float(np.percentile(points[:: len(points) // 5000 + 1, 2], 1))
        clearance = settings.robot_radius + settings.safety_margin
        lowest = robot[2] if robot[2] < foot - clearance else math.ceil(4 * (foot + clearance)) / 4
        return cls(min(float(lowest), highest), highest, None)

    def clamp(self, position: np.ndarray) -> np.ndarray:
        return np.append(position[:2], min(max(position[2], self.lowest), self.highest))

    def above_floor(self, points: np.ndarray, settings: Settings) -> np.ndarray:
        if self.floor is None:
            return points
        return points.compress(self.floor.heights(points) > settings.floor_tolerance, axis=0)


class FreeSpace:
    """Clearance from the map's voxels and from closed ground.

    A margin is a clearance beyond the robot's radius: a path is safe where it is at least 0.
    """

    def __init__(
        self, points: np.ndarray, voxel: float, zones: Zones, levels: Levels, settings: Settings
    ) -> None:
        self.levels, self.zones = levels, zones
        self.planar = settings.motion == "planar"
        self.safety_margin = settings.safety_margin
        self.radius = settings.robot_radius
        if self.planar:
            points = levels.above_floor(points, settings)
            below = max(_BODY_BELOW_POSE, self.radius) + voxel
            above = max(settings.robot_height, self.radius) + voxel
            rise = points[:, 2] - levels.lowest
            points = points.compress((rise > -below) & (rise < above), axis=0)
        # A voxel stands for every point that fell in it, so its corners count.
        corner = voxel * math.sqrt(2 if self.planar else 3) / 2
        cloud = index_obstacles(
            voxel_centres(points, voxel), self.radius + corner, columns=self.planar
        )
        self.solid: tuple[Obstacles, ...] = (cloud, zones.walls)
        self.layers: tuple[Obstacles, ...] = self.solid + zones.limits

    def allowing_for_gaps(self, gap: float) -> FreeSpace:
        """With a safety margin that keeps a flying robot from slipping between sparse points."""
        wider = copy.copy(self)
        if not self.planar:
            wider.safety_margin = max(self.safety_margin, gap - self.radius)
        return wider

    def margins(self, starts: np.ndarray, ends: np.ndarray, enough: float) -> np.ndarray:
        """The margin, up to `enough`, of each segment that starts where the robot may be."""
        return _least_margins(self.layers, starts, ends, enough)

    def solid_margins(self, starts: np.ndarray, ends: np.ndarray, enough: float) -> np.ndarray:
        """As `margins`, to solid obstacles alone."""
        return _least_margins(self.solid, starts, ends, enough)

    def margins_at(self, positions: np.ndarray, enough: float) -> np.ndarray:
        """The margin, up to `enough`, at each position; -inf where the robot may not be."""
        barred = self.zones.closed(positions)
        if not self.planar:
            barred |= positions[:, 2] < self.levels.lowest - _SLACK
            barred |= positions[:, 2] > self.levels.highest + _SLACK
        return np.where(barred, -np.inf, self.margins(positions, positions, enough))

    def is_safe(self, path: np.ndarray) -> bool:
        """Whether the path through positions (n, 3) is clear.

        If it starts where it should not be, its first segment must lead out, and no nearer to
        anything solid.
        """
        if len(path) < 2:
            return True
        path = path[corner_rows(path)]
        margins = self.margins_at(path, 0.0)
        if margins[1:].min() < -_SLACK:
            return False
        if margins[0] < 0:
            allowed = self.solid_margins(path[:1], path[:1], 0.0)[0]
            if self.solid_margins(path[:1], path[1:2], 0.0)[0] < allowed - 0.05 * self.radius:
                return False
            path = path[1:]
        return bool((self.margins(path[:-1], path[1:], 0.0) >= -_SLACK).all())


def _least_margins(
    layers: tuple[Obstacles, ...], starts: np.ndarray, ends: np.ndarray, enough: float
) -> np.ndarray:
    starts, ends = np.ascontiguousarray(starts), np.ascontiguousarray(ends)
    margins = np.full(len(starts), float(enough))
    for layer in layers:
        if len(layer.points):
            margins = np.minimum(margins, segment_margins(layer, starts, ends, float(enough)))
    return margins
