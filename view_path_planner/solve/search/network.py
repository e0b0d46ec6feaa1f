"""A graph's edges and limits in the form that kernels take."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.solve.graph import Graph
from view_path_planner.solve.shortest import Adjacency


class Network(NamedTuple):
    """The fields are those of `Graph`. Paths lead from node 0 to the last node."""

    outgoing: Adjacency
    incoming: Adjacency
    from_start: np.ndarray
    to_end: np.ndarray
    budget: float
    length_weight: float


def network_of(graph: Graph) -> Network:
    budget, weight = float(graph.budget), float(graph.length_weight)
    return Network(graph.outgoing, graph.incoming, graph.from_start, graph.to_end, budget, weight)


@inner_kernel
def step_length(links: Adjacency, node: int, other: int) -> float:
    """The length of the edge between two nodes, or inf if there is none."""
    low, count = links.offsets[node], links.offsets[node + 1] - links.offsets[node]
    if count == 0:
        return np.inf
    while count > 1:
        half = count >> 1
        low += half * (links.neighbours[low + half] <= other)
        count -= half
    return links.lengths[low] if links.neighbours[low] == other else np.inf


@inner_kernel
def path_length(links: Adjacency, path: np.ndarray) -> float:
    length = 0.0
    for index in range(1, len(path)):
        length += step_length(links, path[index - 1], path[index])
    return length


@inner_kernel
def append(path: np.ndarray, size: int, nodes: np.ndarray) -> int:
    """Write `nodes` after the first `size` of `path`. Returns the new size."""
    for index in range(len(nodes)):
        path[size + index] = nodes[index]
    return size + len(nodes)


@inner_kernel
def flip(values: np.ndarray) -> None:
    for index in range(len(values) // 2):
        values[index], values[-1 - index] = values[-1 - index], values[index]
