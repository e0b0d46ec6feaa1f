"""A plan for other programs: CSV waypoints, a TUM trajectory, and a cloud coloured by error."""

from __future__ import annotations

import io
from pathlib import Path

import numpy as np

from view_path_planner.files.atomic import write_atomically
from view_path_planner.pose import Poses, angles_of

_PLY_TYPES = {"<f8": "double", "u1": "uchar", "<f4": "float"}
_PLY_FIELDS = [
    *((axis, "<f8") for axis in "xyz"),
    *((channel, "u1") for channel in ("red", "green", "blue")),
    ("expected_error", "<f4"),
]


def write_waypoints(path: str | Path, poses: Poses, upright: Poses) -> None:
    """A row per pose. Yaw and pitch are those of `upright`: the same poses with z up."""
    angles = np.degrees(angles_of(upright.rotations[:, :, 0])).T
    table = np.column_stack([poses.positions, angles, poses.orientations, poses.distances])
    _write_table(path, table, ",", "x,y,z,yaw_deg,pitch_deg,qx,qy,qz,qw,distance")


def write_trajectory(path: str | Path, poses: Poses) -> None:
    """In the TUM format, timed at 1 m/s. A turn on the spot takes a millisecond."""
    steps = np.diff(poses.distances, prepend=0)
    steps[1:] = np.maximum(steps[1:], 1e-3)
    table = np.column_stack([np.cumsum(steps), poses.positions, poses.orientations])
    _write_table(path, table, " ", "# timestamp tx ty tz qx qy qz qw")


def write_coloured_cloud(
    path: str | Path, points: np.ndarray, errors: np.ndarray, colours: np.ndarray
) -> None:
    """Binary PLY, in doubles so that UTM coordinates survive. `colours` run from 0 to 1."""
    known = np.where(np.isfinite(errors), errors, np.nan)
    columns = [*points.T, *np.rint(255 * colours[:, :3]).T, known]
    header = [
        "ply",
        "format binary_little_endian 1.0",
        "comment expected_error is in metres, and NaN where the point is not measured",
        f"element vertex {len(points)}",
        *(f"property {_PLY_TYPES[kind]} {name}" for name, kind in _PLY_FIELDS),
        "end_header\n",
    ]
    vertices = np.rec.fromarrays(columns, dtype=np.dtype(_PLY_FIELDS))
    write_atomically(path, "\n".join(header).encode() + vertices.tobytes())


def _write_table(path: str | Path, table: np.ndarray, delimiter: str, header: str) -> None:
    text = io.StringIO()
    np.savetxt(text, table.round(6) + 0.0, "%.6f", delimiter, header=header, comments="")
    write_atomically(path, text.getvalue())
