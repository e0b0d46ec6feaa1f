"""Bring what is given in other frames into the map frame."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from rclpy.node import Node

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.messages import (
    IDENTITY,
    as_labelled,
    frame_of,
    is_fixed_frame,
    mounted_sensor,
    seconds_of,
)
from view_path_planner.files.pose_buffer import PoseBuffer
from view_path_planner.pose import Pose
from view_path_planner.ros.tf import Tf
from view_path_planner.ros.troubles import Troubles

_LAG_SECONDS = 0.1
"""How long a cloud waits for the pose at its stamp, before it takes the newest."""
_TF_DISCOVERY_SECONDS = 2.0
_SUBJECT = "the cloud's frame"


class NoTransformError(InputError):
    """Worth another try, since the transform may yet come."""


class NotYetError(Exception):
    """The transform is expected at any moment."""


class Frames:
    """Through TF; for a sensor's cloud where TF has no map frame, by the pose and the mount."""

    def __init__(self, node: Node, settings: Callable[[], Settings], troubles: Troubles) -> None:
        self._settings, self._troubles = settings, troubles
        self._tf = Tf(node, self.note_jump_back)
        self._lock = threading.Lock()
        self._poses = PoseBuffer()
        self._first_pose_at: float | None = None

    def add_robot_pose(self, stamp: float, pose: Pose) -> None:
        self._first_pose_at = self._first_pose_at or time.monotonic()
        with self._lock:
            self._poses.add(stamp, pose)

    def forget_robot_poses(self) -> None:
        with self._lock:
            self._poses.clear()

    def forget_cloud(self) -> None:
        self._troubles.note(_SUBJECT, None)

    def note_jump_back(self) -> None:
        self._troubles.note("time", "Time jumped back, as when a bag starts again.", seconds=10)

    def robot_in_tf(self) -> tuple[float, Pose] | None:
        """The newest pose of `robot_frame`, with its stamp."""
        settings = self._settings()
        return self._tf.lookup(settings.map_frame, settings.robot_frame)

    def of_fixed(self, message: Any) -> Pose:
        """The newest pose, in the map, of the frame of a pose, goal or grid."""
        map_frame, frame = self._settings().map_frame, frame_of(message)
        if frame in ("", map_frame):
            return IDENTITY
        if found := self._tf.lookup(map_frame, frame):
            return found[1]
        raise self._no_transform(frame)

    def cloud_in_map(self, message: Any, points: np.ndarray, waited: float) -> np.ndarray:
        """The message's points, placed by the pose at its stamp. It came `waited` seconds ago."""
        map_frame, frame = self._settings().map_frame, frame_of(message)
        if frame in ("", map_frame):
            self.forget_cloud()
            return points
        if self._tf.lookup(map_frame, frame):
            sensor, points, advice = self._by_tf(message, waited), as_labelled(frame, points), []
        elif self._tf.knows(map_frame) or is_fixed_frame(frame):
            raise self._no_transform(frame)
        else:
            sensor = self._by_pose(message, waited) @ mounted_sensor(
                self._settings(), frame, points
            )
            advice = [
                f"There is no transform from '{frame}' to '{map_frame}' in TF, so the cloud is "
                "placed by the robot's pose and camera_mount."
            ]
        if self._settings().cloud_mode == "replace" and not is_fixed_frame(frame):
            advice.append("If each cloud is one view, set cloud_mode to accumulate.")
        self._troubles.note(_SUBJECT, " ".join(advice))
        return sensor.apply(points)

    def _by_tf(self, message: Any, waited: float) -> Pose:
        map_frame, frame = self._settings().map_frame, frame_of(message)
        if found := self._tf.lookup(map_frame, frame, message.header.stamp):
            return found[1]
        if waited < _LAG_SECONDS:
            raise NotYetError
        newest = self._tf.lookup(map_frame, frame)
        if newest and (
            is_fixed_frame(frame) or _soon_after(seconds_of(message.header.stamp), newest[0])
        ):
            return newest[1]
        raise self._no_transform_then(frame, "TF")

    def _by_pose(self, message: Any, waited: float) -> Pose:
        stamp, frame = seconds_of(message.header.stamp), frame_of(message)
        if self._first_pose_at is None:
            raise self._no_transform(frame, "send the robot's pose")
        with self._lock:
            pose, final = self._poses.at(stamp), self._poses.reaches(stamp)
        tf_may_come = time.monotonic() - self._first_pose_at < _TF_DISCOVERY_SECONDS
        if (self._tf.installed and tf_may_come) or (waited < _LAG_SECONDS and not final):
            raise NotYetError
        if pose is None:
            raise self._no_transform_then(frame, "the poses")
        return pose

    def _no_transform(self, frame: str, remedy: str = "") -> NoTransformError:
        by_tf = "publish it in TF" if self._tf.installed else "install tf2_ros"
        return NoTransformError(
            f"no transform from '{frame}' to '{self._settings().map_frame}'; "
            f"{remedy or by_tf}, or set map_frame"
        )

    def _no_transform_then(self, frame: str, source: str) -> NoTransformError:
        return NoTransformError(
            f"no transform from '{frame}' to '{self._settings().map_frame}' at the cloud's stamp; "
            f"check that the cloud and {source} are stamped by one clock"
        )


def _soon_after(stamp: float, newest: float) -> bool:
    """Unlike a pose topic, TF does not fall silent at rest: an old transform is a stale one."""
    return 0 <= stamp - newest <= 0.5
