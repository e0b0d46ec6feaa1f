"""A true world, with the robot and the budgets that suit it."""

from __future__ import annotations

from dataclasses import dataclass

from view_path_planner.config import Settings
from view_path_planner.pose import Pose
from view_path_planner.sim.shapes import Box
from view_path_planner.sim.surface import Surface


@dataclass(frozen=True, eq=False)
class World:
    name: str
    surface: Surface
    start: Pose
    settings: Settings
    """Its `budget` is the tight one: about one lap of the structure."""
    generous_budget: float
    """Two and a half laps."""
    survey_noise: float
    """The standard deviation of each coordinate in the first survey, in metres."""
    point_count: int = 8000
    """How many points are sampled on the surface, visible or not."""
    has_floor: bool = True
    """Whether a planar robot's camera also sees a floor at z = 0."""
    unsurveyed: tuple[Box, ...] = ()
    """What lies in these boxes was not there at the first survey."""

    @property
    def tight_budget(self) -> float:
        return float(self.settings.budget or 0.0)
