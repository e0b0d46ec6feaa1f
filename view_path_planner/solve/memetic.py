"""The search of `auto`: a genetic algorithm whose children are annealed before they compete."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.search.anneal import Schedule
from view_path_planner.solve.search.rebuild import Style
from view_path_planner.solve.search.workshop import Workshop
from view_path_planner.solve.stop import Stop

P = dict(
    found=0.2,
    last=0.9,
    moves=150,
    hot=1.0,
    cold=0.1,
    cool=15,
    focus=0.7,
    soft=2.0,
    rate=1.1,
    cross=0.2,
    reheat=0.15,
    attraction=2.0,
    cand=30,
    over=2.0,
    span=0.7,
    least=2,
    sharp=4,
    rsharp=1,
    fmoves=1.0,
)


class Member(NamedTuple):
    cost: float
    path: np.ndarray
    price: float


class Population:
    def __init__(self, best: Incumbent, seeds: Sequence[np.ndarray]) -> None:
        self._best, self._lock = best, threading.Lock()
        self.waiting = list(seeds)
        self.members: list[Member] = []
        self.founders = 0
        self.idle = 0
        self.stats: dict = {}

    def evolve(self, workshop: Workshop, stop: Stop) -> None:
        while not stop():
            share, random = stop.share_used(), workshop.random
            parent = None
            with self._lock:
                seed = self.waiting.pop(0) if self.waiting else None
                members = list(self.members)
            if seed is not None:
                kind, child = "seed", _polish(workshop, seed, None, (0.0, 1.0), 1.0)
            elif share < P["found"] or not members:
                ends = np.array([0, workshop.node_count - 1])
                kind, child = "found", _rebuilt(workshop, ends, 0, 1, None)
            else:
                parent = members[random.integers(len(members))]
                path, draw = parent.path, random.random()
                if draw < P["cross"] and len(members) > 1:
                    other = members[random.integers(len(members))].path
                    kind, child = "cross", _crossed(workshop, parent, other)
                elif draw > 1 - P["reheat"]:
                    kind, child = "reheat", _polish(workshop, path, parent.price, (0.0, 1.0), 1.0)
                else:
                    span = min(
                        len(path) - 1,
                        max(1, round(len(path) * _log_uniform(random, 0.08, P["span"]))),
                    )
                    first = int(random.integers(-span // 2, len(path) - span // 2))
                    first, last = max(0, first), min(len(path) - 1, first + span)
                    first = min(first, len(path) - 2)
                    kind, child = (
                        "rebuild",
                        _rebuilt(workshop, path, first, max(last, first + 1), parent.price),
                    )
            self.idle += 1
            stat = self.stats.setdefault(kind, [0, 0, 0.0])
            stat[0] += 1
            if child is None:
                continue
            if child.cost < self._best.cost * (1 - 1e-9):
                self._best.offer(child.path)
                self.idle = 0
            with self._lock:
                members = self.members
                if any(abs(member.cost - child.cost) < 1e-9 * child.cost for member in members):
                    continue
                if parent is None:
                    self.founders += 1
                elif child.cost < parent.cost:
                    stat[1] += 1
                    stat[2] += math.log(parent.cost / child.cost)
                    members = [member for member in members if member is not parent]
                else:
                    continue
                left = 1 - min(1, max(0, (share - P["found"]) / (P["last"] - P["found"])))
                room = round(P["least"] * (self.founders / P["least"]) ** left)
                self.members = sorted([*members, child], key=lambda member: member.cost)[:room]


def _log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return low * (high / low) ** random.random()


def _crossed(workshop: Workshop, parent: Member, other: np.ndarray) -> Member | None:
    return _polish(workshop, workshop.cross(parent.path, other), parent.price, (0.0, 1.0), 1.0)


def _rebuilt(
    workshop: Workshop, path: np.ndarray, first: int, last: int, price: float | None
) -> Member | None:
    network, random = workshop.network, workshop.random
    before, after = path[: first + 1], path[last:]
    if network.budget < np.inf:
        allowance = network.budget - workshop.length(before) - workshop.length(after)
        allowance += 0 if price is None else random.exponential(P["over"])
    else:
        stretch = network.to_end[0] if price is None else workshop.length(path[first : last + 1])
        allowance = stretch + _log_uniform(
            random, 1, workshop.node_count ** (1 if price is None else 0.5)
        )
    allowance = min(allowance, network.to_end[0] + 2.0 * workshop.node_count)
    style = Style(
        allowance=allowance,
        leg=max(2.0, allowance * _log_uniform(random, 0.15, 0.7)),
        candidates=int(_log_uniform(random, 2, P["cand"] * 3)),
        thrift=random.random(),
        attraction=random.random() * P["attraction"] * 2,
        sharpness=P["rsharp"],
    )
    child = workshop.rebuild(before, after, style)
    if not len(child):
        return None
    focus = max(0, first - 2) / len(child), min(1.0, (len(child) - len(after) + 2) / len(child))
    return _polish(workshop, child, price, focus, P["fmoves"] if price is None else 1.0)


def _polish(
    workshop: Workshop,
    path: np.ndarray,
    price: float | None,
    focus: tuple[float, float],
    effort: float,
) -> Member | None:
    random, size = workshop.random, len(path)
    temperature = _log_uniform(random, P["cold"], P["hot"]) / size
    schedule = Schedule(
        moves=int(
            min(40000, effort * P["moves"] * (size + 5) * (0.3 + 0.7 * (focus[1] - focus[0])))
        ),
        first_temperature=temperature,
        last_temperature=temperature / P["cool"],
        price=1 / size if price is None else min(max(price, 1e-3 / size), 30 / size),
        sharpness=P["sharp"],
        focus_begin=focus[0],
        focus_end=focus[1],
        focus=P["focus"],
        softness=P["soft"],
        rate=P["rate"],
    )
    path, cost, price = workshop.anneal(path, schedule)
    return Member(cost, path, price) if len(path) else None
