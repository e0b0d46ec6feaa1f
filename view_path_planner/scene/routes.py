"""Plain ways through free space: out of a margin, and to a goal."""

from __future__ import annotations

import itertools
import math

import numpy as np
from scipy.sparse.csgraph import dijkstra

from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.lattice import connect, lattice_points, spacing_for

_FARTHEST_WAY_OUT = 100.0
_LATTICE_SIZES = (3000, 40_000)


def way_out(free: FreeSpace, position: np.ndarray) -> np.ndarray | None:
    """The nearest free place that a straight, safe move reaches; the position itself if free."""
    if free.margins_at(position[None], 0.0)[0] >= 0:
        return position
    directions = _directions(free.planar)
    level = position if free.planar else free.levels.clamp(position)
    distances = np.geomspace(0.1 * free.radius, max(_FARTHEST_WAY_OUT, 10 * free.radius), 60)
    for wanted in (free.safety_margin, 0.0):
        for distance in (0.0, *distances):
            places = level + distance * directions
            places = places[free.margins_at(places, wanted) >= wanted]
            passing = free.solid_margins(np.tile(position, (len(places), 1)), places, 0.0)
            if len(places) and free.is_safe(np.array([position, places[passing.argmax()]])):
                return places[passing.argmax()]
    return None


def shortest_route(
    free: FreeSpace, start: np.ndarray, goal: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray | None:
    """The corners (n, 3) of a short, safe way between two free positions, or None if none is found.

    `low` and `high` are the corners of a box round the obstacles that it may have to pass.
    """
    ends = np.array([start, goal])
    if free.is_safe(ends):
        return ends
    rim = 4 * (free.radius + free.safety_margin) + 0.1 * math.dist(start, goal)
    low = free.levels.clamp(np.minimum(low, ends.min(axis=0)) - rim)
    high = free.levels.clamp(np.maximum(high, ends.max(axis=0)) + rim)
    for count, margin in zip(_LATTICE_SIZES, (free.safety_margin, 0.0), strict=True):
        spacing = max(spacing_for(count, low, high), free.radius / 4)
        roadmap = connect(free, ends, lattice_points(low, high, spacing), spacing, margin)
        distances, toward_goal = dijkstra(roadmap.matrix(), indices=1, return_predecessors=True)
        if np.isfinite(distances[0]):
            route = [0]
            while route[-1] != 1:
                route.append(toward_goal[route[-1]])
            return straightened(free, roadmap.positions[route])
    return None


def straightened(free: FreeSpace, path: np.ndarray) -> np.ndarray:
    """A safe path with each corner cut that can be cut without coming nearer to anything."""
    margins = free.margins(path[:-1], path[1:], free.safety_margin)
    kept = [0]
    while (here := kept[-1]) < len(path) - 1:
        ahead = path[here + 1 :]
        direct = free.margins(np.tile(path[here], (len(ahead), 1)), ahead, free.safety_margin)
        no_worse = direct >= np.minimum.accumulate(margins[here:])
        kept.append(here + 1 + int(np.flatnonzero(no_worse)[-1]))
    return path[kept]


def _directions(planar: bool) -> np.ndarray:
    if planar:
        yaws = np.linspace(0, 2 * math.pi, 32, endpoint=False)
        return np.column_stack([np.cos(yaws), np.sin(yaws), np.zeros(len(yaws))])
    cube = np.array([p for p in itertools.product(range(-2, 3), repeat=3) if max(map(abs, p)) == 2])
    return cube / np.linalg.norm(cube, axis=1, keepdims=True)
