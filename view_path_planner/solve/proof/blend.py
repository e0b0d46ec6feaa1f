"""The best blend of the routes found so far, and the prices that it sets for finding the next."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.solve.graph import Graph, add_views
from view_path_planner.solve.proof.newton import Columns, Point, Smoothing, descend
from view_path_planner.solve.proof.prices import Prices
from view_path_planner.solve.proof.tangent import Spectrum

_CAPACITY = 96
_IDLE_ROUNDS = 3  # that a route without a share is kept for
_STIFFNESS = 0.1  # of the rows, as a share of the criterion
_BUDGET_ROW_SCALE = 10  # twice the budget is as bad as this much excess usage
_HIGHEST_POWER = 1e7  # of the stand-in for the largest eigenvalue
_PRECISION = 0.02  # to which the shares are optimised, as a share of the gap
_BLUR = 0.5  # the share of the gap that may be due to the stand-in


class Route(NamedTuple):
    """A path, or something like one that a relaxation allows."""

    edges: np.ndarray
    nodes: np.ndarray  # the head of each edge
    length: float

    @classmethod
    def along(cls, graph: Graph, edges: np.ndarray) -> Route:
        return cls(edges, graph.heads[edges], float(graph.lengths[edges].sum()))


class Blend:
    """Routes, with shares that sum to 1.

    Nothing here has to be exact: it only proposes prices, and any prices give a valid bound.

    Attributes:
        power: of the norm that stands in for the criterion; it rises as the gap closes.
        value: about the least cost of a blend that keeps the rows; no bound can be higher.
    """

    def __init__(self, graph: Graph, prices: Prices, power: float) -> None:
        self._graph = graph
        self.routes: list[Route] = []
        self.power, self.value = power, math.inf
        self._spread = prices.tangent.root
        self._row_scale = _BUDGET_ROW_SCALE / max(1.0, graph.budget)  # 0 without a budget
        on_budget = prices.per_length / self._row_scale if self._row_scale else 0.0
        self._multipliers = np.append(on_budget, prices.tolls)
        self._shares, self._idle = np.zeros((2, _CAPACITY))
        landmarks = len(graph.prior)
        self._columns = Columns(
            np.empty((landmarks, 6, _CAPACITY)),
            np.empty((len(self._multipliers), _CAPACITY)),
            np.empty(_CAPACITY),
        )
        self._total, self._spectrum = np.empty((landmarks, 6)), Spectrum.empty(landmarks)

    @property
    def shares(self) -> np.ndarray:
        return self._shares[: len(self.routes)]

    def add(self, route: Route, usage: np.ndarray, share: float = 0.0) -> None:
        graph, (totals, excess, travel) = self._graph, self._columns
        if len(self.routes) == _CAPACITY:
            self._drop(int(np.argmin(self._shares)))
        slot, total = len(self.routes), graph.prior.copy()
        add_views(total, graph.information, route.nodes)
        totals[:, :, slot] = total
        excess[0, slot] = self._row_scale * (route.length - graph.budget) if self._row_scale else 0
        excess[1:, slot] = usage - 1
        travel[slot] = graph.length_weight * route.length
        self._shares[slot], self._idle[slot] = share, 0
        self.routes.append(route)

    def add_rows(self, usage: np.ndarray) -> None:
        """New limits, from each route's usage of them, (rows, routes)."""
        rows = np.zeros((len(usage), _CAPACITY))
        rows[:, : len(self.routes)] = usage - 1
        self._columns = self._columns._replace(excess=np.vstack([self._columns.excess, rows]))
        self._multipliers = np.append(self._multipliers, np.zeros(len(rows)))

    def optimise(self, lower_bound: float) -> Prices:
        """Improve the shares, as finely as the gap to `lower_bound` is worth; update the prices."""
        shares = self.shares
        if not shares.any():
            shares[0] = 1.0
        shares /= shares.sum()
        scale = min(self._spread, lower_bound)
        gap = min(scale, max(self.value - lower_bound, 1e-9 * scale))
        point = Point(self._total, self._spectrum, *np.empty((2, len(self._multipliers))))
        smoothing = Smoothing(self.power, _STIFFNESS * scale, self._multipliers)
        norm = descend(self._columns, shares, smoothing, point, _PRECISION * gap)
        tangent = self._spectrum.tangent(self._graph.criterion)

        self._multipliers = point.multipliers
        self._spread = norm if self.power == 1 else 1 / float(self._spectrum.values.min())
        # Twice, since the multipliers of rows that are still broken have yet to grow.
        overrun = 2 * point.multipliers @ np.maximum(point.excess, 0)
        self.value = float(self._spread + shares @ self._columns.travel[: len(shares)] + overrun)
        lost_by_smoothing = self._spread - tangent.root**2 / norm
        if self.power > 1 and lost_by_smoothing > _BLUR * gap:
            self.power = min(_HIGHEST_POWER, 1.5 * self.power)
        self._forget_idle_routes()
        return Prices(tangent, float(point.multipliers[0]) * self._row_scale, point.multipliers[1:])

    def _forget_idle_routes(self) -> None:
        idle = self._idle[: len(self.routes)]
        idle += 1
        idle[self.shares > 0] = 0
        for slot in np.flatnonzero(idle > _IDLE_ROUNDS)[::-1]:
            self._drop(slot)

    def _drop(self, slot: int) -> None:
        last = len(self.routes) - 1
        for array in (*self._columns, self._shares, self._idle):
            array[..., slot] = array[..., last]
        self.routes[slot] = self.routes[last]
        self.routes.pop()
