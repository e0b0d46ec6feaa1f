"""Carry earlier paths over to a problem that has changed since."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.solve.graph import Graph
from view_path_planner.solve.search.workshop import Workshop


def carry_over(graph: Graph, earlier: Sequence[int], workshop: Workshop) -> list[np.ndarray]:
    """Feasible paths like `earlier`, a list of the problem's nodes that may be broken."""
    nodes = _known_nodes(earlier, graph.problem.node_count)
    source = graph.problem.source
    number = np.full(graph.problem.node_count, -1)
    number[graph.problem_nodes[1:-1]] = np.arange(1, graph.end)
    if source in nodes[:-1]:
        nodes = nodes[np.argmax(nodes == source) :]
    hints = number[nodes][number[nodes] >= 0]
    if len(hints) == 0:
        return []
    # A robot that has left the path may have passed its first nodes, or may not.
    firsts = {0} if nodes[0] == source else {0, int(np.argmin(graph.from_start[hints]))}
    return [workshop.repair(hints[first:]) for first in sorted(firsts)]


def _known_nodes(path: Sequence[int], node_count: int) -> np.ndarray:
    if not np.iterable(path) or not all(isinstance(node, int | np.integer) for node in path):
        raise InputError("initial must be a list of paths, each a list of node numbers")
    return np.array([node for node in path if 0 <= node < node_count], dtype=np.int64)
