"""How good a reconstruction truly is. Nothing here uses the planner's model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from view_path_planner.sim.robot import Robot
from view_path_planner.sim.space import TrueSpace
from view_path_planner.sim.surface import lengths

ERROR_CAP = 0.1
"""In metres: the most that one point counts in the score, and what a missed point counts."""


@dataclass(frozen=True)
class Score:
    length: float
    collisions: int
    """How often the robot came nearer to the true surface than its radius."""
    coverage: float
    """The share of the true points that were reconstructed."""
    rms_error_m: float | None
    """Of the reconstructed points; None if there are none."""
    score_m: float
    """The RMS of all true points' capped errors."""


def score(robot: Robot) -> Score:
    errors = true_errors(robot)
    found = np.isfinite(errors)
    return Score(
        length=robot.travelled,
        collisions=_collisions(robot),
        coverage=float(found.mean()),
        rms_error_m=rms(errors[found]),
        score_m=capped_rms(errors),
    )


def true_errors(robot: Robot) -> np.ndarray:
    """The distance from each scored true point to its estimate; infinite if it was missed."""
    errors = lengths(robot.reconstruction.points - robot.truth.points)
    return np.where(robot.reconstruction.measured, errors, np.inf)[robot.truth.scored]


def rms(errors: np.ndarray) -> float | None:
    return float(np.sqrt(np.mean(errors**2))) if len(errors) else None


def capped_rms(errors: np.ndarray) -> float:
    return rms(np.minimum(errors, ERROR_CAP)) or 0.0


def _collisions(robot: Robot) -> int:
    driven, radius = robot.driven(), robot.settings.robot_radius
    count = min(int(10 * driven.length / radius) + 1, 200_000)
    positions = driven.at(np.linspace(0, driven.length, count)).positions
    space = TrueSpace(robot.world.surface, robot.settings, robot.world.start.position)
    touching = space.clearances(positions) < radius
    return int((touching[1:] & ~touching[:-1]).sum())
