"""The map as one point per voxel, and thinning that keeps its choice as a cloud grows."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.jit import inline_kernel, inner_kernel, kernel


class VoxelMap:
    """The first point seen in each voxel. Voxels double in size whenever there are too many."""

    def __init__(self, size: float, capacity: int) -> None:
        self.size = size
        self._capacity = capacity
        self._clear()

    @property
    def points(self) -> np.ndarray:
        """(n, 3). Later additions do not change an array that was handed out."""
        return self._points[: self._count]

    def add(self, points: np.ndarray) -> np.ndarray:
        """Add usable points; return those that opened a voxel, or all of a coarsened map."""
        known = self._count
        while not self._insert(points):
            earlier = self.points
            self.size *= 2
            self._clear()
            self._insert(earlier)
            known = 0
        return self.points[known:]

    def _clear(self) -> None:
        self._points = np.empty((self._capacity, 3))
        self._cells = np.empty((self._capacity, 3), np.int64)
        self._table = _empty_table(self._capacity)
        self._count = 0

    def _insert(self, points: np.ndarray) -> bool:
        self._count, fitted = _insert(
            self._table, self._cells, self._points, self._count, points, self.size
        )
        return fitted


def voxel_centres(points: np.ndarray, size: float) -> np.ndarray:
    return (np.floor(points * (1 / size)) + 0.5) * size


def on_ladder(length: float, steps_per_doubling: int = 4) -> float:
    """The next length up on a fixed geometric ladder, so that small changes change nothing."""
    return 2.0 ** (math.ceil(math.log2(length) * steps_per_doubling - 1e-9) / steps_per_doubling)


def thin(
    points: np.ndarray, priorities: np.ndarray, finest: float, most: int
) -> tuple[np.ndarray, np.ndarray, float]:
    """Keep the point of highest priority in each cell, with cells so large that `most` remain.

    Returns the rows kept, how many points each stands for, and the size of the cells.
    """
    size = on_ladder(finest)
    while True:
        rows, counts = _best_per_cell(points, priorities, size, _empty_table(len(points)))
        if len(rows) <= most:
            return rows, counts, size
        # On a surface the count falls with the square of the size, and never faster.
        size = on_ladder(size * max(1.01, math.sqrt(len(rows) / most)))


@kernel
def hashed_priorities(points: np.ndarray, size: float) -> np.ndarray:
    """A number in [0, 1) for each point, which depends only on the voxel that holds it."""
    priorities = np.empty(len(points))
    for row in range(len(points)):
        x, y, z = _cell(points, row, size)
        priorities[row] = (_hash(x, y, z) >> np.uint64(11)) * 2.0**-53
    return priorities


def _empty_table(capacity: int) -> np.ndarray:
    """Slots hold a row number plus one, so that untouched memory is empty."""
    return np.zeros(1 << (2 * capacity + 1).bit_length(), np.int32)


@inline_kernel
def _cell(points: np.ndarray, row: int, size: float) -> tuple[int, int, int]:
    scale = 1 / size
    x, y, z = points[row, 0] * scale, points[row, 1] * scale, points[row, 2] * scale
    return math.floor(x), math.floor(y), math.floor(z)


@inner_kernel
def _hash(x: int, y: int, z: int) -> np.uint64:
    mixed = np.uint64(x * 0x1E3779B97F4A7C15 + y * 0x42B2AE3D27D4EB4F + z * 0x165667B19E3779F9)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0x3F58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x14D049BB133111EB)
    return mixed ^ (mixed >> np.uint64(31))


@inline_kernel
def _slot(table: np.ndarray, cells: np.ndarray, x: int, y: int, z: int) -> int:
    """The slot that holds this cell, or the empty one where it belongs."""
    mask = len(table) - 1
    slot = np.int64(_hash(x, y, z) >> np.uint64(1)) & mask
    while table[slot]:
        row = table[slot] - 1
        if cells[row, 0] == x and cells[row, 1] == y and cells[row, 2] == z:
            break
        slot = (slot + 1) & mask
    return slot  # type: ignore[return-value]


@kernel
def _insert(
    table: np.ndarray,
    cells: np.ndarray,
    kept: np.ndarray,
    count: int,
    points: np.ndarray,
    size: float,
) -> tuple[int, bool]:
    for row in range(len(points)):
        x, y, z = _cell(points, row, size)
        slot = _slot(table, cells, x, y, z)
        if table[slot] == 0:
            if count == len(kept):
                return count, False
            cells[count, 0], cells[count, 1], cells[count, 2] = x, y, z
            for axis in range(3):
                kept[count, axis] = points[row, axis]
            count += 1
            table[slot] = count
    return count, True


@kernel
def _best_per_cell(
    points: np.ndarray, priorities: np.ndarray, size: float, table: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    cells = np.empty((len(points), 3), np.int64)
    best, members = np.empty(len(points), np.int64), np.zeros(len(points), np.int64)
    count = 0
    for row in range(len(points)):
        x, y, z = _cell(points, row, size)
        slot = _slot(table, cells, x, y, z)
        if table[slot] == 0:
            cells[count, 0], cells[count, 1], cells[count, 2] = x, y, z
            best[count] = row
            count += 1
            table[slot] = count
        cell = table[slot] - 1
        members[cell] += 1
        if priorities[row] > priorities[best[cell]]:
            best[cell] = row
    return best[:count], members[:count]
