"""`bound`: a lower bound on the cost of every path, without the path."""

from __future__ import annotations

import functools
import importlib
import math
import numbers
import threading
from collections.abc import Callable

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.problem import Problem
from view_path_planner.solve.branching import branch_and_bound
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.linear import linear_path
from view_path_planner.solve.relaxation import RELAXATIONS, Relaxation, relax
from view_path_planner.solve.results import Bound
from view_path_planner.solve.stop import Cancelled, Deadline


def bound(
    problem: Problem,
    *,
    relaxation: str = "cutting_plane",
    tighten: bool = False,
    time_limit: float | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[float, float | None, float | None], object] | None = None,
) -> Bound:
    """Prove that no path on the problem's graph costs less than a certain amount.

    Args:
        relaxation: "cutting_plane", "scs" or "clarabel".
        tighten: go on with cuts and branching, until the bound is the optimum. On all but small
            problems that needs a `time_limit` or `cancel`.
        time_limit: in seconds. It covers all work but loading the kernels.
        cancel: once it is set, the best bound so far is returned.
        progress: called now and then with the seconds so far, the cost of the best path that
            tightening has found or None, and the bound or None.

    Raises:
        InputError: if an argument is malformed.
        InfeasibleError: if the target cannot be reached, or not within the budget.
    """
    if relaxation not in RELAXATIONS:
        raise InputError(f"relaxation must be one of {', '.join(RELAXATIONS)}, not {relaxation!r}")
    seconds = math.inf if time_limit is None else time_limit
    if not (isinstance(seconds, numbers.Real) and seconds >= 0):
        raise InputError(f"time_limit must be at least 0 seconds, not {time_limit!r}")
    if tighten:
        # Good paths let the branching discard more, so this is the exact method.
        from view_path_planner.solve.solving import solve

        found = solve(
            problem,
            method="exact",
            relaxation=relaxation,
            time_limit=seconds,
            cancel=cancel,
            progress=progress,
        )
        assert found.lower_bound is not None
        return Bound(found.lower_bound, found.seconds, found.flow)

    load_bound_kernels(relaxation)
    clock = Deadline(time_limit)
    graph = prepare(problem)

    def report(relaxed: Relaxation) -> None:
        if progress is not None:
            progress(clock.elapsed(), None, relaxed.lower_bound * graph.cost_unit)

    relaxed = relax(graph, clock | Cancelled(cancel), backend=relaxation, report=report)
    flow = graph.problem_flow(relaxed.edge_flow)
    return Bound(relaxed.lower_bound * graph.cost_unit, clock.elapsed(), flow)


@functools.cache
def load_bound_kernels(relaxation: str = "cutting_plane", method: str = "auto") -> None:
    """Compile or load the kernels, and import the libraries that these two choices need."""
    if relaxation in ("scs", "clarabel"):
        importlib.import_module("view_path_planner.solve.proof.conic")
    if method == "linear":
        importlib.import_module("view_path_planner.solve.integer_program")
    # Two ways that see different things, so that the relaxation blends them and has to branch.
    information = np.zeros((4, 1, 3, 3))
    information[1, 0, 0, 0] = information[2, 0, 1, 1] = 1
    edges = [(0, 1), (0, 2), (1, 3), (2, 3)]
    graph = prepare(
        Problem(edges, np.ones(4), information, [np.eye(3)], source=0, target=3, budget=3)
    )
    never = Deadline(None)
    relax(graph, never, rounds=1)
    branch_and_bound(graph, Incumbent(graph, never), never, rounds=1)
    linear_path(graph, never)
