"""Exact distances from line segments to a set of points, through a grid of buckets."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel

Vector = tuple[float, float, float]


class Obstacles(NamedTuple):
    """Points that the robot must stay `radius` away from, sorted by bucket.

    Points beyond the grid lie in its outermost buckets, so outliers cost no memory.
    """

    points: np.ndarray  # (n, 3)
    starts: np.ndarray  # the first row of each bucket, and n
    origin: Vector
    shape: tuple[int, int, int]
    bucket_size: float
    radius: float
    z_scale: float  # 0 makes each point a column of any height


def index_obstacles(points: np.ndarray, radius: float, *, columns: bool) -> Obstacles:
    """From points (n, 3), or (n, 2) if they are `columns`."""
    located = np.zeros((len(points), 3))
    axes = 2 if columns else 3
    located[:, :axes] = points[:, :axes]
    sample = located[:: len(points) // 512 + 1] if len(points) else np.zeros((1, 3))
    low, high = np.sort(sample, axis=0)[[len(sample) // 100, -1 - len(sample) // 100]]
    size = max(radius, 0.05)
    while np.prod((high - low) // size + 5) > 4 * len(points) + 1000:
        size *= 1.3
    # A rim of empty buckets lets queries outside the cloud end at once.
    rim = np.array([2, 2, 0 if columns else 2])
    x, y, z = ((high - low) // size + 1 + 2 * rim).astype(int).tolist()
    origin = tuple((low - rim * size).tolist())
    starts = np.zeros(x * y * z + 1, np.int32)
    empty = np.empty_like(located)
    obstacles = Obstacles(empty, starts, origin, (x, y, z), size, float(radius), 1.0 - columns)
    _sort_into_buckets(obstacles, located)
    return obstacles


@kernel
def segment_margins(
    obstacles: Obstacles, starts: np.ndarray, ends: np.ndarray, enough: float
) -> np.ndarray:
    """`segment_margin` for segments (n, 3) to (n, 3)."""
    margins = np.empty(len(starts))
    for row in range(len(starts)):
        margins[row] = segment_margin(obstacles, vector(starts, row), vector(ends, row), enough)
    return margins


@inner_kernel
def segment_margin(obstacles: Obstacles, start: Vector, end: Vector, enough: float) -> float:
    """The distance from a segment to the nearest point, less the radius; at most `enough`."""
    points, starts = obstacles.points, obstacles.starts
    if len(points) == 0:
        return enough
    ax, ay, az = start[0], start[1], start[2] * obstacles.z_scale
    dx, dy, dz = end[0] - ax, end[1] - ay, end[2] * obstacles.z_scale - az
    squared_length = dx * dx + dy * dy + dz * dz
    reach = obstacles.radius + enough
    nearest = reach * reach
    # Short pieces have small boxes, whichever way the segment runs.
    pieces = min(int(math.sqrt(squared_length) / (4 * obstacles.bucket_size)) + 1, 1000)
    dx, dy, dz, per_length = dx / pieces, dy / pieces, dz / pieces, 0.0
    if squared_length > 0:
        per_length = pieces * pieces / squared_length
    for _ in range(pieces):
        x0, x1 = _bucket_range(obstacles, 0, ax, ax + dx, reach)
        y0, y1 = _bucket_range(obstacles, 1, ay, ay + dy, reach)
        z0, z1 = _bucket_range(obstacles, 2, az, az + dz, reach)
        for x in range(x0, x1 + 1):
            for y in range(y0, y1 + 1):
                stack = (x * obstacles.shape[1] + y) * obstacles.shape[2]
                for row in range(starts[stack + z0], starts[stack + z1 + 1]):
                    px, py, pz = points[row, 0] - ax, points[row, 1] - ay, points[row, 2] - az
                    along = min(max((px * dx + py * dy + pz * dz) * per_length, 0.0), 1.0)
                    px, py, pz = px - along * dx, py - along * dy, pz - along * dz
                    nearest = min(nearest, px * px + py * py + pz * pz)
        ax, ay, az = ax + dx, ay + dy, az + dz
    return enough if nearest == reach * reach else math.sqrt(nearest) - obstacles.radius


@inner_kernel
def vector(rows: np.ndarray, row: int) -> Vector:
    """A row as a tuple, which kernels pass without reference counting."""
    return rows[row, 0], rows[row, 1], rows[row, 2]


@inner_kernel
def _bucket_range(
    obstacles: Obstacles, axis: int, one: float, other: float, reach: float
) -> tuple[int, int]:
    last, origin = obstacles.shape[axis] - 1.0, obstacles.origin[axis]
    low = (min(one, other) - reach - origin) / obstacles.bucket_size
    high = (max(one, other) + reach - origin) / obstacles.bucket_size
    return int(min(max(low, 0.0), last)), int(min(max(high, 0.0), last))


@kernel
def _sort_into_buckets(obstacles: Obstacles, points: np.ndarray) -> None:
    starts, buckets = obstacles.starts, np.empty(len(points), np.int64)
    for row in range(len(points)):
        bucket = 0
        for axis in range(3):
            index, _ = _bucket_range(obstacles, axis, points[row, axis], points[row, axis], 0.0)
            bucket = bucket * obstacles.shape[axis] + index
        buckets[row] = bucket
        starts[bucket] += 1
    for bucket in range(1, len(starts)):
        starts[bucket] += starts[bucket - 1]
    for row in range(len(points)):
        starts[buckets[row]] -= 1
        for axis in range(3):
            obstacles.points[starts[buckets[row]], axis] = points[row, axis]
