"""The state of a mission at one time, for progress, curves and animations."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from view_path_planner.pose import Poses
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import capped_rms, true_errors


@dataclass(frozen=True, eq=False)
class Moment:
    travelled: float
    ahead: Poses
    """The rest of the path that the robot is following."""
    errors: np.ndarray
    """As `true_errors`, in half precision."""
    coverage: float
    score_m: float

    @classmethod
    def of(cls, robot: Robot) -> Moment:
        errors = true_errors(robot)
        return cls(
            robot.travelled,
            robot.path_ahead(),
            errors.astype(np.float16),
            float(np.isfinite(errors).mean()),
            capped_rms(errors),
        )

    def summary(self) -> str:
        score = f"score {1000 * self.score_m:.1f} mm"
        return f"{self.travelled:.1f} m travelled, coverage {self.coverage:.1%}, {score}"
