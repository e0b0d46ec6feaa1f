"""The newest messages of one topic, on their way from the executor to a worker."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from view_path_planner.ros.frames import NoTransformError, NotYetError
from view_path_planner.ros.troubles import Troubles

MOST_WAITING = 3
_RETRY_SECONDS = 0.25
_LONGEST_REST_SECONDS = 0.03


class Inbox:
    """One thread puts, and another has `use(message, seconds waited)` called, newest first.

    A message that lacks its transform is tried again, until a newer one comes.
    """

    def __init__(self, subject: str, use: Callable[[Any, float], None], troubles: Troubles) -> None:
        self._subject, self._use, self._troubles = subject, use, troubles
        self._waiting: deque[tuple[Any, float]] = deque(maxlen=MOST_WAITING)
        self._held: tuple[Any, float] | None = None
        self._gives_way = False
        self._due_at = 0.0

    def put(self, message: Any, supersedes: bool = True) -> None:
        if supersedes:
            self._waiting.clear()
        self._waiting.append((message, time.monotonic()))

    def clear(self) -> None:
        self._waiting.clear()
        self._held = None
        self._troubles.warn(self._subject, None)

    def deliver(self) -> bool:
        """Try one message. Returns whether that was the end of it."""
        now = time.monotonic()
        if self._gives_way if self._held else now >= self._due_at:
            with suppress(IndexError):
                self._held, self._gives_way, self._due_at = self._waiting.pop(), False, now
        if (held := self._held) is None or now < self._due_at:
            return False
        try:
            self._use(held[0], now - held[1])
        except NotYetError:
            # It keeps its turn: where poses lag, the newest cloud would never be ready.
            return False
        except NoTransformError as error:
            self._troubles.report(self._subject, error)
            self._gives_way, self._due_at = True, now + _RETRY_SECONDS
            return False
        except Exception as error:
            self._troubles.report(self._subject, error)
        else:
            self._troubles.warn(self._subject, None)
        # Rest as long as it took, so that a fast stream leaves the planner time to plan.
        ended = time.monotonic()
        self._held, self._due_at = None, ended + min(ended - now, _LONGEST_REST_SECONDS)
        return True
