"""The paper's relaxation, P3 or P4, by cutting planes on its dual.

Each round finds the flow that is cheapest at the current prices. That proves a bound, and gives a
route whose blend with the earlier ones sets the next prices.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from view_path_planner.solve.graph import Graph, add_views
from view_path_planner.solve.proof.assignment import cheapest_flow
from view_path_planner.solve.proof.blend import Blend, Prices, Route, first_power, first_tangent
from view_path_planner.solve.proof.tangent import tangent_at
from view_path_planner.solve.stop import Stop

_TOLERANCE = 0.005
_MOST_ROUNDS = 1000
_CAUTIOUS_ROUNDS = 10


class Relaxation(NamedTuple):
    """A proven bound in the graph's units, and a flow that about attains it."""

    lower_bound: float
    edge_flow: np.ndarray  # (E,)
    node_flow: np.ndarray  # (N,)

    @classmethod
    def of(cls, graph: Graph, lower_bound: float, edge_flow: np.ndarray) -> Relaxation:
        node_flow = np.bincount(graph.heads, edge_flow, graph.node_count)
        node_flow[graph.start] = 1.0
        return cls(lower_bound, edge_flow, node_flow)


def floor_bound(graph: Graph) -> float:
    """No path is shorter than the shortest, or sees more than all nodes together."""
    total = graph.prior.copy()
    add_views(total, graph.information, np.arange(graph.node_count))
    tangent = tangent_at(total, graph.criterion, 1.0 if graph.criterion == "trace" else 1e12)
    travel = graph.length_weight * graph.to_end[graph.start]
    return tangent.bound(graph, travel - np.maximum(tangent.gains(graph), 0).sum())


def incidence(ends: np.ndarray, node_count: int) -> sparse.csr_matrix:
    """(N, E), with a 1 where an edge has that node as its entry of `ends`."""
    edges = np.arange(len(ends))
    return sparse.csr_matrix((np.ones(len(ends)), (ends, edges)), shape=(node_count, len(ends)))


def two_cycles(graph: Graph, edges: np.ndarray) -> np.ndarray:
    """Those of `edges` that lead to a higher node and have an opposite, with it, as (2, pairs)."""
    edges = edges[graph.tails[edges] < graph.heads[edges]]
    backward = np.stack([graph.heads[edges], graph.tails[edges]])
    opposites = np.minimum(graph.edges_of(backward)[0], len(graph.tails) - 1)
    exists = (graph.tails[opposites] == backward[0]) & (graph.heads[opposites] == backward[1])
    return np.stack([edges[exists], opposites[exists]])


def certify(
    graph: Graph, prices: Prices, gains: np.ndarray, pairs: np.ndarray, stop: Stop
) -> tuple[float, Route | None]:
    """The bound that prices with tolls on `pairs` prove; and unless stopped, the cheapest flow."""
    costs = (graph.length_weight + prices.per_length) * graph.lengths - gains[graph.heads]
    costs[pairs] += prices.tolls
    cheapest, edges = cheapest_flow(graph.outgoing, costs, stop)
    return prices.bound(graph, cheapest), None if edges is None else Route.along(graph, edges)


def cutting_planes(graph: Graph, stop: Stop) -> Iterator[Relaxation]:
    """Ever better solutions, one a round, until the bound is within 0.5% of the relaxation's."""
    shortest = Route.along(graph, graph.edges_of(graph.shortest_path()))
    lower_bound = floor_bound(graph)
    yield Relaxation.of(graph, lower_bound, _flow(graph, [shortest], np.ones(1)))

    knapsack, pairs = Knapsack(graph), np.zeros((2, 0), np.int64)
    prices = knapsack.first_prices(0)
    blend = Blend(graph, prices, first_power(graph))
    blend.add(shortest, np.zeros(0))
    for round_ in range(_MOST_ROUNDS):
        gains = prices.tangent.gains(graph)
        if round_ < _CAUTIOUS_ROUNDS:
            # Early prices are wild, and a flow through every node is slow to find and of no use.
            least = knapsack.price(gains, 3 * graph.budget)
            prices = prices._replace(per_length=max(prices.per_length, least))
        proven, route = certify(graph, prices, gains, pairs, stop)
        lower_bound = max(lower_bound, proven)
        if route is not None:
            blend.add(route, _usage(graph, route, pairs))
            prices = blend.optimise(lower_bound)
        flow = _flow(graph, blend.routes, blend.shares)
        yield Relaxation.of(graph, lower_bound, flow)

        broken = two_cycles(graph, np.flatnonzero(flow > 0))
        broken = broken[:, flow[broken].sum(axis=0) > 1.01]
        broken = broken[:, ~(broken[0, :, None] == pairs[0]).any(axis=1)]
        if broken.size:
            blend.add_rows(np.stack([_usage(graph, old, broken) for old in blend.routes], axis=1))
            pairs = np.hstack([pairs, broken])
            prices = blend.optimise(lower_bound)
        if route is None or blend.value <= lower_bound * (1 + _TOLERANCE):
            return


class Knapsack:
    """Guesses the price of length, as if each node could be had for its shortest edge."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._entries = np.full(graph.node_count, np.inf)
        inner = graph.outgoing.offsets[1]
        np.minimum.at(self._entries, graph.heads[inner:], graph.lengths[inner:])
        self._entries = np.where(np.isinf(self._entries), 1.0, np.maximum(self._entries, 1e-9))

    def price(self, gains: np.ndarray, length: float) -> float:
        """The gain per length of the best node that no longer fits into `length`."""
        if math.isinf(length):
            return 0.0
        rates = gains / self._entries
        order = np.argsort(-rates)
        fitting = np.searchsorted(np.cumsum(self._entries[order]), max(length, 1.0))
        return max(0.0, float(rates[order[fitting]])) if fitting < len(order) else 0.0

    def first_prices(self, rows: int) -> Prices:
        tangent = first_tangent(self._graph)
        per_length = self.price(tangent.gains(self._graph), self._graph.budget)
        return Prices(tangent, per_length, np.zeros(rows))


def _usage(graph: Graph, route: Route, pairs: np.ndarray) -> np.ndarray:
    leaving = np.full(graph.node_count, -1)
    leaving[graph.tails[route.edges]] = route.edges
    return (leaving[graph.tails[pairs]] == pairs).sum(axis=0)


def _flow(graph: Graph, routes: list[Route], shares: np.ndarray) -> np.ndarray:
    edges = [route.edges for route in routes]
    amounts = np.repeat(shares, [len(some) for some in edges])
    return np.bincount(np.concatenate(edges), amounts, len(graph.tails))
