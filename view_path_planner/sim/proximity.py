"""A robot's own obstacle sensor, since a camera that looks aside does not see the way ahead."""

from __future__ import annotations

import numpy as np

from view_path_planner.sim.robot import Robot
from view_path_planner.sim.surface import lengths

_NOISE = 0.1
"""In robot radii."""


class ProximitySensor:
    """Senses the surface all round, within `reach` metres. It adds nothing to the score."""

    def __init__(self, robot: Robot, reach: float) -> None:
        self._robot, self._reach = robot, reach
        points, settings = robot.truth.points, robot.settings
        random = np.random.default_rng(settings.seed)
        self._readings = random.normal(points, _NOISE * settings.robot_radius)
        self._sensed = np.zeros(len(points), dtype=bool)

    def scan(self) -> np.ndarray:
        """All that it has sensed so far and the camera has not measured, (n, 3)."""
        robot = self._robot
        points, here = robot.truth.points, robot.pose.position
        near = np.flatnonzero(lengths(points - here) < self._reach)
        self._sensed[near[~robot.world.surface.hides(here, points[near])]] = True
        return self._readings[self._sensed & ~robot.reconstruction.measured]
