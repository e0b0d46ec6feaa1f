"""One round of planning: from the situation to a plan, or to the reason why there is none."""

from __future__ import annotations

import math
import threading
import time
from dataclasses import dataclass, replace

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.mission import messages
from view_path_planner.mission.forecast import forecast
from view_path_planner.mission.known_map import KnownMap
from view_path_planner.mission.plan import Plan, Status
from view_path_planner.mission.strategy import Progress, Request, Strategy
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.build import Scene, build_scene
from view_path_planner.scene.free_space import FreeSpace, Levels
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.occlusion import bounds
from view_path_planner.scene.past import Past
from view_path_planner.scene.routes import shortest_route, straightened, way_out
from view_path_planner.scene.surface import find_surface
from view_path_planner.scene.viewpoints import Trip

_LEAST_SOLVER_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Situation:
    settings: Settings
    lens: Intrinsics
    map: KnownMap
    past: Past
    pose: Pose
    home: np.ndarray
    goal: np.ndarray | None
    budget: float
    reserve: float = 0.0
    """The share of the budget that a new plan leaves unspent, for errors in following it."""
    current: Poses | None = None
    """The rest of the plan that the robot is on."""
    graph_path: Poses | None = None
    """See `Request.graph_path`."""
    committed: float = 0.0
    """How much of it the robot will have driven before a new plan is ready."""
    finished_cloud: np.ndarray | None = None
    """All points of a cloud that no longer grows. Online, density says only where the robot was."""


@dataclass(frozen=True, eq=False)
class Decision:
    status: Status
    free: FreeSpace
    plan: Plan | None = None
    scene: Scene | None = None
    required_budget: float | None = None


def decide(
    situation: Situation,
    strategy: Strategy,
    cancel: threading.Event | None = None,
    progress: Progress | None = None,
) -> Decision:
    began, settings, known = time.perf_counter(), situation.settings, situation.map
    robot = situation.pose.position if settings.motion == "planar" else situation.home
    levels = Levels.find(known.points, robot, settings)
    free = known.free_space(levels, settings)

    current = situation.current
    if current is not None and not free.is_safe(current.positions):
        current = None
    lead_in = _lead_in(situation, free, current)
    if lead_in is None:
        return Decision(messages.TRAPPED, free)
    goal = _goal(situation, free)
    if goal is not None and free.margins_at(goal[None], 0.0)[0] < 0:
        return Decision(messages.goal_blocked(goal), free)
    surface = find_surface(levels.above_floor(known.points, settings), known.voxel, settings)
    if surface is None:
        return Decision(messages.NO_STRUCTURE, free)
    if situation.finished_cloud is not None:
        surface = surface.weighted_by(levels.above_floor(situation.finished_cloud, settings))

    start, budget = lead_in[len(lead_in) - 1], max(situation.budget - lead_in.length, 0.0)
    trip = Trip(start.position, goal, budget * (1 - situation.reserve), situation.home)
    scene = build_scene(surface, free, trip, situation.past, situation.lens, settings)
    if current is not None:
        current = _onward(current, lead_in.length, goal, budget)
    deadline = max(
        began + settings.time_limit,
        time.perf_counter() + _LEAST_SOLVER_SHARE * settings.time_limit,
    )
    fitting = current if current is not None and current.length <= budget + 1e-9 else None
    request = Request(start, fitting, settings, deadline, cancel, progress, situation.graph_path)
    proposal = strategy(scene, request)

    poses, status, required = proposal.poses, messages.FOLLOWING, None
    if poses is None or not _worthwhile(scene, poses, situation):
        if goal is not None and math.dist(start.position, goal) > settings.pose_tolerance:
            poses, status = _straight_to(goal, scene, start, known, current), messages.TO_GOAL
            if poses is None:
                return Decision(messages.no_way_to(goal), free, None, scene)
        elif situation.current is None and lead_in.length > 0 and scene.problem is not None:
            poses = Poses.of([start])
        else:
            return Decision(_why_idle(scene, situation), free, None, scene)
    if len(lead_in) > 1:
        poses = scene.rig.aim(lead_in.select(slice(-1)) + poses)
    if goal is not None and poses.length > situation.budget + 1e-9:
        status, required = messages.over_budget(poses.length, situation.budget), poses.length
    plan = forecast(scene, poses, proposal.solution, time.perf_counter() - began)
    status = replace(status, notes=messages.notes(scene, known.voxel, settings))
    return Decision(status, free, plan, scene, required)


