"""The paper's relaxation, P3 or P4, by cutting planes on its dual.

Each round finds the flow that is cheapest at the current prices. That proves a bound, and gives a
route whose blend with the earlier ones sets the next prices.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.assignment import cheapest_flow
from view_path_planner.solve.proof.blend import Blend, Route
from view_path_planner.solve.proof.prices import (
    Ascent,
    Knapsack,
    Prices,
    first_power,
    first_prices,
    floor_bound,
)
from view_path_planner.solve.stop import Stop

_TOLERANCE = 0.005
_PATIENCE = 100  # rounds
_WILD_ROUNDS = 10  # while the blend has few routes, its prices are far off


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
    route = None if edges is None else Route.along(graph, edges)
    return float(prices.bound(graph, cheapest)), route


def cutting_planes(graph: Graph, stop: Stop) -> Iterator[Relaxation]:
    """Ever better solutions, one a round, until the bound is within 0.5% of the best or stalls."""
    shortest, floor = Route.along(graph, graph.edges_of(graph.shortest_path())), floor_bound(graph)
    yield Relaxation.of(graph, floor, _flow(graph, [shortest], np.ones(1)))

    knapsack, pairs, prices = Knapsack(graph), np.zeros((2, 0), np.int64), first_prices(graph, 0)
    ascent, blend = Ascent(floor, prices, _WILD_ROUNDS), Blend(graph, prices, first_power(graph))
    blend.add(shortest, np.zeros(0))
    gaps: list[float] = []
    while not _finished(gaps):
        gains = prices.tangent.gains(graph)
        if len(gaps) < _WILD_ROUNDS:
            # A flow through nearly every node is slow to find, and of no use.
            least = knapsack.price(gains, 3 * graph.budget)
            prices = prices._replace(per_length=max(prices.per_length, least))
        proven, route = certify(graph, prices, gains, pairs, stop)
        ascent.record(prices, proven)
        if route is not None:
            blend.add(route, _usage(graph, route, pairs))
            prices = blend.optimise(ascent.bound)
        flow = _flow(graph, blend.routes, blend.shares)
        yield Relaxation.of(graph, ascent.bound, flow)

        if (broken := _new_two_cycles(graph, flow, pairs)).size:
            blend.add_rows(np.stack([_usage(graph, old, broken) for old in blend.routes], axis=1))
            pairs, prices = np.hstack([pairs, broken]), blend.optimise(ascent.bound)
        prices = ascent.damped(prices)
        gaps.append(blend.value / ascent.bound - 1)


def _finished(gaps: list[float]) -> bool:
    """Whether the gap between the blend and the bound is closed, or has almost stopped closing."""
    recent, earlier = gaps[-_PATIENCE:], gaps[:-_PATIENCE]
    stalled = bool(earlier) and not min(recent) < 0.9 * min(earlier)
    return stalled or (bool(gaps) and gaps[-1] <= _TOLERANCE)


def _new_two_cycles(graph: Graph, flow: np.ndarray, known: np.ndarray) -> np.ndarray:
    pairs = two_cycles(graph, np.flatnonzero(flow > 0))
    pairs = pairs[:, flow[pairs].sum(axis=0) > 1.01]
    return pairs[:, ~(pairs[0, :, None] == known[0]).any(axis=1)]


def _usage(graph: Graph, route: Route, pairs: np.ndarray) -> np.ndarray:
    leaving = np.full(graph.node_count, -1)
    leaving[graph.tails[route.edges]] = route.edges
    return (leaving[graph.tails[pairs]] == pairs).sum(axis=0)


def _flow(graph: Graph, routes: list[Route], shares: np.ndarray) -> np.ndarray:
    edges = [route.edges for route in routes]
    amounts = np.repeat(shares, [len(some) for some in edges])
    return np.bincount(np.concatenate(edges), amounts, len(graph.tails))
