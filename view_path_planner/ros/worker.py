"""Work that must not hold up the executor."""

from __future__ import annotations

import threading
from collections.abc import Callable

from view_path_planner.ros.troubles import Troubles

_PAUSE_AFTER_FAULT = 1.0


class Worker:
    """A thread that calls `work` whenever it is woken, and at least once every `period` seconds."""

    def __init__(
        self, name: str, work: Callable[[], None], period: float, troubles: Troubles
    ) -> None:
        self._work, self._period, self._troubles = work, period, troubles
        self._woken, self._stopped = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def stop(self, patience: float = 1.0) -> None:
        """Let the present call end, but wait no longer than `patience` seconds for it."""
        self._stopped.set()
        self.wake()
        self._thread.join(patience)

    def _run(self) -> None:
        while not self._stopped.is_set():
            with self._troubles.watching(self._thread.name):
                self._work()
            if self._troubles.about(self._thread.name):
                self._stopped.wait(_PAUSE_AFTER_FAULT)
            self._woken.wait(self._period)
            self._woken.clear()