def _lead_in(situation: Situation, free: FreeSpace, current: Poses | None) -> Poses | None:
    """The stretch to where the new plan begins: the committed one, or the way out of a margin."""
    if current is not None:
        inside = free.margins_at(current.positions[:1], 0.0)[0] < 0 and len(current) > 1
        return current.between(
            0.0, max(situation.committed, current.corners().distances[int(inside)])
        )
    pose = situation.pose
    if (place := way_out(free, pose.position)) is None:
        return None
    level = Poses.of([pose]).at(0.0)
    return level if place is pose.position else level + Poses(place[None], level.rotations)


def _goal(situation: Situation, free: FreeSpace) -> np.ndarray | None:
    if situation.goal is not None:
        return free.levels.clamp(situation.goal)
    if not situation.settings.return_home:
        return None
    # Home may be a dock at a wall or a pad on the ground; then the nearest free place will do.
    home = free.levels.clamp(situation.home)
    return home if (place := way_out(free, home)) is None else place


def _onward(current: Poses, lead: float, goal: np.ndarray | None, budget: float) -> Poses | None:
    """The current path after the lead-in, if it ends where it should."""
    if goal is None:
        return current.between(lead, lead + budget)
    return (
        current.between(lead, math.inf) if math.dist(current.positions[-1], goal) < 1e-6 else None
    )


def _worthwhile(scene: Scene, poses: Poses, situation: Situation) -> bool:
    settings = situation.settings
    if poses.length <= settings.pose_tolerance or scene.problem is None:
        return False
    # However little a first plan gains, it is what the user asked for.
    return scene.cost(poses) < scene.cost(None) * (
        1 - settings.min_gain * (situation.past.length > 0)
    )


def _straight_to(
    goal: np.ndarray, scene: Scene, start: Pose, known: KnownMap, current: Poses | None
) -> Poses | None:
    """The shortest way that is known, with the camera on the structure if it can turn."""
    surface, walls = scene.surface, known.zones.outline
    outline = np.column_stack([walls, np.full(len(walls), goal[2])])
    box = bounds(np.concatenate([[surface.low, surface.high], outline]))
    routes = [shortest_route(scene.free, start.position, goal, *box)]
    routes.append(None if current is None else straightened(scene.free, current.positions))
    paths = [
        Poses(route, np.tile(start.rotation, (len(route), 1, 1)))
        for route in routes
        if route is not None
    ]
    if not paths:
        return None
    path = min(paths, key=lambda path: path.length).subdivided(scene.scales.viewing_distance / 4)
    rotations = scene.rig.toward(path.positions, np.array(scene.scales.look_at))
    rotations[0] = start.rotation
    return scene.rig.aim(Poses(path.positions, rotations))


def _why_idle(scene: Scene, situation: Situation) -> Status:
    nearest = np.linalg.norm(scene.surface.patches.points - scene.trip.start, axis=1).min()
    if nearest > situation.budget + scene.scales.max_range:
        return messages.OUT_OF_SIGHT
    step = max(scene.graph.roadmap.spacing, scene.scales.picture_spacing)
    if situation.budget <= 2 * max(step, situation.settings.pose_tolerance):
        return messages.BUDGET_SPENT
    if len(scene.graph.roadmap.positions) == len(scene.trip.ends):
        return messages.NO_ROOM
    if scene.travelled > 0 and np.isfinite(scene.accuracy.errors(scene.known)).any():
        return messages.NOTHING_TO_GAIN
    return messages.OUT_OF_SIGHT
