"""Lines of sight through a dense grid of the cells that hold surface."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.scene.obstacles import Vector, vector

_MOST_CELLS = 16_000_000
_COMPASS_POINTS = 16


class Occluders(NamedTuple):
    filled: np.ndarray  # (x, y, z) bool
    origin: Vector
    cell: float


def fill_occluders(points: np.ndarray, cell: float) -> Occluders:
    """From points (n, 3), on cells of this size, or larger if there would be too many."""
    low, high = bounds(points)
    while np.prod((high - low) / cell + 2) > _MOST_CELLS:
        cell *= 1.25
    origin = np.floor(low / cell) * cell
    cells = ((points - origin) / cell).astype(np.int64)
    filled = np.zeros(((high - origin) / cell).astype(np.int64) + 1, bool)
    filled[cells[:, 0], cells[:, 1], cells[:, 2]] = True
    return Occluders(filled, tuple(origin.tolist()), float(cell))


def bounds(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The box of points (n, 3). Column by column is many times faster than along axis 0."""
    return np.array([c.min() for c in points.T]), np.array([c.max() for c in points.T])


@inner_kernel
def is_hidden(occluders: Occluders, start: Vector, end: Vector) -> bool:
    """Whether the segment passes through a filled cell (Amanatides and Woo's traversal)."""
    filled, origin, scale = occluders.filled, occluders.origin, 1 / occluders.cell
    nx, ny, nz = filled.shape
    ax, dx = (start[0] - origin[0]) * scale, (end[0] - start[0]) * scale
    ay, dy = (start[1] - origin[1]) * scale, (end[1] - start[1]) * scale
    az, dz = (start[2] - origin[2]) * scale, (end[2] - start[2]) * scale
    enter, leave = _clip(ax, dx, nx, 0.0, 1.0)
    enter, leave = _clip(ay, dy, ny, enter, leave)
    enter, leave = _clip(az, dz, nz, enter, leave)
    if enter >= leave:
        return False
    x, step_x, next_x, stride_x = _first_crossing(ax, dx, nx, enter)
    y, step_y, next_y, stride_y = _first_crossing(ay, dy, ny, enter)
    z, step_z, next_z, stride_z = _first_crossing(az, dz, nz, enter)
    # Stopping just short keeps rounding from stepping off the grid.
    leave -= 1e-9
    while not filled[x, y, z]:
        nearest = min(next_x, next_y, next_z)
        if nearest >= leave:
            return False
        x, next_x = (x + step_x, next_x + stride_x) if next_x == nearest else (x, next_x)
        y, next_y = (y + step_y, next_y + stride_y) if next_y == nearest else (y, next_y)
        z, next_z = (z + step_z, next_z + stride_z) if next_z == nearest else (z, next_z)
    return True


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
    reach = (occluders.filled.shape[0] + occluders.filled.shape[1]) * occluders.cell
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
    if step == 0:
        return (enter, leave) if 0 <= start < size else (1.0, 0.0)
    one, other = -start / step, (size - start) / step
    return max(enter, min(one, other)), min(leave, max(one, other))


@inner_kernel
def _first_crossing(
    start: float, step: float, size: int, enter: float
) -> tuple[int, int, float, float]:
    """The cell at `enter`, the way to go, when the next cell begins, and the time per cell."""
    cell = min(max(int(start + enter * step), 0), size - 1)
    if step == 0:
        return cell, 0, math.inf, math.inf
    if step > 0:
        return cell, 1, (cell + 1 - start) / step, 1 / step
    return cell, -1, (cell - start) / step, -1 / step
