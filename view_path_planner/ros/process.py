"""A node's process: its start, its single-threaded executor and its clean end."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any, NoReturn

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from view_path_planner.errors import InputError

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_BAD_INPUT = 2


class StoppableNode(Node):
    """A node that can end its process, and that can still publish while it ends."""

    def __init__(self, name: str) -> None:
        # Declaring the overrides is the only public way to learn of misspelt ones.
        super().__init__(name, automatically_declare_parameters_from_overrides=True)
        self.exit_status: int | None = None
        """Set this to end the process."""

    def every(self, seconds: float, callback: Callable[[], None]) -> None:
        """A timer on the steady clock, which goes on when simulated time stops or jumps."""
        self.create_timer(seconds, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def survive(self, error: Exception) -> None:
        """Called with an error that a callback raised."""
        raise error

    def close(self) -> None:
        """Called once, after the last callback."""


def run(make_node: Callable[[], StoppableNode]) -> NoReturn:
    """Spin the node until it ends itself or SIGINT or SIGTERM comes, then exit."""
    signals: list[int] = []
    _on_stop_signals(lambda number, _: signals.append(number))
    try:
        _start_ros()
        node = make_node()
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        rclpy.try_shutdown()
        sys.exit(_BAD_INPUT)
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    try:
        while node.exit_status is None and not signals:
            try:
                executor.spin_once(timeout_sec=0.2)
            except Exception as error:
                node.survive(error)
    finally:
        # Ctrl-C under `ros2 launch` can arrive twice.
        _on_stop_signals(signal.SIG_IGN)
        node.close()
        node.destroy_node()
        rclpy.try_shutdown()
    _exit(node.exit_status or 0)


def _start_ros() -> None:
    try:
        # rclpy's own handlers would shut the context down before the node's last messages.
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        raise InputError(f"ROS cannot start with these arguments: {error}") from None


def _on_stop_signals(handler: Any) -> None:
    for number in _STOP_SIGNALS:
        signal.signal(number, handler)


def _exit(status: int) -> NoReturn:
    if threading.active_count() > 1:
        # Compiling cannot be cancelled, and would crash in an interpreter that is taken apart.
        sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
