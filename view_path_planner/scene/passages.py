"""Join the parts of a roadmap through gaps that are too narrow for its lattice."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import cKDTree

from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.lattice import Roadmap, connect, lattice_points, spacing_for
from view_path_planner.scene.occlusion import bounds
from view_path_planner.scene.routes import straightened

_WIDEST_DIVIDE = 3.0
"""In spacings, between two positions that a passage may join."""
_MOST_BOX_POINTS = 30_000
_MOST_FINE_POINTS = 4000
_MOST_PASSAGES = 20


def with_passages(free: FreeSpace, roadmap: Roadmap, end_count: int) -> Roadmap:
    """With a way to each cut-off part that a finer lattice, laid along the divides, can reach."""
    _, parts = connected_components(roadmap.matrix(), directed=False)
    sizes = np.bincount(parts)
    wanted = [part for part in np.argsort(-sizes) if sizes[part] > 1 or part in parts[:end_count]]
    wanted = [part for part in wanted if part != parts[0]][:_MOST_PASSAGES]
    if not wanted:
        return roadmap
    fine = _along_divides(free, roadmap, parts)
    count = len(roadmap.positions)
    home = np.flatnonzero(parts == parts[0])
    distances, previous, _ = dijkstra(
        fine.matrix(), indices=home, min_only=True, return_predecessors=True
    )
    positions, steps, used = list(roadmap.positions), list(roadmap.steps), set()
    for part in wanted:
        members = np.flatnonzero(parts == part)
        route = [members[distances[members].argmin()]]
        while previous[route[-1]] >= 0:
            route.append(previous[route[-1]])
        stops = [index for index, position in enumerate(route) if position < count]
        for first, last in pairwise(stops):
            one, other = route[first], route[last]
            if parts[one] != parts[other] and (one, other) not in used:
                used.add((one, other))
                inner = _inner_points(
                    free, fine.positions[route[first : last + 1]], roadmap.spacing
                )
                chain = [one, *range(len(positions), len(positions) + len(inner)), other]
                positions += inner
                steps += [*pairwise(chain), *pairwise(chain[::-1])]
    return Roadmap(np.array(positions), np.array(steps, np.int64).reshape(-1, 2), roadmap.spacing)


def _along_divides(free: FreeSpace, roadmap: Roadmap, parts: np.ndarray) -> Roadmap:
    """The roadmap and, after its own positions, finer ones wherever two parts nearly meet."""
    positions, spacing = roadmap.positions, roadmap.spacing
    pairs = cKDTree(positions).query_pairs(_WIDEST_DIVIDE * spacing, output_type="ndarray")
    pairs = pairs[parts[pairs[:, 0]] != parts[pairs[:, 1]]]
    if len(pairs) == 0:
        return roadmap
    shores = positions[np.unique(pairs)]
    low, high = bounds(shores)
    low, high = free.levels.clamp(low - spacing), free.levels.clamp(high + spacing)
    finer = max(spacing / 6, spacing_for(_MOST_BOX_POINTS, low, high))
    middles = cKDTree(positions[pairs].mean(axis=1))
    while True:
        points = lattice_points(low, high, finer)
        points = points[np.isfinite(middles.query(points, distance_upper_bound=spacing)[0])]
        if len(points) <= _MOST_FINE_POINTS:
            break
        finer *= max(math.sqrt(len(points) / _MOST_FINE_POINTS), 1.1)
    # In a doorway half the safety margin must do.
    fine = connect(free, positions, points, finer, free.safety_margin / 2)
    steps = np.unique(np.concatenate([roadmap.steps, fine.steps]) @ [len(fine.positions), 1])
    return Roadmap(fine.positions, np.column_stack(np.divmod(steps, len(fine.positions))), finer)


def _inner_points(free: FreeSpace, route: np.ndarray, spacing: float) -> list[np.ndarray]:
    points: list[np.ndarray] = []
    for start, end in pairwise(straightened(free, route)):
        pieces = max(round(math.dist(start, end) / spacing), 1)
        points += list(np.linspace(start, end, pieces + 1)[1:])
    return points[:-1]
