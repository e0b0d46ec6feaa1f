"""One plan from one cloud."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from view_path_planner.config import Settings
from view_path_planner.errors import InfeasibleError, InputError
from view_path_planner.mission import messages
from view_path_planner.mission.decision import Situation, decide
from view_path_planner.mission.kernels import load_kernels
from view_path_planner.mission.known_map import KnownMap
from view_path_planner.mission.mapping import Mapper
from view_path_planner.mission.plan import Plan, State, Status
from view_path_planner.mission.strategy import Progress, optimise
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.build import Scene
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.past import Past
from view_path_planner.scene.points import usable_points

_WALL_HEIGHTS = np.arange(-0.2, 0.55, 0.1)
"""A grid has no heights, so its walls are taken to stand this far below and above the robot."""


@dataclass(frozen=True, eq=False)
class Outcome:
    plan: Plan
    status: Status
    settings: Settings
    """With the values that were derived in place of auto."""
    points: np.ndarray
    """The map that was planned on, as one point per voxel."""
    _scene: Scene = field(repr=False)

    def errors(self, points: ArrayLike) -> np.ndarray:
        """The error in metres to expect of surface points (n, 3); inf where not measured."""
        accuracy, places = self._scene.accuracy, np.asarray(points, dtype=float).reshape(-1, 3)
        return accuracy.errors_at(places, *accuracy.past, accuracy.ahead(self.plan.poses))


def plan_once(
    points: ArrayLike | None,
    start: Pose,
    settings: Settings,
    *,
    grid: OccupancyGrid | None = None,
    intrinsics: Intrinsics | None = None,
    past_views: Poses | None = None,
    cancel: threading.Event | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Plan a path from `start` for a cloud (n, 3), or for the walls of `grid` if that is None.

    `past_views` are the camera poses of pictures that exist already. Setting `cancel` ends the
    search with the best plan so far; `progress` hears seconds, cost and lower bound.

    Raises:
        InputError: if there is no budget, or no usable point.
        InfeasibleError: if no path does what is asked.
    """
    load_kernels()
    if settings.budget is None:
        raise InputError(messages.NO_BUDGET.message)
    mapper = Mapper(settings, grid)
    cloud = usable_points(_walls(mapper.known, start) if points is None else points)
    mapper.add_cloud(cloud)
    situation = Situation(
        # Without replanning, a look beyond the edge of the cloud could not be followed up.
        settings=replace(settings, exploration=0.0),
        lens=intrinsics or Intrinsics.from_settings(settings),
        map=mapper.known,
        past=Past((Poses.of([start]),), Poses.of([]), past_views or Poses.of([])),
        pose=start,
        home=start.position,
        goal=None if settings.goal is None else np.array(settings.goal),
        budget=settings.budget,
        finished_cloud=cloud,
    )
    decision = decide(situation, optimise, cancel, progress)
    if decision.status is messages.BUDGET_SPENT:
        raise InfeasibleError(f"A budget of {settings.budget:g} m is too small for one step.")
    if decision.status.state is not State.FOLLOWING or not decision.plan or not decision.scene:
        raise InfeasibleError(decision.status.message, decision.required_budget)
    scene = decision.scene
    derived = {
        "max_range": scene.scales.max_range,
        "picture_spacing": scene.scales.picture_spacing,
        "unmeasured_error": scene.scales.unmeasured_error,
        "view_spacing": scene.graph.roadmap.spacing,
    }
    resolved = settings.updated(derived)
    return Outcome(decision.plan, decision.status, resolved, situation.map.points, scene)


def _walls(known: KnownMap, start: Pose) -> np.ndarray:
    walls = known.zones.wall_points
    if len(walls) == 0:
        raise InputError("there is no cloud, and no grid with an occupied cell")
    heights = np.tile(start.position[2] + _WALL_HEIGHTS, len(walls))
    return np.column_stack([walls.repeat(len(_WALL_HEIGHTS), axis=0), heights])
