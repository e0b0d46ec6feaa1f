"""Closed-loop missions: the robot looks, the replanner plans, the robot moves."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InfeasibleError, InputError
from view_path_planner.mission import Plan, Replanner, State
from view_path_planner.sim.moment import Moment
from view_path_planner.sim.policies import strategy_for
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import rms, score
from view_path_planner.sim.world import World

REPEATABLE = {"iterations": 48}
"""The settings with which `simulate` and the comparison plan: a count in place of the clock."""
_MOST_STEPS = 20_000
_IMPOSSIBLE = (
    State.OVER_BUDGET,
    State.GOAL_BLOCKED,
    State.TRAPPED,
    State.NOTHING_VISIBLE,
    State.NO_CLOUD,
)
_SECONDS_PER_STEP = 0.5
_POSE_SPACING = 0.55
"""The travel between two reported poses, as a share of `pose_tolerance`."""
_PATIENCE = 20
"""The steps that a robot stands still before its mission is given up."""


@dataclass(eq=False)
class Mission:
    """A simulated robot and its replanner. Equal arguments give equal missions if the settings
    have `iterations`. Planning takes no simulated time."""

    robot: Robot
    replanner: Replanner
    replanning: bool = True
    """If False, the robot keeps its first plan unless that is blocked."""
    moments: list[Moment] = field(default_factory=list)
    _seconds: float = 0.0
    _steps_at_rest: int = 0
    _pictures_sent: int = 0
    _plan: Plan | None = None

    @classmethod
    def start(
        cls,
        world: World,
        settings: Settings | None = None,
        *,
        policy: str = "planner",
        survey: bool = True,
        pose_noise: float = 0.0,
        replanning: bool = True,
        warm_start: bool = True,
    ) -> Mission:
        """The settings' `seed` also seeds the survey and all noise."""
        settings = settings or world.settings
        if settings.budget is None:
            raise InputError("a simulated mission needs a budget")
        if policy == "shortest" and settings.return_home and settings.goal is None:
            raise InputError("the shortest way home is to stay: give it a goal, or no return_home")
        if (steps := settings.budget / _stride(settings)) > _MOST_STEPS:
            raise InputError(
                f"this budget is {steps:,.0f} steps of the simulation; the limit is "
                f"{_MOST_STEPS:,}: lower it, or raise picture_spacing and pose_tolerance"
            )
        settings = settings.updated({"cloud_mode": "replace"})
        robot = Robot(world, settings, seed=settings.seed, survey=survey, pose_noise=pose_noise)
        return cls(
            robot, Replanner(settings, strategy=strategy_for(policy, warm_start)), replanning
        )

    @property
    def ended(self) -> bool:
        return self.replanner.status.state is State.DONE or self._steps_at_rest >= _PATIENCE

    def run(
        self,
        cancel: threading.Event | None = None,
        progress: Callable[[Moment], None] | None = None,
    ) -> Mission:
        """Step until the mission ends, or is cancelled.

        Raises InfeasibleError if the very first round of planning finds it impossible.
        """
        while not self.ended:
            self.think(cancel)
            if len(self.moments) == 1 and self.replanner.status.state in _IMPOSSIBLE:
                raise InfeasibleError(self.replanner.status.message)
            if progress:
                progress(self.moments[-1])
            if cancel and cancel.is_set():
                break
            self.move()
        return self

    def think(self, cancel: threading.Event | None = None) -> None:
        """Let half a second pass: inform the replanner, and take up its plan if that is new."""
        self._seconds += _SECONDS_PER_STEP
        self._report()
        if self.replanning or self.replanner.plan is None:
            self.replanner.step(self._seconds, cancel=cancel)
        if self.replanner.plan is not self._plan:
            self._plan = self.replanner.plan
            self.robot.follow(self.replanner.path)
        self.moments.append(Moment.of(self.robot))

    def move(self) -> float:
        """Follow the path for one step. Returns how far the robot moved."""
        moved = self.robot.advance(_stride(self.robot.settings))
        self._steps_at_rest = 0 if moved else self._steps_at_rest + 1
        return moved

    def result(self) -> dict[str, Any]:
        """The true score, beside what the planner's model predicts of the same points."""
        robot = self.robot
        found = robot.reconstruction.points[robot.reconstruction.measured & robot.truth.scored]
        predicted = self.replanner.expected_errors(found, planned=False) if len(found) else found
        # Where the model holds a point to be unmeasured, it charges this much.
        predicted = np.minimum(predicted, robot.settings.unmeasured_error or np.inf)
        return asdict(score(robot)) | {
            "predicted_rms_m": rms(predicted),
            "replans": self.replanner.replans,
            "state": self.replanner.status.state.value,
            "message": self.replanner.status.message,
        }

    def _report(self) -> None:
        """Give the replanner what a real robot would: its poses, and its map if that is new."""
        for pose in self.robot.reported_poses(_POSE_SPACING * self.robot.settings.pose_tolerance):
            self.replanner.set_pose(pose)
        if len(self.robot.views) > self._pictures_sent:
            self._pictures_sent = len(self.robot.views)
            if len(cloud := self.robot.cloud()):
                self.replanner.add_cloud(cloud)


def _stride(settings: Settings) -> float:
    """From one picture to the next, unless that would take very many poses."""
    return min(settings.picture_spacing or math.inf, 10 * settings.pose_tolerance)
