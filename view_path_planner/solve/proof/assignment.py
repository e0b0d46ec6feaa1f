"""The cheapest unit flow from start to end, loops allowed, with at most 1 through each node.

It is an assignment problem: each node but the end picks a different successor other than the
start, and a node that is left out picks itself at no cost. For any prices on being picked,
Σ prices + Σ over nodes of their least (cost − price) is a lower bound, by weak duality.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.shortest import Adjacency, pop, push
from view_path_planner.solve.stop import Stop

_ITSELF = -1
_OPEN = -2
_EDGES_PER_SLICE = 1_000_000  # a few milliseconds


class _Assignment(NamedTuple):
    choices: np.ndarray  # (N,) the edge that each node leaves by, _ITSELF or _OPEN
    pickers: np.ndarray  # (N,) the node that picked it, or _OPEN
    prices: np.ndarray  # (N,)


def cheapest_flow(
    links: Adjacency, costs: np.ndarray, stop: Stop
) -> tuple[float, np.ndarray | None]:
    """A bound on the least cost; and unless stopped, the edges of a flow that has it."""
    count = len(links.offsets) - 1
    state = _Assignment(np.full(count, _OPEN), np.full(count, _OPEN), np.zeros(count))
    _leave_out_dull_nodes(links, costs, state)
    while not (done := _assign(links, costs, state)) and not stop():
        pass
    edges = state.choices[state.choices >= 0] if done else None
    return _dual_value(links, costs, state.prices), edges


@kernel
def _leave_out_dull_nodes(links: Adjacency, costs: np.ndarray, state: _Assignment) -> None:
    """Price each node at its cheapest edge, and let those that no edge gains by pick themselves."""
    choices, pickers, prices = state
    for edge in range(links.offsets[1], len(costs)):
        head = links.neighbours[edge]
        prices[head] = min(prices[head], costs[edge])
    for node in range(1, len(prices) - 1):
        if prices[node] == 0:
            choices[node], pickers[node] = _ITSELF, node
    choices[-1] = _ITSELF


@kernel
def _assign(links: Adjacency, costs: np.ndarray, state: _Assignment) -> bool:
    """Assign open nodes along shortest augmenting paths, for a while. Says whether all are."""
    choices, pickers, prices = state
    count = len(prices)
    distances, came_from = np.full(count, np.inf), np.empty((count, 2), np.int64)
    touched, settled = np.empty(count, np.int64), np.zeros(count, np.bool_)
    keys, items = np.empty(len(costs) + count), np.empty(len(costs) + count, np.int64)
    work = 0
    for first in range(count - 2, -1, -1):
        if choices[first] != _OPEN:
            continue
        if work > _EDGES_PER_SLICE:
            return False
        size: Any = np.int64(0)  # a literal would compile the heap a second time
        node, base, seen, nearest, last = first, 0.0, 0, np.inf, -1
        while True:  # Dijkstra, where the edge after a node's last stands for picking itself
            begin, end = links.offsets[node], links.offsets[node + 1]
            work += end - begin
            for edge in range(begin, end + (node > 0)):
                head = links.neighbours[edge] if edge < end else node
                distance = base + (costs[edge] if edge < end else 0.0) - prices[head]
                if distance < min(nearest, distances[head]) and not settled[head]:
                    if distances[head] == np.inf:
                        touched[seen] = head
                        seen += 1
                    distances[head] = distance
                    came_from[head, 0], came_from[head, 1] = node, edge if edge < end else _ITSELF
                    if pickers[head] == _OPEN:
                        nearest, last = distance, head
                    else:
                        size = push(keys, items, size, distance, head)
            while size > 0 and settled[items[0]]:
                size = pop(keys, items, size)
            if size == 0 or keys[0] >= nearest:
                break
            head = items[0]
            settled[head], node = True, pickers[head]
            paid = 0.0 if choices[node] == _ITSELF else costs[choices[node]]
            base = distances[head] - paid + prices[head]
        # Lower the prices on the way, so that every pick stays a cheapest; then shift the picks.
        for head in touched[:seen]:
            if settled[head]:
                prices[head] += distances[head] - nearest
            distances[head], settled[head] = np.inf, False
        while last >= 0:
            node, before = came_from[last, 0], choices[came_from[last, 0]]
            choices[node], pickers[last] = came_from[last, 1], node
            last = -1 if node == first else node if before == _ITSELF else links.neighbours[before]
    return True


@kernel
def _dual_value(links: Adjacency, costs: np.ndarray, prices: np.ndarray) -> float:
    value = 0.0
    for node in range(len(prices) - 1):
        least = -prices[node] if node > 0 else np.inf
        for edge in range(links.offsets[node], links.offsets[node + 1]):
            least = min(least, costs[edge] - prices[links.neighbours[edge]])
        value += least + prices[node + 1]
    return value
