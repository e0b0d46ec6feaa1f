"""The population of `auto`, which any number of threads may evolve at once.

An epoch first founds unrelated paths. Then children replace the parents that they beat, while the
worst members are dropped, until the best two get all the work. Each epoch is longer than the last,
so that a good path comes early and a long time limit is still put to use.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Iterable

import numpy as np

from view_path_planner.solve.breeding import Breeder, Member
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.stop import Stop

_FIRST_EPOCH, _LONGEST_EPOCH, _GROWTH = 600, 50_000, 3  # in rounds
_FOUNDED, _WINNER_RETURNS, _NARROWEST = 0.27, 0.6, 0.9  # shares of an epoch
_FINALISTS = 2


class Population:
    def __init__(self, best: Incumbent, seeds: Iterable[np.ndarray]) -> None:
        self._best, self._lock = best, threading.Lock()
        self._seeds = list(seeds)
        self._members: list[Member] = []  # the best first
        self._winners: list[Member] = []  # of the last epoch; kept apart lest they take over
        self._founders = self._rounds = 0
        self._epoch_rounds, self._epoch_began = _FIRST_EPOCH, 0.0

    def sow(self, path: np.ndarray) -> None:
        """Have a feasible path annealed and admitted next."""
        with self._lock:
            self._seeds.append(path)

    def evolve(self, breeder: Breeder, stop: Stop) -> None:
        while not stop():
            self.take_turn(breeder, stop.share_used())

    def take_turn(self, breeder: Breeder, share_used: float) -> None:
        """One round, which makes one path. `share_used`, of the whole run, sets the pace."""
        with self._lock:
            progress = self._advance(share_used)
            seed = self._seeds.pop(0) if self._seeds else None
            members = self._members
        parent = None
        if seed is not None:
            child = breeder.adopt(seed)
        elif not members:
            child = breeder.first_founder()
        elif progress < _FOUNDED:
            child = breeder.founder()
        else:
            order = breeder.random.permutation(len(members))
            parent = members[order[0]]
            child = breeder.child(parent, members[order[-1]])
        if child is not None:
            self._admit(child, parent, progress)

    def _advance(self, share_used: float) -> float:
        """Count a round. Returns how far the epoch is, by its rounds or by the end of the run."""
        self._rounds += 1
        if self._rounds > self._epoch_rounds:
            self._winners, self._members = self._members[:1] or self._winners, []
            self._founders, self._rounds, self._epoch_began = 0, 0, min(share_used, 1 - 1e-9)
            self._epoch_rounds = min(_GROWTH * self._epoch_rounds, _LONGEST_EPOCH)
        hurry = (share_used - self._epoch_began) / (1 - self._epoch_began)
        progress = max(self._rounds / self._epoch_rounds, hurry)
        if progress > _WINNER_RETURNS and self._winners:
            self._members, self._winners = _ranked(self._members + self._winners), []
        return progress

    def _admit(self, child: Member, parent: Member | None, progress: float) -> None:
        if child.cost < self._best.cost * (1 - 1e-9):
            self._best.offer(child.path)
        if parent is not None and child.rank >= parent.rank:
            return
        with self._lock:
            if any(math.isclose(member.rank, child.rank) for member in self._members):
                return
            self._founders += parent is None
            narrowed = min(1.0, max(0.0, (progress - _FOUNDED) / (_NARROWEST - _FOUNDED)))
            room = round(max(1, self._founders) ** (1 - narrowed) * _FINALISTS**narrowed)
            others = [member for member in self._members if member is not parent]
            self._members = _ranked([*others, child])[:room]


def _ranked(members: list[Member]) -> list[Member]:
    return sorted(members, key=lambda member: member.rank)
