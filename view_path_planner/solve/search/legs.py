"""A few waypoints, and a fixed way on the full graph from each to each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.search.literals import integer
from view_path_planner.solve.search.network import flip, step_length
from view_path_planner.solve.shortest import Adjacency


class Legs(NamedTuple):
    """The first waypoint is the start, and the last is the end."""

    waypoints: np.ndarray  # (K,) nodes
    lengths: np.ndarray  # (K, K); inf where there is no leg
    parents: np.ndarray  # (K − 1, N) a tree from each waypoint but the end


def join(outgoing: Adjacency, waypoints: Sequence[int], trees: Sequence[np.ndarray]) -> Legs:
    count = len(waypoints)
    legs = Legs(np.array(waypoints, np.int64), np.full((count, count), np.inf), np.array(trees))
    _measure(outgoing, legs)
    return legs


@kernel
def walk(legs: Legs, order: np.ndarray) -> np.ndarray:
    """The nodes along the legs between some waypoints, after the start. Some may repeat."""
    nodes, size = np.empty(len(order) * legs.parents.shape[1], np.int64), integer(0)
    for place in range(len(order) - 1, 0, -1):
        tree, node = legs.parents[order[place - 1]], legs.waypoints[order[place]]
        while tree[node] >= 0:
            nodes[size], size, node = node, size + 1, tree[node]
    flip(nodes[:size])
    return nodes[:size]


@kernel
def _measure(outgoing: Adjacency, legs: Legs) -> None:
    for origin in range(len(legs.parents)):
        for goal in range(len(legs.waypoints)):
            tree, node, length = legs.parents[origin], legs.waypoints[goal], 0.0
            while tree[node] >= 0:
                length, node = length + step_length(outgoing, tree[node], node), tree[node]
                legs.lengths[origin, goal] = length
