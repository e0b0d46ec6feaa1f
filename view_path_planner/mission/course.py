"""A plan that is being followed, and how far along it the robot is."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.mission.plan import Plan
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.view_graph import ViewGraph

_LEG_STEP = 0.05
_LONGEST_LEG = 10.0
_SHARPEST_LEG = math.radians(100)
"""A leg whose directions all lie within this of its first cannot come near itself."""


class Course:
    def __init__(self, plan: Plan, tolerance: float) -> None:
        self.plan = plan
        self.progress = 0.0
        self.deviation = 0.0
        self._tolerance = tolerance
        self._along = plan.poses.distances
        self._end = plan.length
        self._position = plan.poses.positions[0]

    @property
    def left(self) -> float:
        return self._end - self.progress

    @property
    def finished(self) -> bool:
        if self.left > 2 * self._tolerance:
            return False
        end = self.plan.poses.at(self._end).positions[0]
        return math.dist(self._position, end) <= self._tolerance

    @property
    def strayed(self) -> bool:
        return self.deviation > 2 * self._tolerance

    def advance(self, position: np.ndarray, moved: float = 0.0) -> float:
        """Find the robot on the stretch just ahead, so that a crossing does not skip a loop.

        Returns how far it has followed the plan since the last call.
        """
        moved = max(moved, math.dist(position, self._position))
        self._position = position
        ahead = self.plan.poses.between(
            self.progress, self.progress + 2 * moved + self.deviation + 2 * self._tolerance
        )
        starts = ahead.positions
        steps = np.diff(starts, axis=0, append=starts[-1:])
        lengths = np.maximum(np.linalg.norm(steps, axis=1), 1e-12)
        offsets = np.clip(((position - starts) * steps).sum(axis=1) / lengths, 0, lengths)
        gaps = np.linalg.norm(starts + steps * (offsets / lengths)[:, None] - position, axis=1)
        gains = ahead.distances + offsets
        # Where the path doubles back, the nearer gain to the distance moved is the right one.
        nearest = int(np.argmin(gaps + 0.2 * abs(gains - moved) * (gaps < self._tolerance)))
        self.progress = min(self.progress + float(gains[nearest]), float(self._along[-1]))
        self.deviation = float(gaps[nearest])
        return float(gains[nearest]) if self.deviation < self._tolerance else 0.0

    def end_within(self, budget: float) -> None:
        """Stop short of the plan's end, if the robot cannot get there on this budget."""
        reach = self.progress + max(budget - self.deviation, 0.0)
        self._end = min(reach, float(self._along[-1]))

    def rest(self, skipping: float = 0.0) -> Poses:
        """The plan from the robot's place on it."""
        return self.plan.poses.between(self.progress + skipping, self._end)

    def rest_on(self, graph: ViewGraph) -> Poses:
        """The views of the plan's path on its graph that lie farther along than the robot."""
        views = graph.poses.select(np.array(self.plan.nodes, np.int64))
        return views.select(views.distances > self.progress)

    def path_from(self, robot: Pose) -> Poses:
        """The rest of the plan, joined from the robot's own pose."""
        if self.deviation < 1e-6:
            return self.rest()
        to_corner = self._along[self._along > self.progress].min(initial=self._along[-1])
        rest = self.rest(min(2 * self.deviation, to_corner - self.progress))
        return Poses(robot.position[None], rest.rotations[:1]) + rest

    def next_leg(self, robot: Pose) -> Poses:
        """The next stretch, up to where it would turn back, in short even steps."""
        # A controller takes a leg that ends within its tolerance as done, and would not move.
        least = 1.5 * self._tolerance
        path = self.path_from(robot).between(0.0, _LONGEST_LEG)
        leg = path.at(np.linspace(0, path.length, math.ceil(path.length / _LEG_STEP) + 1))
        away = np.linalg.norm(leg.positions - leg.positions[0], axis=1) > least
        if not away.any():
            return leg
        first = int(away.argmax())
        heading = leg.positions[first] - leg.positions[0]
        steps = np.diff(leg.positions[first:], axis=0)
        limit = math.cos(_SHARPEST_LEG) * np.linalg.norm(heading) * np.linalg.norm(steps, axis=1)
        turned = np.flatnonzero(steps @ heading < limit)
        return leg.select(slice(first + int(turned[0]) + 1)) if len(turned) else leg
