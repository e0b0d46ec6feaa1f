"""Progress on a terminal, and a Ctrl-C that keeps the work done so far."""

from __future__ import annotations

import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_REDRAW_SECONDS = 0.1
_ERASE_LINE = "\r\x1b[K"


class ProgressLine:
    """One line that is rewritten in place. Silent unless standard error is a terminal."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._next_redraw = 0.0
        self.prefix = ""

    def __enter__(self) -> ProgressLine:
        return self

    def __exit__(self, *exception: object) -> None:
        self._draw("")

    def __call__(self, text: str) -> None:
        if time.monotonic() >= self._next_redraw:
            self._next_redraw = time.monotonic() + _REDRAW_SECONDS
            self._draw(self.prefix + text)

    def while_loading(self, load_kernels: Callable[[], object]) -> None:
        self._draw("loading the kernels (the first run compiles them, which takes a minute or two)")
        load_kernels()

    def solver(self, seconds: float, cost: float | None, lower_bound: float | None) -> None:
        """The `progress` argument of the solvers."""
        figures = {"cost": cost, "bound": lower_bound}
        known = [f"{name} {value:.6g}" for name, value in figures.items() if value is not None]
        self("  ".join([f"{seconds:.1f} s", *known, "(Ctrl-C keeps the best so far)"]))

    def _draw(self, text: str) -> None:
        if self._on_terminal:
            fitted = text[: shutil.get_terminal_size().columns - 1]
            print(_ERASE_LINE + fitted, end="", file=sys.stderr, flush=True)


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. A second one interrupts as usual."""
    cancel = threading.Event()

    def on_interrupt(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)
