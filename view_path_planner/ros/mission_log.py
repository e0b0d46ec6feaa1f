"""What happened in a simulated mission: the truth, beside what the planner said."""

from __future__ import annotations

import math
import time

from diagnostic_msgs.msg import DiagnosticStatus

from view_path_planner.mission import State
from view_path_planner.ros.status import LOADING
from view_path_planner.sim.moment import Moment
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import score

_PATIENCE_SECONDS = 60.0
"""How long the robot stands still before it gives up."""


class MissionLog:
    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._moments = [Moment.of(robot)]
        self._first_cloud = len(robot.cloud())
        self._said = {"state": "", "replans": "0", "expected_rms_m": "nan"}
        self._message = "it was never heard"
        self._withdrawals = 0
        self._waiting_since = time.monotonic()

    def hear(self, status: DiagnosticStatus) -> None:
        before, self._message = self._state, status.message
        self._said = {pair.key: pair.value for pair in status.values}
        self._withdrawals += self._state == State.PATH_BLOCKED and before != self._state
        if LOADING in status.message:
            self._waiting_since = time.monotonic()

    def note_picture(self) -> None:
        self._moments.append(Moment.of(self._robot))
        self._waiting_since = time.monotonic()

    def ended(self) -> bool:
        waited = time.monotonic() - self._waiting_since
        return self._state == State.DONE or waited > _PATIENCE_SECONDS

    def failures(self) -> list[str]:
        robot, settings = self._robot, self._robot.settings
        # The planner knows the travel only to within the jitter that it allows the pose.
        most = (math.inf if settings.budget is None else settings.budget) + settings.pose_tolerance
        checks = {
            f"the planner did not finish ({self._message})": self._state != State.DONE,
            "the robot never moved": robot.travelled == 0,
            "the robot overran its budget": robot.travelled > most,
            "the robot collided": score(robot).collisions > 0,
        }
        return [failure for failure, happened in checks.items() if happened]

    def summary(self) -> str:
        robot, result, failures = self._robot, score(self._robot), self.failures()
        error, expected = result.rms_error_m or math.nan, float(self._said["expected_rms_m"])
        return "\n".join(
            [
                "mission: " + ("FAILED: " + "; ".join(failures) if failures else "done"),
                f"travelled: {result.length:.1f} m of {robot.settings.budget} m",
                f"replans: {self._said['replans']}, {self._withdrawals} for a blocked path",
                f"collisions: {result.collisions}",
                f"cloud: from {self._first_cloud} to {len(robot.cloud())} points",
                f"coverage: {result.coverage:.1%} of what can be seen",
                f"error: {1000 * error:.1f} mm RMS; the planner expected {1000 * expected:.1f} mm",
            ]
        )

    def draw(self, path: str) -> None:
        from view_path_planner.sim.picture import draw_mission

        moments = [*self._moments, Moment.of(self._robot)]
        draw_mission(path, self._robot, moments, self._robot.world.name)

    @property
    def _state(self) -> str:
        return self._said["state"]
