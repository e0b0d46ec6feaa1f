"""Stopping rules: a loop asks its rule, once per round, whether to end. `a | b` combines two."""

from __future__ import annotations

import math
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable


class Stop(ABC):
    @abstractmethod
    def __call__(self) -> bool:
        """Whether to stop now."""

    def seconds_left(self) -> float:
        """For work that cannot ask often, and needs a time limit of its own."""
        return math.inf

    def share_used(self) -> float:
        """From 0 to 1, for work that paces itself."""
        return 0.0

    def __or__(self, other: Stop) -> Stop:
        return _Either(self, other)


class Deadline(Stop):
    """Stops `seconds` after it was made, or never for None. It is also the clock of a run."""

    def __init__(self, seconds: float | None) -> None:
        self._started = time.perf_counter()
        self._seconds = math.inf if seconds is None else seconds

    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    def seconds_left(self) -> float:
        return max(0.0, self._seconds - self.elapsed())

    def share_used(self) -> float:
        return min(1.0, self.elapsed() / self._seconds) if self._seconds > 0 else 1.0

    def __call__(self) -> bool:
        return self.elapsed() >= self._seconds


class Count(Stop):
    """Lets `rounds` rounds pass."""

    def __init__(self, rounds: int) -> None:
        self._rounds, self._asked = rounds, 0

    def share_used(self) -> float:
        return min(1.0, self._asked / (self._rounds + 1))

    def __call__(self) -> bool:
        self._asked += 1
        return self._asked > self._rounds


class Stagnation(Stop):
    """Stops when `cost()` has not fallen for `rounds` rounds."""

    def __init__(self, cost: Callable[[], float], rounds: int) -> None:
        self._cost, self._rounds = cost, rounds
        self._best, self._idle = math.inf, 0

    def __call__(self) -> bool:
        cost = self._cost()
        self._idle = 0 if cost < self._best else self._idle + 1
        self._best = min(self._best, cost)
        return self._idle >= self._rounds


class Cancelled(Stop):
    """Stops once `event` is set, or never for None."""

    def __init__(self, event: threading.Event | None) -> None:
        self._event = event

    def __call__(self) -> bool:
        return self._event is not None and self._event.is_set()


class When(Stop):
    """Stops while `condition()` holds."""

    def __init__(self, condition: Callable[[], bool]) -> None:
        self._condition = condition

    def __call__(self) -> bool:
        return self._condition()


class _Either(Stop):
    def __init__(self, first: Stop, second: Stop) -> None:
        self._first, self._second = first, second

    def __call__(self) -> bool:
        return self._first() or self._second()

    def seconds_left(self) -> float:
        return min(self._first.seconds_left(), self._second.seconds_left())

    def share_used(self) -> float:
        return max(self._first.share_used(), self._second.share_used())
