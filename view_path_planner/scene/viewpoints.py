"""The places from which the structure is worth looking at, as a roadmap."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.config import Settings
from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.lattice import Roadmap, connect, lattice_points, spacing_for
from view_path_planner.scene.occlusion import bounds, enclosure
from view_path_planner.scene.scales import Scales
from view_path_planner.scene.surface import Surface
from view_path_planner.scene.voxels import on_ladder, thin

_INDOORS = 0.8
_WALLED_IN = 0.9
"""Shares of the level directions that are blocked."""
_MOST_BOX_POINTS = 100_000
_LEAST_STEPS = 25
"""A budget of fewer steps than this gets a finer lattice."""


@dataclass(frozen=True, eq=False)
class Trip:
    """What is asked of the next path. Both ends are free positions."""

    start: np.ndarray
    goal: np.ndarray | None
    budget: float

    @property
    def ends(self) -> np.ndarray:
        return np.array([self.start] if self.goal is None else [self.start, self.goal])


def find_viewpoints(
    surface: Surface, free: FreeSpace, trip: Trip, scales: Scales, settings: Settings, most: int
) -> Roadmap:
    """At most `most` lattice positions near the structure that some path of the trip can reach."""
    region = _Region(surface, free, trip, scales.viewing_distance)
    fine_enough = min(scales.picture_spacing, max(trip.budget / _LEAST_STEPS, free.radius / 2))
    spacing = max(
        settings.view_spacing or on_ladder(fine_enough, 8),
        on_ladder(spacing_for(_MOST_BOX_POINTS, region.low, region.high), 8),
        on_ladder(0.9 * spacing_for(most, region.low, region.high, region.share()), 8),
    )
    while True:
        points = lattice_points(region.low, region.high, spacing)
        points = points[region.contains(points)]
        if len(points) <= most:
            break
        spacing = on_ladder(spacing * 1.01, 8)
    roadmap = connect(free, trip.ends, points, spacing, free.safety_margin)
    distances = roadmap.distances_from(0)
    if trip.goal is not None:
        distances += roadmap.distances_from(1)
    kept = distances <= trip.budget
    kept[: len(trip.ends)] = True
    return roadmap.select(kept)


class _Region:
    """Near the structure or on the way to it, within the budget, and on the robot's side of it.

    A cloud does not say what is solid. From outside, a walled-in place is taken to be the inside
    of a building; from inside, nothing beyond the walls' box is worth a visit.
    """

    def __init__(self, surface: Surface, free: FreeSpace, trip: Trip, distance: float) -> None:
        self._trip, self._free, self._occluders = trip, free, surface.occluders
        self._distance, self._size = distance, surface.size
        points = surface.patches.points
        anchors = points[thin(points, surface.priorities, distance / 4, 1000)[0]]
        ways = []
        for end in trip.ends:
            nearest = anchors[np.linalg.norm(anchors - end, axis=1).argmin()]
            ways.append(
                np.linspace(end, nearest, min(int(math.dist(end, nearest) / distance), 500))
            )
        anchors = np.concatenate([anchors, trip.ends, *ways])
        self._anchors = cKDTree(anchors)
        surrounded = enclosure(surface.occluders, trip.ends).max()
        self._outdoors = surrounded < _INDOORS and free.zones.grid is None
        low, high = bounds(anchors)
        rim = distance if surrounded < _INDOORS else free.radius
        low, high = np.maximum(low - rim, trip.start - trip.budget), high + rim
        high = np.minimum(high, trip.start + trip.budget)
        self.low, self.high = free.levels.clamp(low), free.levels.clamp(high)

    def contains(self, points: np.ndarray) -> np.ndarray:
        detours = sum(np.linalg.norm(points - end, axis=1) for end in self._trip.ends)
        rows = np.flatnonzero(detours <= self._trip.budget)
        gaps, _ = self._anchors.query(points[rows], distance_upper_bound=self._distance)
        rows = rows[np.isfinite(gaps) & ~self._free.zones.closed(points[rows])]
        if self._outdoors:
            rows = rows[enclosure(self._occluders, points[rows]) < _WALLED_IN]
        inside = np.zeros(len(points), bool)
        inside[rows] = True
        return inside

    def share(self) -> float:
        """About how much of its box the region fills."""
        probes = self.low + np.random.default_rng(0).random((400, 3)) * (self.high - self.low)
        return float(self.contains(probes).mean())
