"""Decode `sensor_msgs/PointCloud2`, from rclpy or from a bag, without importing ROS."""

from __future__ import annotations

from typing import Any

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.reading import check_point_count
from view_path_planner.scene.points import usable_points

_DATATYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 8: "f8"}


def decode_cloud(message: Any) -> np.ndarray:
    """The usable points (n, 3) in the message's own frame; there may be none.

    `is_dense` is ignored, since drivers set it on clouds with invalid points.
    """
    height, width, point_step = int(message.height), int(message.width), int(message.point_step)
    if height * width == 0:
        return np.zeros((0, 3))
    check_point_count(height * width)
    data = np.frombuffer(message.data, np.uint8)
    axes = [_axis(message, name) for name in "xyz"]
    strides = _row_step(message, len(data)), point_step
    # Whole columns, not rows, are contiguous: the test for usable points is then the fastest.
    columns = np.empty((3, height, width), np.result_type(np.float32, *(kind for kind, _ in axes)))
    with np.errstate(invalid="ignore"):
        for column, (kind, offset) in zip(columns, axes, strict=True):
            column[...] = np.ndarray((height, width), kind, data, offset, strides)
        return usable_points(columns.reshape(3, -1).T)


def _axis(message: Any, name: str) -> tuple[np.dtype, int]:
    """The type and offset of one coordinate."""
    field = next((field for field in message.fields if field.name.lower() == name), None)
    if field is None:
        names = " ".join(field.name for field in message.fields) or "none"
        raise InputError(f"the cloud has no field {name}; its fields are {names}")
    if field.datatype not in _DATATYPES:
        raise InputError(f"the cloud's field {name} has the unknown datatype {field.datatype}")
    kind = np.dtype((">" if message.is_bigendian else "<") + _DATATYPES[field.datatype])
    if field.offset + kind.itemsize > message.point_step:
        raise InputError(
            f"the cloud's field {name} lies beyond its point_step of {message.point_step}"
        )
    return kind, int(field.offset)


def _row_step(message: Any, size: int) -> int:
    """Drivers have shipped a zero or stale `row_step`, so it counts only where it can be right."""
    height, stated = int(message.height), int(message.row_step)
    packed = int(message.width) * int(message.point_step)
    if height * packed > size:
        raise InputError(
            f"the cloud is truncated: {message.width} x {height} points of {message.point_step} "
            f"bytes need {height * packed} bytes, but it has {size}"
        )
    return stated if stated >= packed and (height - 1) * stated + packed <= size else packed
