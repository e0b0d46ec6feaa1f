"""Dual solutions. Any prices prove a bound, so the work is all in finding good ones.

Paths keep two kinds of row: the budget, and limits of 1 on some usage, such as that of a pair of
opposite edges. A relaxation's routes may break them, but are charged for it.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from view_path_planner.solve.graph import Graph, add_views
from view_path_planner.solve.proof.tangent import Tangent, tangent_at

_FIRST_POWER = 4.0  # of the stand-in for the largest eigenvalue
_EXACT_POWER = 1e12
_DAMPING = 0.3


class Prices(NamedTuple):
    """At these, a path costs (length_weight + per_length) * length − gains + tolls."""

    tangent: Tangent
    per_length: float  # at least 0, and 0 without a budget
    tolls: np.ndarray  # per usage, each at least 0

    def bound(self, graph: Graph, cheapest: Any) -> Any:
        """The bound on the true cost of paths that cost at least `cheapest`, which may be many."""
        on_budget = self.per_length * graph.budget if self.per_length else 0.0
        return self.tangent.bound(graph, cheapest - on_budget - self.tolls.sum())

    def toward(self, other: Prices, share: float) -> Prices:
        """A blend with prices that may have more rows."""

        def between(mine: Any, theirs: Any) -> Any:
            return (1 - share) * mine + share * theirs

        tolls = share * other.tolls
        tolls[: len(self.tolls)] += (1 - share) * self.tolls
        tangent = Tangent(*map(between, self.tangent, other.tangent))
        return Prices(tangent, between(self.per_length, other.per_length), tolls)


class Ascent:
    """Keeps the best prices, and damps the swings of those proposed round by round."""

    def __init__(self, bound: float, prices: Prices, free_rounds: int) -> None:
        self.bound, self.best = bound, prices
        self._proven, self._round = -math.inf, -free_rounds

    def record(self, prices: Prices, proven: float) -> None:
        if proven > self._proven:
            self.bound, self.best, self._proven = max(self.bound, float(proven)), prices, proven

    def damped(self, proposed: Prices) -> Prices:
        """Every third round goes undamped, or the blend might never learn where it is wrong."""
        self._round += 1
        if self._round < 0 or self._round % 3 == 0:
            return proposed
        return self.best.toward(proposed, _DAMPING)


class Knapsack:
    """Guesses the price of length, as if each node could be had for its shortest edge."""

    def __init__(self, graph: Graph) -> None:
        entries = np.full(graph.node_count, np.inf)
        inner = graph.tails != graph.start
        np.minimum.at(entries, graph.heads[inner], graph.lengths[inner])
        self._entries = np.where(np.isinf(entries), 1.0, np.maximum(entries, 1e-9))

    def price(self, gains: np.ndarray, length: float) -> float:
        """The gain per length of the best node that no longer fits into `length`."""
        rates = gains / self._entries
        order = np.argsort(-rates)
        fitting = np.searchsorted(np.cumsum(self._entries[order]), max(length, 1.0))
        return max(0.0, float(rates[order[fitting]])) if fitting < len(order) else 0.0


def floor_bound(graph: Graph) -> float:
    """No path is shorter than the shortest, or sees more than all nodes together."""
    tangent = _tangent_of_all_nodes(graph, 1.0, _power(graph, _EXACT_POWER))
    travel = graph.length_weight * graph.to_end[graph.start]
    return float(tangent.bound(graph, travel - np.maximum(tangent.gains(graph), 0).sum()))


def first_prices(graph: Graph, rows: int) -> Prices:
    """Those of spreading the length evenly over all nodes."""
    length = graph.budget if math.isfinite(graph.budget) else graph.to_end[graph.start]
    share = min(1.0, (1 + length) / graph.node_count)
    tangent = _tangent_of_all_nodes(graph, share, first_power(graph))
    per_length = Knapsack(graph).price(tangent.gains(graph), graph.budget)
    return Prices(tangent, per_length, np.zeros(rows))


def first_power(graph: Graph) -> float:
    return _power(graph, _FIRST_POWER)


def _power(graph: Graph, for_eigenvalue: float) -> float:
    return 1.0 if graph.criterion == "trace" else for_eigenvalue


def _tangent_of_all_nodes(graph: Graph, share: float, power: float) -> Tangent:
    gathered = np.zeros_like(graph.prior)
    add_views(gathered, graph.information, np.arange(graph.node_count))
    return tangent_at(graph.prior + share * gathered, graph.criterion, power)
