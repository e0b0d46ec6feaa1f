"""How `auto` makes a new path: one large move, then annealing."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.solve.run import Run
from view_path_planner.solve.search.anneal import Schedule
from view_path_planner.solve.search.legs import Legs, join
from view_path_planner.solve.search.rebuild import Style
from view_path_planner.solve.search.tally import TIE_BREAK
from view_path_planner.solve.shortest import shortest_tree

# One node is worth about 1 / size of the cost, so temperatures and prices are given in that unit.
_FIRST_TEMPERATURES = 0.07, 0.6
_LAST_TEMPERATURE = 0.005
_PRICES = 1e-3, 30.0
_MOVES_PER_NODE = 180
_MOST_MOVES = 40_000  # a few milliseconds, so that deadlines are kept
_HOPELESS = 1.15  # times the parent's cost

_SKETCHED = 0.75  # the share of founders
_WAYPOINTS = 28
_SKETCHES_PER_LEGS = 8
_SKETCH_MOVES = 400
_CROSSED, _REHEATED = 0.35, 0.2  # shares of the children
_CROSSINGS = 8
_WINDOW = 10, 40  # nodes
_LONGEST_REBUILD = 0.7  # the share of a path


class Member(NamedTuple):
    path: np.ndarray
    cost: float
    rank: float  # the cost, with ties broken by its smooth stand-in
    price: float  # of length, as annealing left it


class Breeder:
    """Works on one thread. A method returns None if annealing finds no path within the budget."""

    def __init__(self, run: Run) -> None:
        self._run, self._workshop = run, run.workshop()
        self.random = self._workshop.random
        self._legs: Legs | None = None
        self._sketches = 0

    def adopt(self, path: np.ndarray) -> Member | None:
        """From a path that is good already."""
        return self._polish(path, None, heat=0.5)

    def first_founder(self) -> Member | None:
        """Quickly, and without fail."""
        path = self._built()
        return self._polish(path, None) or self.adopt(self._workshop.repair(path))

    def founder(self) -> Member | None:
        path = self._sketched() if self.random.random() < _SKETCHED else self._built()
        return self._polish(path, None)

    def child(self, parent: Member, mate: Member) -> Member | None:
        draw = self.random.random()
        if draw < _CROSSED and len(crossed := self._crossed(parent, mate)):
            return self._polish(crossed, parent, heat=0.5)
        size = len(parent.path)
        if self.random.random() < _REHEATED / (1 - _CROSSED):
            first, last = self._stretch(size, *_WINDOW)
            return self._polish(parent.path, parent, 2.0, (first, last), patient=True)
        first, last = self._stretch(size, 4, _LONGEST_REBUILD * size)
        path = self._rebuilt(parent.path, first, last)
        return self._polish(path, parent, focus=(first - 2, len(path) - size + last + 2))

    def _built(self) -> np.ndarray:
        network, ends = self._workshop.network, self._workshop.ends
        count = self._workshop.node_count
        spare = self._log_uniform(1, count) if network.length_weight else 2 * count
        allowance = min(network.budget, network.to_end[0] + spare)
        return self._workshop.rebuild(ends[:1], ends[1:], self._style(allowance))

    def _rebuilt(self, path: np.ndarray, first: int, last: int) -> np.ndarray:
        """With a new stretch between two places. Annealing must save any excess elsewhere."""
        workshop, count = self._workshop, self._workshop.node_count
        if workshop.network.length_weight:
            spare = self._log_uniform(1, count**0.5)
        else:
            unused = min(workshop.network.budget - workshop.length(path), 2 * count)
            spare = unused + self.random.exponential(2.0)
        style = self._style(workshop.length(path[first : last + 1]) + spare)
        return workshop.rebuild(path[: first + 1], path[last:], style)

    def _style(self, allowance: float) -> Style:
        return Style(
            allowance=allowance,
            leg=max(2.0, allowance * self._log_uniform(0.15, 0.7)),
            candidates=int(self._log_uniform(2, 90)),
            thrift=self.random.random(),
            attraction=4 * self.random.random(),
        )

    def _sketched(self) -> np.ndarray:
        if self._legs is None or self._sketches % _SKETCHES_PER_LEGS == 0:
            self._legs = self._draw_legs()
        self._sketches += 1
        # Annealing cuts the corners at the waypoints, so a sketch may be a little too long.
        leeway = self.random.uniform(1.0, 1.2)
        hints = self._workshop.sketch(self._legs, leeway, _SKETCH_MOVES)
        return self._workshop.repair(hints, 1.1 * leeway)

    def _draw_legs(self) -> Legs:
        """Between waypoints that lie apart and see much, along views that see much."""
        graph, gains = self._run.graph, self._workshop.lone_gains()
        gains /= gains.mean() or 1.0
        stretch = 1 + self.random.uniform(0.3, 2.3) / (1 + gains)
        links = graph.outgoing._replace(lengths=graph.lengths * stretch[graph.heads])
        waypoints, trees, apart = [graph.start], [], np.full(graph.node_count, 1e3)
        while True:
            distances, tree = shortest_tree(links, waypoints[-1])
            trees.append(tree)
            # A free start is next to every node, which says nothing about where they lie.
            if len(trees) > 1 or distances.max() > 0:
                apart = np.minimum(apart, distances)
            chances = np.cumsum((apart**4 * (gains + 0.1))[1:-1])
            if len(trees) == _WAYPOINTS or not chances.any() or self._run.stop():
                return join(graph.outgoing, [*waypoints, graph.end], trees)
            waypoints.append(1 + int(np.searchsorted(chances, chances[-1] * self.random.random())))

    def _crossed(self, parent: Member, mate: Member) -> np.ndarray:
        """The most promising of several crossings that differ from both parents, or none."""
        workshop, weight = self._workshop, self._workshop.network.length_weight
        best, least = parent.path[:0], math.inf
        known = {parent.path.tobytes(), mate.path.tobytes()}
        for _ in range(_CROSSINGS if mate is not parent else 0):
            path = workshop.cross(parent.path, mate.path)
            if path.tobytes() not in known:
                known.add(path.tobytes())
                length, smooth = workshop.length(path), workshop.spreads(path)[1]
                toll = 0.0 if weight else parent.price * length
                if (value := math.log(smooth + weight * length) + toll) < least:
                    best, least = path, value
        return best

    def _polish(
        self,
        path: np.ndarray,
        parent: Member | None,
        heat: float = 1.0,
        focus: tuple[int, int] | None = None,
        patient: bool = False,
    ) -> Member | None:
        """Anneal, most of all between the two places of `focus`."""
        if (size := len(path)) == 0:
            return None
        first, last = focus or (0, size)
        begin, end = max(0.0, first / (size - 1)), min(1.0, last / (size - 1))
        moves = _MOVES_PER_NODE * (size + 5) * (0.15 + 0.85 * (end - begin))
        price = 1.0 if parent is None else min(max(parent.price * size, _PRICES[0]), _PRICES[1])
        schedule = Schedule(
            moves=min(int(moves), _MOST_MOVES),
            first_temperature=heat * self._log_uniform(*_FIRST_TEMPERATURES) / size,
            last_temperature=_LAST_TEMPERATURE / size,
            price=price / size,
            focus_begin=begin,
            focus_end=end,
            hopeless=math.inf if patient or parent is None else _HOPELESS * parent.cost,
        )
        path, price = self._workshop.anneal(path, schedule)
        if len(path) == 0:
            return None
        cost, smooth = self._workshop.costs(path)
        return Member(path, cost, cost + TIE_BREAK * smooth, price)

    def _stretch(self, size: int, least: float, most: float) -> tuple[int, int]:
        """Two random places of a path. The stretch may be cut off, so that the ends get a turn."""
        span = max(1, round(self._log_uniform(least, most)))
        first = int(self.random.integers(size - 1)) - span // 2
        return max(0, first), min(size - 1, first + span)

    def _log_uniform(self, low: float, high: float) -> float:
        return low * (high / low) ** self.random.random()
