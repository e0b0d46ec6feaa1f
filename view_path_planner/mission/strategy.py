"""Choose a path through a scene: solve the graph problem, refine, and keep course if in doubt."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InfeasibleError
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.build import Scene
from view_path_planner.scene.refine import refine
from view_path_planner.solve import Solution, solve

Progress = Callable[[float, float, float | None], None]

_SEARCH_SHARE = 0.55
_ITERATIONS_PER_ROUND = 4  # search and refinement then take about equally long
_CLOSING_EVALUATIONS = 3.5
_ROUND_EVALUATIONS = 2
_TURN_BACK_MARGINS = 3


@dataclass(frozen=True, eq=False)
class Request:
    start: Pose
    current: Poses | None
    """The rest of the plan that is being followed, if it is still safe and fits the trip."""
    settings: Settings
    deadline: float
    """On the clock of `time.perf_counter`."""
    cancel: threading.Event | None = None
    progress: Progress | None = None
    graph_path: Poses | None = None
    """The rest of the last round's path on its graph, before it was refined."""


@dataclass(frozen=True, eq=False)
class Proposal:
    """A safe path for the scene's trip, or None if none was found."""

    poses: Poses | None
    solution: Solution | None = None


Strategy = Callable[[Scene, Request], Proposal]


def optimise(scene: Scene, request: Request) -> Proposal:
    solutions = _search(scene, request)
    found = [
        scene.rig.aim(scene.graph.path(nodes, request.start.rotation))
        for nodes in (_without_pacing(each.nodes, scene.graph.places) for each in solutions)
    ]
    if len(found) > 1:
        found = [min(found, key=scene.cost)]
    candidates = found if request.current is None else [request.current, *found]
    if request.settings.refine:
        candidates += _refined(scene, request, [path for path in candidates if path.length > 0])
    return Proposal(choose(scene, request, candidates), solutions[-1] if solutions else None)


def _search(scene: Scene, request: Request) -> list[Solution]:
    """The solution of the scene's problem comes last."""
    if scene.problem is None:
        return []
    problems, settings = [scene.problem], request.settings
    if scene.accuracy.worst_case:
        # If the budget cannot reach every landmark, all paths have the same worst case. The best
        # path for the mean is then the sensible one, and otherwise it is a good seed.
        problems.insert(0, scene.problem.replace(criterion="trace"))
    seconds = (request.deadline - time.perf_counter()) * (_SEARCH_SHARE if settings.refine else 1)
    seeds = []
    if (current := request.current) is not None:
        step = scene.graph.roadmap.spacing
        along = current.at(np.arange(step, current.length + step / 2, step))
        seeds = [scene.graph.nearest_nodes(path) for path in (request.graph_path, along) if path]
    solutions: list[Solution] = []
    # The lattice is coarse: where it has no path, a straighter or finer way may still exist.
    with suppress(InfeasibleError):
        for problem in problems:
            solution = solve(
                problem,
                relaxation=settings.relaxation,
                time_limit=max(seconds / len(problems), 1e-3),
                iterations=settings.iterations,
                seed=settings.seed,
                initial=seeds + [earlier.nodes for earlier in solutions],
                cancel=request.cancel,
                progress=request.progress if problem is scene.problem else None,
            )
            solutions.append(solution)
    return solutions


def _without_pacing(nodes: list[int], places: np.ndarray) -> list[int]:
    """Drop each step back and forth between two places, made only to look another way."""
    kept: list[int] = []
    for node in nodes:
        kept.append(node)
        if len(kept) >= 4 and (places[kept[-4:-2]] == places[kept[-2:]]).all():
            del kept[-3:-1]
    return kept


def _refined(scene: Scene, request: Request, paths: list[Poses]) -> list[Poses]:
    def refine_one(path: Poses) -> Poses:
        begun = time.perf_counter()
        scene.cost(path)
        # The result must be judged too, and a forecast made, in times that follow this one.
        evaluation = time.perf_counter() - begun
        deadline = request.deadline - _CLOSING_EVALUATIONS * evaluation
        timed = request.settings.iterations is None
        if timed and deadline - time.perf_counter() < _ROUND_EVALUATIONS * evaluation:
            return path
        refined = refine(scene, path, _stages(request, deadline), request.settings.seed)
        scene.cost(refined)
        return refined

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(refine_one, paths))


def _stages(request: Request, deadline: float) -> Iterator[float]:
    """How much of the refinement is done after each further round."""
    begun, done = time.perf_counter(), 0
    while request.cancel is None or not request.cancel.is_set():
        if request.settings.iterations is not None:
            rounds = math.ceil(request.settings.iterations / _ITERATIONS_PER_ROUND)
            stage = (done + 1) / rounds
        else:
            spent = time.perf_counter() - begun
            stage = spent * (1 + 1 / max(done, 1)) / max(deadline - begun, 1e-9)
        if stage > 1:
            return
        yield stage
        done += 1


def choose(scene: Scene, request: Request, candidates: list[Poses]) -> Poses | None:
    """The cheapest. To replace the current path it needs a margin, and more if it turns back."""
    if len(candidates) <= 1:
        return candidates[0] if candidates else None
    current, step = request.current, 2 * scene.graph.roadmap.spacing

    def handicapped_cost(path: Poses) -> float:
        cost = scene.cost(path)
        if current is None or path is current:
            return cost
        one, other = (p.at(step).positions[0] - p.positions[0] for p in (path, current))
        margins = _TURN_BACK_MARGINS if one @ other < 0 else 1
        return cost * (1 + margins * request.settings.switch_margin)

    return min(candidates, key=handicapped_cost)
