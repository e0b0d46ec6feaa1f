"""Read ROS messages, from rclpy or from a bag, without importing ROS."""

from __future__ import annotations

from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.pose import Pose, angles_of
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics

_FIXED_FRAMES = ("map", "odom", "world", "global", "earth", "utm", "camera_init", "odom_combined")

IDENTITY = Pose(np.zeros(3), np.eye(3))
OPTICAL_AXES = np.array([[0.0, 0, 1], [-1, 0, 0], [0, -1, 0]])
"""Turns an optical frame's coordinates (x right, y down, z forward) into x forward, z up."""


def seconds_of(stamp: Any) -> float:
    """A `builtin_interfaces/Time` in seconds."""
    return stamp.sec + stamp.nanosec * 1e-9


def frame_of(message: Any) -> str:
    """The header's frame, without the leading slash that ROS 1 allowed."""
    return message.header.frame_id.lstrip("/")


def pose_of(message: Any) -> Pose:
    """From a Pose, PoseStamped, PoseWithCovarianceStamped, Odometry or TransformStamped."""
    while hasattr(message, "pose"):
        message = message.pose
    if hasattr(message, "transform"):
        at, turn = message.transform.translation, message.transform.rotation
    else:
        at, turn = message.position, message.orientation
    return Pose.from_quaternion([at.x, at.y, at.z], [turn.x, turn.y, turn.z, turn.w])


def intrinsics_of(message: Any) -> Intrinsics:
    """From a `sensor_msgs/CameraInfo`, whose matrix ROS 1 calls K and ROS 2 k."""
    fx, _, cx, _, fy, cy = map(float, (message.k if hasattr(message, "k") else message.K)[:6])
    return Intrinsics(fx, fy, cx, cy, int(message.width), int(message.height))


def grid_of(message: Any, frame: Pose = IDENTITY) -> OccupancyGrid:
    """From a `nav_msgs/OccupancyGrid` whose own frame lies at `frame`."""
    info, cells = message.info, np.array(message.data, dtype=np.int8)
    if cells.size != info.width * info.height:
        raise InputError(f"the grid is {info.width} x {info.height}, but has {cells.size} cells")
    at, turn = info.origin.position, info.origin.orientation
    # Some map servers leave the origin's quaternion all zero, which means no turn.
    turned = any((turn.x, turn.y, turn.z, turn.w))
    origin = frame @ (pose_of(info.origin) if turned else Pose.from_angles([at.x, at.y, 0]))
    x, y, _ = origin.position.tolist()
    yaw = float(angles_of(origin.rotation[:, 0])[0])
    return OccupancyGrid(
        cells.reshape(info.height, info.width), float(info.resolution), (x, y), yaw
    )


def is_fixed_frame(frame: str) -> bool:
    """Whether the name is that of a frame in the world, of which the robot's pose says nothing."""
    return frame.rpartition("/")[2] in _FIXED_FRAMES


def as_labelled(frame: str, points: np.ndarray) -> np.ndarray:
    """The points as their frame's name promises, so that TF places them rightly."""
    return points @ OPTICAL_AXES if _mislabelled_optical(frame, points) else points


def _mislabelled_optical(frame: str, points: np.ndarray) -> bool:
    """Whether a cloud in an optical frame has x forward all the same, as Gazebo's has.

    A camera sees nothing behind itself, so true optical points have z > 0.
    """
    sample = points[:: len(points) // 1000 + 1]
    if "optical" not in frame or len(sample) == 0:
        return False
    x, _, z = sample.T
    return bool((x > 0).all() and ((z <= 0).any() or np.median(x) > 2 * np.median(z)))


def mounted_sensor(settings: Settings, frame: str, points: np.ndarray) -> Pose:
    """The frame of a sensor's cloud in the robot's frame, by `camera_mount` in place of TF."""
    x, y, z, roll, pitch, yaw = settings.camera_mount
    mount = Pose.from_angles([x, y, z], *np.radians([yaw, pitch, roll]))
    if "optical" in frame and not _mislabelled_optical(frame, points):
        return mount @ Pose(np.zeros(3), OPTICAL_AXES)
    return mount
