"""Lines of sight through a grid that knows how far the surface is from each cell."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.scene.obstacles import Vector, vector

_MOST_CELLS = 4_000_000
_GROWTHS = (1, 1, 2, 4, 8)
_COMPASS_POINTS = 16


class Occluders(NamedTuple):
    room: np.ndarray  # (z, y, x) uint8: at least how many cells away the surface is; 0 on it
    origin: Vector
    cell: float


def fill_occluders(points: np.ndarray, cell: float) -> Occluders:
    """From points (n, 3), on cells of this size, or larger if there would be too many."""
    low, high = bounds(points)
    while np.prod((high - low) / cell + 2) > _MOST_CELLS:
        cell *= 1.25
    origin = np.floor(low / cell) * cell
    cells = np.maximum((points - origin) / cell, 0).astype(np.int64)
    # With z first the long axes are innermost, where NumPy is fast.
    near = np.zeros(((high - origin) / cell).astype(np.int64)[::-1] + 1, bool)
    near[cells[:, 2], cells[:, 1], cells[:, 0]] = True
    room = (~near).view(np.uint8)
    for growth in _GROWTHS:
        for axis in range(3):
            layers = np.moveaxis(near, axis, 0)
            layers[growth:] |= layers[:-growth]
            layers[:-growth] |= layers[growth:]
        room += (~near).view(np.uint8) * np.uint8(growth)
    return Occluders(room, tuple(origin.tolist()), float(cell))


def bounds(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The box of points (n, 3). Column by column is many times faster than along axis 0."""
    return np.array([c.min() for c in points.T]), np.array([c.max() for c in points.T])


@inner_kernel
def free_length(occluders: Occluders, start: Vector, step: Vector, most: float) -> float:
    """How many times `step` leads from `start` to the surface; inf if it is more than `most`."""
    room, origin, scale = occluders.room, occluders.origin, 1 / occluders.cell
    ax, dx = (start[0] - origin[0]) * scale, step[0] * scale
    ay, dy = (start[1] - origin[1]) * scale, step[1] * scale
    az, dz = (start[2] - origin[2]) * scale, step[2] * scale
    along, leave = _clip(ax, dx, room.shape[2], 0.0, most)
    along, leave = _clip(ay, dy, room.shape[1], along, leave)
    along, leave = _clip(az, dz, room.shape[0], along, leave)
    per_cell = 1 / max(abs(dx), abs(dy), abs(dz), 1e-12)
    while along < leave:
        x, y, z = np.uint32(ax + along * dx), np.uint32(ay + along * dy), np.uint32(az + along * dz)
        if room[z, y, x] == 0:
            return along
        along += (room[z, y, x] - 0.4) * per_cell
    return math.inf


@inner_kernel
def is_hidden(occluders: Occluders, start: Vector, end: Vector) -> bool:
    step = end[0] - start[0], end[1] - start[1], end[2] - start[2]
    return free_length(occluders, start, step, 1.0) < 1


@kernel
def hidden_from(occluders: Occluders, eye: np.ndarray, positions: np.ndarray) -> np.ndarray:
    hidden = np.empty(len(positions), np.bool_)
    for row in range(len(positions)):
        hidden[row] = is_hidden(occluders, (eye[0], eye[1], eye[2]), vector(positions, row))
    return hidden


@kernel
def enclosure(occluders: Occluders, positions: np.ndarray) -> np.ndarray:
    """For each position, the share of level directions in which something is in the way."""
    shares = np.zeros(len(positions))
    reach = (occluders.room.shape[1] + occluders.room.shape[2]) * occluders.cell
    for row in range(len(positions)):
        x, y, z = vector(positions, row)
        for point in range(_COMPASS_POINTS):
            yaw = (point + 0.5) * 2 * math.pi / _COMPASS_POINTS
            cos, sin = math.cos(yaw), math.sin(yaw)
            # The cells next to a position may be filled by the wall that it is merely near.
            near = x + 2 * occluders.cell * cos, y + 2 * occluders.cell * sin, z
            if is_hidden(occluders, near, (x + reach * cos, y + reach * sin, z)):
                shares[row] += 1 / _COMPASS_POINTS
    return shares


@inner_kernel
def _clip(start: float, step: float, size: int, enter: float, leave: float) -> tuple[float, float]:
    """The part of a ray that is within the grid along one axis, with room for rounding."""
    if step == 0:
        return (enter, leave) if 0 <= start < size else (1.0, 0.0)
    per_step = 1 / step
    one, other = (1e-4 - start) * per_step, (size - 1e-4 - start) * per_step
    return max(enter, min(one, other)), min(leave, max(one, other))
