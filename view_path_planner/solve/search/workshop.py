"""One thread's working memory, behind methods that take paths and return new ones."""

from __future__ import annotations

import numpy as np

from view_path_planner.solve.search import operators
from view_path_planner.solve.search.anneal import Schedule, anneal
from view_path_planner.solve.search.chance import new_stream
from view_path_planner.solve.search.legs import Legs, walk
from view_path_planner.solve.search.network import Network
from view_path_planner.solve.search.rebuild import Style, rebuild
from view_path_planner.solve.search.repair import repair
from view_path_planner.solve.search.route import new_route
from view_path_planner.solve.search.sketch import lone_gains, sketch
from view_path_planner.solve.search.tally import new_tally
from view_path_planner.solve.search.tiles import Tiles
from view_path_planner.solve.search.ways import new_scratch


class Workshop:
    """An operator that finds nothing returns an empty path."""

    def __init__(
        self, network: Network, tiles: Tiles, criterion: str, random: np.random.Generator
    ) -> None:
        self.network, self.random = network, random
        self.node_count = len(network.to_end)
        self.ends = np.array([0, self.node_count - 1])
        self._tally, self._route = new_tally(tiles, criterion), new_route(self.node_count)
        self._scratch, self._stream = new_scratch(network), new_stream(random)
        self._child = np.zeros(self.node_count, np.int64)

    def length(self, path: np.ndarray) -> float:
        return operators.measure(self.network.outgoing, path)

    def spreads(self, nodes: np.ndarray) -> tuple[float, float]:
        """The criterion of some views, and a smooth stand-in for it."""
        return operators.evaluate(self._tally, nodes)

    def costs(self, path: np.ndarray) -> tuple[float, float]:
        """The cost of a path, and a smooth stand-in for it. Both are inf beyond the budget."""
        length = self.length(path)
        if length > self.network.budget:
            return np.inf, np.inf
        spread, smooth = self.spreads(path)
        toll = self.network.length_weight * length
        return spread + toll, smooth + toll

    def lone_gains(self) -> np.ndarray:
        gains = np.empty(self.node_count)
        lone_gains(self._tally, gains)
        return gains

    def repair(self, hints: np.ndarray, leeway: float = 1.0) -> np.ndarray:
        """A path along `hints`, at most `leeway` times as long as the budget."""
        network = self.network._replace(budget=leeway * self.network.budget)
        return self._take(repair(network, self._scratch, hints, self._child))

    def reconnect(
        self, before: np.ndarray, after: np.ndarray, manner: int, allowance: float
    ) -> np.ndarray:
        tools = self.network, self._scratch, self._stream
        size = operators.reconnect(*tools, before, after, manner, allowance, self._child)
        return self._take(size)

    def replace_node(self, path: np.ndarray) -> np.ndarray:
        tools = self.network.outgoing, self._route, self._stream
        return self._take(operators.replace_node(*tools, path, self._child))

    def cross(self, mother: np.ndarray, father: np.ndarray) -> np.ndarray:
        size = operators.cross(self.node_count, self._stream, mother, father, self._child)
        return self._take(size)

    def refine(self, path: np.ndarray) -> np.ndarray:
        order = 1 + self.random.permutation(len(path) - 2)
        tools = self.network, self._tally, self._route
        return self._take(operators.refine(*tools, path, order, self._child))

    def sketch(self, legs: Legs, leeway: float, moves: int) -> np.ndarray:
        """Hints for `repair`, at most `leeway` times as long as the budget."""
        budget, weight = leeway * self.network.budget, self.network.length_weight
        return walk(legs, sketch(legs, self._tally, self._stream, budget, weight, moves))

    def rebuild(self, before: np.ndarray, after: np.ndarray, style: Style) -> np.ndarray:
        tools = self.network, self._tally, self._scratch, self._stream
        return self._take(rebuild(*tools, before, after, style, self._child))

    def anneal(self, path: np.ndarray, schedule: Schedule) -> tuple[np.ndarray, float]:
        """The best feasible path on the way, and the last price of length."""
        tools = self.network, self._tally, self._route, self._stream
        size, price = anneal(*tools, path, schedule, self._child)
        return self._take(size), price

    def _take(self, size: int) -> np.ndarray:
        return self._child[:size].copy()
