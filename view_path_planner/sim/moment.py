"""The state of a mission at one time, for progress, curves and animations."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from view_path_planner.pose import Pose
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import capped_rms, true_errors


@dataclass(frozen=True, eq=False)
class Moment:
    travelled: float
    pose: Pose
    ahead: np.ndarray
    """(n, 3): the corners of the path that the robot is following."""
    errors: np.ndarray
    """As `true_errors`, in half precision."""
    coverage: float
    score_m: float

    @classmethod
    def of(cls, robot: Robot) -> Moment:
        errors = true_errors(robot)
        return cls(
            robot.travelled,
            robot.pose,
            robot.path_ahead().positions,
            errors.astype(np.float16),
            float(np.isfinite(errors).mean()),
            capped_rms(errors),
        )
