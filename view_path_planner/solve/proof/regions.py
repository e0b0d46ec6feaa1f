"""One step of branch and bound: bound a region, shrink it, and split it in two.

A region is the set of paths that are, after each step, on one of the nodes allowed there. It is
relaxed to the blends of its walks, and a loop is cut by a toll on the nodes that it passes twice.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.proof.blend import Blend, Route
from view_path_planner.solve.proof.prices import (
    Ascent,
    Prices,
    first_power,
    first_prices,
    floor_bound,
)
from view_path_planner.solve.proof.splitting import Splitter
from view_path_planner.solve.proof.walks import Walks
from view_path_planner.solve.results import OPTIMALITY_GAP
from view_path_planner.solve.stop import Stop

_ROUNDS, _ROUNDS_AT_ROOT = 50, 150
# Split once further rounds could add less than both these shares: of the bound, and of its gap.
_WORTH_OF_BOUND, _WORTH_OF_GAP = 0.1, 0.3
_UNDAMPED_ROUNDS = 5
_BYTES_OF_ROUTES = 8000


@dataclass(frozen=True)
class Region:
    """All but `bound` and `allowed` is where its parent's rounds left off."""

    bound: float
    allowed: np.ndarray  # (steps + 1, N), as packed bits
    prices: Prices
    power: float
    routes: list[tuple[Route, float]]  # with their shares

    def __lt__(self, other: Region) -> bool:
        return self.bound < other.bound

    def bytes(self) -> int:
        arrays = self.allowed, self.prices.tolls, self.prices.tangent.weights
        return sum(array.nbytes for array in arrays) + _BYTES_OF_ROUTES


def longest_of_interest(graph: Graph, cost: float, floor: float) -> float:
    """A feasible path that costs at most `cost` is no longer than this."""
    if not graph.length_weight:
        return min(graph.budget, np.finfo(float).max)
    return (graph.to_end[graph.start] + (cost - floor) / graph.length_weight) * (1 + 1e-9)


def most_steps(graph: Graph, cost: float) -> int:
    """A feasible path that costs at most `cost` has no more edges than this."""
    first, last = graph.tails == graph.start, graph.heads == graph.end
    exits = np.full(graph.node_count, np.inf)
    np.minimum.at(exits, graph.tails[~first & ~last], graph.lengths[~first & ~last])
    length = longest_of_interest(graph, cost, floor_bound(graph)) * (1 + 1e-9)
    between = length - graph.lengths[first].min() - graph.lengths[last].min()
    return 2 + int(np.count_nonzero(np.cumsum(np.sort(exits[np.isfinite(exits)])) <= between))


class Explorer:
    """Holds what all regions of one graph share."""

    def __init__(self, graph: Graph, steps: int, incumbent: Incumbent, stop: Stop) -> None:
        self._graph, self._steps, self._incumbent = graph, steps, incumbent
        self._walks, self._splitter = Walks(graph, steps, stop), Splitter(graph)
        self._floor = floor_bound(graph)

    def cutoff(self) -> float:
        """Paths that cost this much or more are of no interest."""
        return self._incumbent.cost * (1 - OPTIMALITY_GAP / 4)

    def root(self) -> Region:
        graph = self._graph
        everywhere = np.packbits(np.ones((self._steps + 1, graph.node_count), bool), axis=1)
        prices = first_prices(graph, graph.node_count)
        return Region(self._floor, everywhere, prices, first_power(graph), [])

    def explore(self, region: Region) -> list[Region]:
        """Smaller regions, which hold all of its paths that may beat the incumbent."""
        graph = self._graph
        if region.bound >= self.cutoff():
            return []
        allowed = np.unpackbits(region.allowed, axis=1, count=graph.node_count).view(bool)
        allowed = self._within_reach(_without_sure_loops(allowed))
        if not allowed.any():
            return []
        blend = Blend(graph, region.prices, region.power)
        for route, share in region.routes:
            if _fits(route, allowed):
                blend.add(route, self._visits(route), share)
        bound, prices = self._raise_bound(region, allowed, blend)
        if bound >= self.cutoff():
            return []
        self._offer(blend.routes[int(np.argmax(blend.shares))])
        if allowed.sum() == len(allowed):  # its only walk has just been offered
            return []

        bounds = prices.bound(graph, self._walks.cheapest_through(allowed, *self._costs(prices)))
        routes = [pair for pair in zip(blend.routes, blend.shares, strict=True) if pair[1] > 0]
        step, side = self._splitter.split(allowed, blend.routes, blend.shares)
        parts = []
        for half in side, ~side:
            part = bounds < self.cutoff()
            part[step] &= half
            if part[step].any():
                least = max(bound, float(bounds[step, part[step]].min()))
                parts.append(Region(least, np.packbits(part, axis=1), prices, blend.power, routes))
        return parts

    def _raise_bound(
        self, region: Region, allowed: np.ndarray, blend: Blend
    ) -> tuple[float, Prices]:
        """Add walks to the blend while that pays. Returns the bound, and the best prices."""
        ascent = Ascent(region.bound, region.prices, _UNDAMPED_ROUNDS)
        prices = blend.optimise(ascent.bound) if blend.routes else region.prices
        for _ in range(_ROUNDS if region.routes else _ROUNDS_AT_ROOT):
            cheapest, route = self._walks.cheapest(allowed, *self._costs(prices))
            ascent.record(prices, prices.bound(self._graph, cheapest))
            if (gap := self.cutoff() - ascent.bound) <= 0:
                break
            blend.add(route, self._visits(route))
            prices = ascent.damped(blend.optimise(ascent.bound))
            if blend.value - ascent.bound < min(
                _WORTH_OF_BOUND * ascent.bound, _WORTH_OF_GAP * gap
            ):
                break
        return ascent.bound, ascent.best

    def _within_reach(self, allowed: np.ndarray) -> np.ndarray:
        lengths = self._walks.cheapest_through(allowed, 1.0, np.zeros(self._graph.node_count))
        return lengths <= longest_of_interest(self._graph, self._incumbent.cost, self._floor)

    def _costs(self, prices: Prices) -> tuple[float, np.ndarray]:
        per_length = self._graph.length_weight + prices.per_length
        return per_length, prices.tolls - prices.tangent.gains(self._graph)

    def _visits(self, route: Route) -> np.ndarray:
        return np.bincount(route.nodes, minlength=self._graph.node_count)

    def _offer(self, route: Route) -> None:
        if self._visits(route).max() == 1:
            self._incumbent.offer(np.append(self._graph.start, route.nodes))


def _without_sure_loops(allowed: np.ndarray) -> np.ndarray:
    """A node that is the only choice at one step is no choice at any other, except for the end."""
    sure = allowed & (allowed.sum(axis=1) == 1)[:, None]
    sure[:, -1] = False
    return allowed & (sure == sure.sum(axis=0))


def _fits(route: Route, allowed: np.ndarray) -> bool:
    steps = len(route.nodes)
    return bool(allowed[np.arange(1, steps + 1), route.nodes].all() and allowed[steps:, -1].all())
