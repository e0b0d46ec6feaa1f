"""The paper's convex relaxation, P3 or P4: a lower bound, and a flow to seed the search."""

from __future__ import annotations

from collections.abc import Callable

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.flows import Relaxation, cutting_planes
from view_path_planner.solve.proof.prices import floor_bound
from view_path_planner.solve.stop import Stop

RELAXATIONS = ("cutting_plane", "scs", "clarabel")


def relax(
    graph: Graph,
    stop: Stop,
    *,
    backend: str = "cutting_plane",
    rounds: int | None = None,
    report: Callable[[Relaxation], None] | None = None,
) -> Relaxation:
    """Solve the relaxation, or as much of it as `stop` and `rounds` allow.

    The bound is valid however early that is. `report` gets the state after each round.
    A conic back end that runs out of time leaves the answer of the cutting planes.
    """
    for done, relaxation in enumerate(cutting_planes(graph, stop)):
        if report:
            report(relaxation)
        if done == rounds or stop():
            break
    if backend != "cutting_plane":
        from view_path_planner.solve.proof.conic import solve_conic

        if conic := solve_conic(graph, backend, stop):
            relaxation = conic._replace(lower_bound=max(conic.lower_bound, floor_bound(graph)))
        if report:
            report(relaxation)
    return relaxation
