"""Walks of a fixed number of steps, where each step may only land on certain nodes.

A walk never turns straight back, and waits at the end once it is there. Every path is such a walk.
`allowed`, (steps + 1, N), says where it may be after each step.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.blend import Route
from view_path_planner.solve.shortest import Adjacency
from view_path_planner.solve.stop import Stop

_EDGES_PER_SLICE = 1_000_000  # a few milliseconds


class StoppedError(Exception):
    """The stopping rule fired before the answer was known."""


class _Table(NamedTuple):
    """The two cheapest ways to each node after each step that come from different nodes."""

    costs: np.ndarray  # (steps + 1, N, 2)
    origins: np.ndarray  # (steps + 1, N) where the cheapest comes from
    slots: np.ndarray  # (steps + 1, N, 2) by which slot of the adjacency; -1 for waiting


class Walks:
    """Dynamic programming over steps. A walk costs per_length * length + its nodes' costs."""

    def __init__(self, graph: Graph, steps: int, stop: Stop) -> None:
        self._graph, self._stop = graph, stop
        shape = (steps + 1, graph.node_count, 2)
        self._ahead, self._behind = (
            _Table(np.empty(shape), np.zeros(shape[:2], np.int32), np.zeros(shape, np.int32))
            for _ in range(2)
        )

    def cheapest(
        self, allowed: np.ndarray, per_length: float, node_costs: np.ndarray
    ) -> tuple[float, Route]:
        """The least cost, and a walk that has it. There must be one."""
        graph = self._graph
        self._fill(allowed, per_length, node_costs, forward=True)
        edges = _trace_back(graph.incoming, self._ahead)
        return float(self._ahead.costs[-1, -1, 0]), Route.along(graph, edges)

    def cheapest_through(
        self, allowed: np.ndarray, per_length: float, node_costs: np.ndarray
    ) -> np.ndarray:
        """The least cost of a walk that is at each node after each step; inf if there is none."""
        self._fill(allowed, per_length, node_costs, forward=True)
        self._fill(allowed, per_length, node_costs, forward=False)
        return _join(self._ahead, self._behind, node_costs)

    def _fill(
        self, allowed: np.ndarray, per_length: float, node_costs: np.ndarray, *, forward: bool
    ) -> None:
        graph = self._graph
        links, table = (graph.incoming, self._ahead) if forward else (graph.outgoing, self._behind)
        size = 1 + _EDGES_PER_SLICE // len(graph.tails)
        for first in range(0, len(allowed), size):
            if self._stop():
                raise StoppedError
            _sweep(links, allowed, per_length, node_costs, (forward, first, first + size), table)


@kernel
def _sweep(
    links: Adjacency,
    allowed: np.ndarray,
    per_length: float,
    node_costs: np.ndarray,
    span: tuple[bool, int, int],
    table: _Table,
) -> None:
    """Fill in a range of steps, counted from the start if forward, or else from the end."""
    forward, first, last = span
    offsets, neighbours, lengths, _ = links
    costs, origins, slots = table
    layers, count = allowed.shape
    for done in range(first, min(last, layers)):
        layer = np.uint64(done if forward else layers - 1 - done)
        before = np.uint64(done - 1 if forward else layers - done)
        for node in range(count):
            best = second = np.inf
            best_slot: Any = -1
            second_slot: Any = -1
            if allowed[layer, node] and done == 0:
                best = 0.0 if node == (0 if forward else count - 1) else np.inf
            elif allowed[layer, node]:
                if node == count - 1:
                    best = costs[before, node, 0]
                for slot in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
                    other = np.uint64(neighbours[slot])
                    rank = np.uint64(origins[before, other] == node)
                    cost = costs[before, other, rank] + per_length * lengths[slot]
                    # Selections, as branches here would often be mispredicted.
                    second_slot = np.int64(slot) if cost < second else second_slot
                    second_slot = best_slot if cost < best else second_slot
                    best_slot = np.int64(slot) if cost < best else best_slot
                    second = cost if cost < second else second
                    second = best if cost < best else second
                    best = cost if cost < best else best
            costs[layer, node, 0] = best + node_costs[node]
            costs[layer, node, 1] = second + node_costs[node]
            origins[layer, node] = neighbours[best_slot] if best_slot >= 0 else -1
            slots[layer, node, 0], slots[layer, node, 1] = best_slot, second_slot


@kernel
def _trace_back(incoming: Adjacency, table: _Table) -> np.ndarray:
    layers, count, _ = table.costs.shape
    edges, size = np.empty(layers - 1, np.int64), 0
    node, rank = count - 1, 0
    for layer in range(layers - 1, 0, -1):
        slot = table.slots[layer, node, rank]
        if slot >= 0:
            edges[layer - 1], size = incoming.edges[slot], size + 1
            other = incoming.neighbours[slot]
            node, rank = other, int(table.origins[layer - 1, other] == node)
    return edges[:size]


@kernel
def _join(ahead: _Table, behind: _Table, node_costs: np.ndarray) -> np.ndarray:
    layers, count, _ = ahead.costs.shape
    through = np.empty((layers, count))
    for layer in range(layers):
        for node in range(count):
            there, on = ahead.costs[layer, node, 0], behind.costs[layer, node, 0]
            cost = there + on
            if ahead.origins[layer, node] == behind.origins[layer, node] >= 0:
                cost = min(there + behind.costs[layer, node, 1], ahead.costs[layer, node, 1] + on)
            through[layer, node] = cost - node_costs[node]
    return through
