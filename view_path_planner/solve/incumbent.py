"""The best path and the best bound of a run, shared by its threads."""

from __future__ import annotations

import threading

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.results import OPTIMALITY_GAP, Solution
from view_path_planner.solve.stop import Deadline


class Incumbent:
    """Starts with the shortest path, so there is always an answer. All is in the graph's units."""

    def __init__(self, graph: Graph, clock: Deadline) -> None:
        self._graph, self._clock = graph, clock
        self._lock = threading.Lock()
        self.path = graph.shortest_path()
        self.cost = graph.cost(self.path)
        self.lower_bound: float | None = None
        self.flow: np.ndarray | None = None
        self._history = [(clock.elapsed(), self.cost * graph.cost_unit)]

    def offer(self, path: np.ndarray) -> None:
        """Keep a simple path from start to end, if it is within the budget and the best so far."""
        length = self._graph.length(path)
        if length > self._graph.budget:
            return
        cost = self._graph.cost(path)
        with self._lock:
            if cost == self.cost and length < self._graph.length(self.path):
                self.path = path.copy()
            elif cost < self.cost:
                self.path, self.cost = path.copy(), cost
                self._history.append((self._clock.elapsed(), cost * self._graph.cost_unit))

    def impose(self, path: np.ndarray) -> None:
        """Take a feasible path even if it costs more, for a method with an objective of its own."""
        with self._lock:
            self.cost, self._history = np.inf, []
        self.offer(path)

    def raise_bound(self, lower_bound: float, flow: np.ndarray | None = None) -> None:
        """Keep a proven bound if it is the best so far, and the newest flow (E,) in any case."""
        with self._lock:
            self.lower_bound = max(lower_bound, self.lower_bound or 0.0)
            if flow is not None:
                self.flow = flow

    def proven(self) -> bool:
        """Whether the path is known to be optimal."""
        return self.cost <= (self.lower_bound or 0.0) * (1 + OPTIMALITY_GAP / 2)

    def solution(self) -> Solution:
        """In the problem's numbers and units."""
        graph = self._graph
        with self._lock:
            path, cost, bound, flow = self.path, self.cost, self.lower_bound, self.flow
            history = list(self._history)
        rows = graph.problem_edges[graph.edges_of(path)]
        return Solution(
            nodes=graph.problem_path(path),
            cost=cost * graph.cost_unit,
            length=float(graph.problem.lengths[rows[rows >= 0]].sum()),
            lower_bound=None if bound is None else min(bound, cost) * graph.cost_unit,
            flow=None if flow is None else graph.problem_flow(flow),
            history=history,
            seconds=self._clock.elapsed(),
        )
