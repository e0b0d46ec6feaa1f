"""What is wrong with the node's inputs, in words for the status."""

from __future__ import annotations

import math
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from view_path_planner.errors import InputError


class Trouble(NamedTuple):
    text: str
    serious: bool
    """Whether something was refused, rather than assumed."""
    until: float


class Troubles:
    """At most one trouble for each subject, such as "the cloud". Thread-safe."""

    def __init__(self, log_fault: Callable[[str], object]) -> None:
        self._log_fault = log_fault
        self._lock = threading.Lock()
        self._by_subject: dict[str, Trouble] = {}

    def warn(self, subject: str, text: str | None) -> None:
        """None withdraws the subject's trouble."""
        self._set(subject, Trouble(text, True, math.inf) if text else None)

    def note(self, subject: str, text: str | None, seconds: float = math.inf) -> None:
        self._set(subject, Trouble(text, False, time.monotonic() + seconds) if text else None)

    def about(self, subject: str) -> Trouble | None:
        return self._by_subject.get(subject)

    def current(self) -> list[Trouble]:
        now = time.monotonic()
        with self._lock:
            return [trouble for trouble in self._by_subject.values() if trouble.until > now]

    def report(self, subject: str, error: Exception, seconds: float = math.inf) -> None:
        """Any error: the node must outlive its own faults too, since the robot is moving."""
        if isinstance(error, InputError):
            text = f"Cannot use {subject}: {error}."
        else:
            text = f"Internal error in {subject}: {error!r}."
            if (known := self.about(subject)) is None or known.text != text:
                self._log_fault("".join(traceback.format_exception(error)))
        self._set(subject, Trouble(text, True, time.monotonic() + seconds))

    @contextmanager
    def watching(self, subject: str) -> Iterator[None]:
        """Turn an error into the subject's trouble, which the next success withdraws."""
        try:
            yield
        except Exception as error:
            self.report(subject, error)
        else:
            self.warn(subject, None)

    def _set(self, subject: str, trouble: Trouble | None) -> None:
        with self._lock:
            if trouble is None:
                self._by_subject.pop(subject, None)
            else:
                self._by_subject[subject] = trouble
