"""Build ROS messages. Only Python floats go in: a NumPy scalar can abort the process on Jazzy."""

from __future__ import annotations

from array import array

import numpy as np
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion
from nav_msgs.msg import Path
from sensor_msgs.msg import CameraInfo, PointCloud2, PointField
from std_msgs.msg import Header

from view_path_planner.pose import Poses
from view_path_planner.scene.intrinsics import Intrinsics


def point_messages(points: np.ndarray) -> list[Point]:
    """From any array whose last axis is x, y, z."""
    rows = np.asarray(points, dtype=float).reshape(-1, 3).tolist()
    return [Point(x=x, y=y, z=z) for x, y, z in rows]


def pose_messages(poses: Poses) -> list[Pose]:
    turns = [Quaternion(x=x, y=y, z=z, w=w) for x, y, z, w in poses.orientations.tolist()]
    pairs = zip(point_messages(poses.positions), turns, strict=True)
    return [Pose(position=position, orientation=turn) for position, turn in pairs]


def path_message(poses: Poses, header: Header) -> Path:
    stamped = [PoseStamped(header=header, pose=pose) for pose in pose_messages(poses)]
    return Path(header=header, poses=stamped)


def cloud_message(points: np.ndarray, header: Header) -> PointCloud2:
    fields = [
        PointField(name=name, offset=4 * axis, datatype=PointField.FLOAT32, count=1)
        for axis, name in enumerate("xyz")
    ]
    message = PointCloud2(header=header, height=1, width=len(points), fields=fields)
    message.point_step, message.row_step = 12, 12 * len(points)
    # Anything but an array is checked byte by byte on Humble.
    message.data = array("B", np.asarray(points, dtype="<f4").tobytes())
    return message


def camera_info_message(lens: Intrinsics, header: Header) -> CameraInfo:
    matrix = np.array([[lens.fx, 0, lens.cx], [0, lens.fy, lens.cy], [0, 0, 1]], dtype=float)
    message = CameraInfo(header=header, width=lens.width, height=lens.height)
    message.distortion_model, message.d = "plumb_bob", [0.0] * 5
    message.k, message.r = matrix.ravel(), np.eye(3).ravel()
    message.p = np.pad(matrix, ((0, 0), (0, 1))).ravel()
    return message
