"""Bring what is given in other frames into the map frame."""

from __future__ import annotations

import math
import re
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

_POSE_LAG_SECONDS, _TF_LAG_SECONDS = 0.1, 0.3
"""How long a cloud waits for the pose at its stamp, before it takes the newest."""
_STALE_TF_SECONDS = 0.5
"""Unlike a pose topic, TF does not fall silent at rest: an old transform is a stale one."""
_SETTLING_SECONDS = 2.0
"""From the first pose, until it is known whether TF is in use and whether the robot stands."""
_SENSOR_NAME = re.compile(
    r"cam|optical|depth|rgb|stereo|zed|lidar|laser|velodyne|livox|sensor|imu|base|body|link", re.I
)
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
        self._first_pose: Pose | None = None
        self._settled_at = math.inf
        self._has_moved = False

    def add_robot_pose(self, stamp: float, pose: Pose) -> None:
        if self._first_pose is None:
            self._first_pose, self._settled_at = pose, time.monotonic() + _SETTLING_SECONDS
        self._has_moved = self._has_moved or _differ(self._first_pose, pose)
        with self._lock:
            self._poses.add(stamp, pose)

    def forget_robot_poses(self) -> None:
        self._first_pose, self._has_moved = None, False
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
        settings, frame = self._settings(), frame_of(message)
        if frame in ("", settings.map_frame):
            self.forget_cloud()
            return points
        if newest := self._tf.lookup(settings.map_frame, frame):
            sensor, advice = self._by_tf(message, waited, newest), []
            points = as_labelled(frame, points)
        elif self._tf.knows(settings.map_frame) or is_fixed_frame(frame):
            raise self._no_transform(frame)
        elif not _is_on_the_robot(frame, settings):
            raise self._no_transform(frame, "set camera_mount if that is a sensor on the robot")
        else:
            sensor = self._by_pose(message, waited) @ mounted_sensor(settings, frame, points)
            advice = [
                f"There is no transform from '{frame}' to '{settings.map_frame}' in TF, so the "
                "cloud is placed by the robot's pose and camera_mount."
            ]
        if settings.cloud_mode == "replace" and not is_fixed_frame(frame):
            advice.append("If each cloud is one view, set cloud_mode to accumulate.")
        self._troubles.note(_SUBJECT, " ".join(advice))
        return sensor.apply(points)

    def _by_tf(self, message: Any, waited: float, newest: tuple[float, Pose]) -> Pose:
        stamp, frame = message.header.stamp, frame_of(message)
        if found := self._tf.lookup(self._settings().map_frame, frame, stamp):
            return found[1]
        if waited < _TF_LAG_SECONDS:
            raise NotYetError
        if is_fixed_frame(frame) or 0 <= seconds_of(stamp) - newest[0] <= _STALE_TF_SECONDS:
            return newest[1]
        raise self._no_transform_then(frame, "TF")

    def _by_pose(self, message: Any, waited: float) -> Pose:
        stamp, frame = seconds_of(message.header.stamp), frame_of(message)
        if (first := self._first_pose) is None:
            raise self._no_transform(frame, "send the robot's pose")
        with self._lock:
            pose, final = self._poses.at(stamp), self._poses.reaches(stamp)
        unsettled = time.monotonic() < self._settled_at and (self._tf.installed or pose is None)
        if unsettled or (waited < _POSE_LAG_SECONDS and not final):
            raise NotYetError
        if pose is None and self._has_moved:
            raise self._no_transform_then(frame, "the poses")
        return pose or first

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


def _is_on_the_robot(frame: str, settings: Settings) -> bool:
    """A wrong guess would put obstacles in the wrong place, so there must be some sign of it."""
    declared = any(settings.camera_mount) or frame == settings.robot_frame
    return declared or bool(_SENSOR_NAME.search(frame))


def _differ(one: Pose, other: Pose) -> bool:
    turned = np.abs(one.rotation - other.rotation).max() > 0.02
    return bool(turned) or math.dist(one.position, other.position) > 0.05
