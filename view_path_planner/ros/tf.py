"""Transforms from tf2_ros, where it is installed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from rclpy.time import Time

from view_path_planner.errors import InputError
from view_path_planner.files.messages import pose_of, seconds_of
from view_path_planner.pose import Pose

try:
    import tf2_ros
except ImportError:
    tf2_ros = None

JUMP_BACK_SECONDS = 1.0
"""A stamp that is this much older than the one before is not merely out of order."""


class Tf:
    """Never waits. Without tf2_ros it knows no frames."""

    def __init__(self, node: Node, on_jump_back: Callable[[], None]) -> None:
        self.installed = tf2_ros is not None
        self._on_jump_back = on_jump_back
        self._newest: dict[str, float] = {}
        self._frames: set[str] = set()
        if self.installed:
            self._buffer = tf2_ros.Buffer()
            self._listener = tf2_ros.TransformListener(self, node)

    def knows(self, frame: str) -> bool:
        return frame in self._frames

    def lookup(self, target: str, source: str, stamp: Any = None) -> tuple[float, Pose] | None:
        """The time and the pose of `source` in `target`, at `stamp` or else the newest."""
        if not (self.knows(target) and self.knows(source)):
            return None
        when = Time() if stamp is None or stamp.sec < 0 else Time.from_msg(stamp)
        try:
            found = self._buffer.lookup_transform_core(target, source, when)
            return seconds_of(found.header.stamp), pose_of(found)
        except (tf2_ros.TransformException, InputError):
            return None

    def set_transform(self, transform: Any, authority: str) -> None:
        """For the listener. The buffer itself would refuse all that follows a jump back in time."""
        stamp, child = seconds_of(transform.header.stamp), transform.child_frame_id
        if stamp < self._newest.get(child, stamp) - JUMP_BACK_SECONDS:
            self._buffer.clear()
            self._newest.clear()
            self._on_jump_back()
        self._newest[child] = stamp
        self._buffer.set_transform(transform, authority)
        self._note_frames(transform)

    def set_transform_static(self, transform: Any, authority: str) -> None:
        """For the listener."""
        self._buffer.set_transform_static(transform, authority)
        self._note_frames(transform)

    def _note_frames(self, transform: Any) -> None:
        self._frames |= {
            transform.header.frame_id.lstrip("/"),
            transform.child_frame_id.lstrip("/"),
        }
