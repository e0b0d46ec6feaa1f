"""Checks on a simulated mission, in plain geometry that shares no code with the planner."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.pose import Poses
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.space import TrueSpace

_SAMPLE_SPACING = 0.05
_TURN_BASE = 0.4
"""In metres: a turn is measured between the chords of this much travel before and after."""
_REVERSAL_DEG = 135
_SAME_PLACE = 1.0


class KnownObstacles:
    """The cloud that the planner was last given, and the places that it was told to avoid."""

    def __init__(self, robot: Robot) -> None:
        self._settings = robot.settings
        self._space = TrueSpace(robot.world.surface, robot.settings, robot.world.start.position)
        cloud = robot.cloud()
        if robot.settings.motion == "planar":
            bottom, top = self._space.body_heights()
            # The planner may place a point anywhere in its voxel, and so take it for floor.
            bottom += robot.settings.voxel_size
            cloud = cloud[(cloud[:, 2] > bottom) & (cloud[:, 2] <= top), :2]
        self._tree = cKDTree(cloud, balanced_tree=False)

    def are_hit_by(self, path: Poses, slack: float = 0.0) -> bool:
        """Whether the path comes within the robot's radius of a point, or leaves the allowed area.

        A path that starts too near may lead out, but not go deeper. `slack` is for pose noise.
        """
        if path.length == 0:
            return False
        positions, radius = _sampled(path), self._settings.robot_radius
        gaps = self._tree.query(positions[:, : self._tree.m], distance_upper_bound=2 * radius)[0]
        has_been_clear = np.maximum.accumulate(gaps >= radius)
        least = np.where(has_been_clear, radius, gaps[0] - self._settings.voxel_size)
        allowed = self._space.allowed(positions)
        strays = np.maximum.accumulate(allowed) & ~allowed
        return bool((gaps < least - slack - 1e-6).any() or strays.any())


def paces(driven: Poses) -> bool:
    """Whether the robot went to, fro, to and fro: it turned back three times in a row, the third
    time where it did the first."""
    positions, base = _sampled(driven), round(_TURN_BASE / _SAMPLE_SPACING)
    chords = positions[base:] - positions[:-base]
    before, after = chords[:-base], chords[base:]
    sizes = np.linalg.norm(before, axis=1) * np.linalg.norm(after, axis=1)
    sharp = (before * after).sum(axis=1) < np.cos(np.radians(_REVERSAL_DEG)) * sizes
    turns = positions[base:-base][np.diff(sharp.astype(int), prepend=0) == 1]
    return bool((np.linalg.norm(turns[2:] - turns[:-2], axis=1) < _SAME_PLACE).any())


def _sampled(path: Poses) -> np.ndarray:
    return path.at(np.append(np.arange(0, path.length, _SAMPLE_SPACING), path.length)).positions
