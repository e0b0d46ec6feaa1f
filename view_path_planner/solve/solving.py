"""`solve`: check the request, prepare the graph, and run a method against the clock."""

from __future__ import annotations

import functools
import numbers
import threading
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.problem import Problem
from view_path_planner.solve.bounding import load_bound_kernels
from view_path_planner.solve.breeding import Breeder
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.methods import METHODS, NEED_RELAXATION
from view_path_planner.solve.proof.prices import floor_bound
from view_path_planner.solve.relaxation import RELAXATIONS
from view_path_planner.solve.results import Solution
from view_path_planner.solve.run import Run
from view_path_planner.solve.search.operators import SHORTEST
from view_path_planner.solve.stop import Cancelled, Deadline, Stop
from view_path_planner.solve.stratified import reduce_graph
from view_path_planner.solve.trimming import trim
from view_path_planner.solve.warm_start import carry_over

Progress = Callable[[float, float, float | None], object]
_PROGRESS_SECONDS = 0.1


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    relaxation: str = "cutting_plane",
    time_limit: float = 1.0,
    iterations: int | None = None,
    seed: int = 0,
    initial: Iterable[Sequence[int]] = (),
    cancel: threading.Event | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Find a good feasible path, and a lower bound on the cost of any other.

    Args:
        method: "auto", "genetic", "stratified", "rounding", "linear" or "exact".
        relaxation: "cutting_plane", "scs", "clarabel", or "none" for no bound.
        time_limit: in seconds. It covers all work but loading the kernels.
        iterations: a count of rounds that takes the place of `time_limit`. The result is then the
            same for the same `seed`, and the work is done on one core.
        initial: earlier paths to start from. Broken ones are repaired.
        cancel: once it is set, the best path so far is returned.
        progress: called now and then on the calling thread, with the seconds so far, the cost,
            and the lower bound or None.

    Raises:
        InputError: if an argument is malformed.
        InfeasibleError: if the target cannot be reached, or not within the budget.
    """
    _check(method, relaxation, time_limit, iterations, seed)
    load_kernels()
    load_bound_kernels(relaxation, method)
    clock = Deadline(time_limit if iterations is None else None)
    graph = prepare(problem)
    best = Incumbent(graph, clock)
    limit = clock | Cancelled(cancel)
    if progress is not None:
        limit = _Reporter(progress, best, clock, graph.cost_unit) | limit
    run = Run(graph, best, limit, np.random.default_rng(seed), relaxation, iterations)
    workshop = run.workshop()
    run.seeds = [path for earlier in initial for path in carry_over(graph, earlier, workshop)]
    for path in run.seeds:
        best.offer(path)
    if relaxation != "none":
        best.raise_bound(floor_bound(graph))
    METHODS[method](run)
    best.offer(trim(graph, best.path, workshop))
    return best.solution()


@functools.cache
def load_kernels() -> None:
    """Compile the solvers' kernels, or load them from the cache, so that no clock has to wait."""
    load_bound_kernels()
    edges, views = [(0, 1), (1, 2), (0, 2)], np.ones((3, 1, 1, 1)) * np.eye(3)
    graph = prepare(Problem(edges, np.ones(3), views, views[0], source=0, target=2, budget=2))
    never = Deadline(None)
    run = Run(graph, Incumbent(graph, never), never, np.random.default_rng(0))
    workshop, path = run.workshop(), np.arange(3)
    legs, _ = reduce_graph(graph, np.ones(3), workshop)
    Breeder(run).first_founder()
    workshop.lone_gains()
    workshop.repair(workshop.sketch(legs, 1.0, 1))
    workshop.reconnect(path[:1], path[2:], SHORTEST, 2.0)
    workshop.replace_node(workshop.refine(workshop.cross(path, path)))


class _Reporter(Stop):
    """Never stops, but is asked often enough to report progress."""

    def __init__(self, progress: Progress, best: Incumbent, clock: Deadline, unit: float) -> None:
        self._progress, self._best, self._clock, self._unit = progress, best, clock, unit
        self._thread, self._due = threading.current_thread(), 0.0

    def __call__(self) -> bool:
        seconds, bound = self._clock.elapsed(), self._best.lower_bound
        if seconds >= self._due and threading.current_thread() is self._thread:
            self._due = seconds + _PROGRESS_SECONDS
            self._progress(seconds, self._best.cost * self._unit, bound and bound * self._unit)
        return False


def _check(
    method: str, relaxation: str, time_limit: float, iterations: int | None, seed: int
) -> None:
    for name, value, choices in (
        ("method", method, tuple(METHODS)),
        ("relaxation", relaxation, (*RELAXATIONS, "none")),
    ):
        if value not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    if relaxation == "none" and method in NEED_RELAXATION:
        raise InputError(f"method {method} starts from a relaxation, so that cannot be 'none'")
    if iterations is None and not (isinstance(time_limit, numbers.Real) and time_limit >= 0):
        raise InputError(f"time_limit must be at least 0 seconds, not {time_limit!r}")
    for name, count in (("iterations", 0 if iterations is None else iterations), ("seed", seed)):
        if not isinstance(count, numbers.Integral) or count < 0:
            raise InputError(f"{name} must be a whole number, at least 0, not {count!r}")
