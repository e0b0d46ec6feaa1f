"""The genetic algorithm of section 4.2 of the paper."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import takewhile

import numpy as np

from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.search.operators import DEPTH_FIRST, LOOP_ERASED, SHORTEST
from view_path_planner.solve.search.workshop import Workshop
from view_path_planner.solve.stop import Stop

POPULATION = 60
_SURVIVORS = 20
_DETOUR = 6.0  # in edges: how much longer than a stretch its random replacement is, on average


class GeneticAlgorithm:
    """A population of paths on the workshop's network.

    Args:
        judge: the cost by which a path is selected; inf for one that is too long.
        refine: local refinement, applied to some of the children.
    """

    def __init__(
        self,
        workshop: Workshop,
        judge: Callable[[np.ndarray], float],
        refine: Callable[[np.ndarray], np.ndarray] = lambda path: path,
    ) -> None:
        self._workshop, self._judge, self._refine = workshop, judge, refine
        self._random = workshop.random
        self.paths: list[np.ndarray] = []  # the best first

    def run(self, seeds: Iterable[np.ndarray], generations: Stop, interrupt: Stop) -> None:
        """`generations` is asked once per generation, `interrupt` once per child."""
        judged = {self._judge(path): path for path in takewhile(lambda _: not interrupt(), seeds)}
        while not generations():
            for _ in range(POPULATION - len(judged)):
                if interrupt():
                    break
                child = self._breed() if self.paths else self._random_path()
                # Keyed by cost, so that copies of one path cannot take over the population.
                if len(child) and (cost := self._judge(child)) < np.inf:
                    judged[cost] = child
            ranking = sorted(judged)
            self.paths = [judged[cost] for cost in ranking]
            judged = {cost: judged[cost] for cost in ranking[:_SURVIVORS]}

    def _random_path(self) -> np.ndarray:
        network, ends = self._workshop.network, self._workshop.ends
        allowance = network.budget
        if allowance == np.inf:
            allowance = network.to_end[0] + self._random.exponential(len(network.to_end) ** 0.5)
        return self._workshop.reconnect(ends[:1], ends[1:], self._random_manner(), allowance)

    def _breed(self) -> np.ndarray:
        child, draw = self._select(), self._random.random()
        if draw < 0.2:
            child = self._workshop.cross(child, self._select())
        elif draw < 0.35:
            child = self._workshop.replace_node(child)
        elif draw < 0.5:
            child = self._reconnect(child, SHORTEST)
        else:
            # Under a budget, a detour needs the length that a shortcut elsewhere sets free.
            if draw < 0.75 and len(shorter := self._reconnect(child, SHORTEST)):
                child = shorter
            child = self._reconnect(child, self._random_manner())
        return self._refine(child) if len(child) and self._random.random() < 0.5 else child

    def _select(self) -> np.ndarray:
        """With a chance in proportion to fitness, which falls linearly with rank."""
        return self.paths[int(len(self.paths) * self._random.random(2).min())]

    def _reconnect(self, path: np.ndarray, manner: int) -> np.ndarray:
        """Replace the stretch between two random cut points."""
        workshop, random = self._workshop, self._random
        span = int(len(path) ** random.random())
        first = int(random.random() * (len(path) - span))
        last = first + span
        stretch = workshop.length(path[first : last + 1])
        spare = workshop.network.budget - workshop.length(path)
        allowance = stretch + min(spare, random.exponential(_DETOUR))
        return workshop.reconnect(path[: first + 1], path[last:], manner, allowance)

    def _random_manner(self) -> int:
        return DEPTH_FIRST if self._random.random() < 0.5 else LOOP_ERASED


def judge_for(best: Incumbent, workshop: Workshop) -> Callable[[np.ndarray], float]:
    """Judges by the smooth cost, and offers each path that sets a record in the true one."""

    def judge(path: np.ndarray) -> float:
        cost, smooth_cost = workshop.costs(path)
        if cost < best.cost * (1 - 1e-9):
            best.offer(path)
        return smooth_cost

    return judge
