"""The places from which the structure is worth looking at, as a roadmap."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.config import Settings
from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.lattice import Roadmap, connect, lattice_points, spacing_for
from view_path_planner.scene.occlusion import bounds, enclosure, hidden_from
from view_path_planner.scene.passages import with_passages
from view_path_planner.scene.scales import Scales
from view_path_planner.scene.surface import Surface
from view_path_planner.scene.voxels import on_ladder, thin

_UNDER_A_ROOF = 0.7
_WALLED_IN = 0.9
_OUTSIDE_A_WALL = 0.55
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
    home: np.ndarray
    """Where the mission began."""

    @property
    def ends(self) -> np.ndarray:
        return np.array([self.start] if self.goal is None else [self.start, self.goal])


def find_viewpoints(
    surface: Surface, free: FreeSpace, trip: Trip, scales: Scales, settings: Settings, most: int
) -> Roadmap:
    """At most `most` lattice positions near the structure that some path of the trip can reach."""
    region = _Region(surface, free, trip, scales.viewing_distance, settings.geofence is not None)
    fine_enough = min(
        scales.picture_spacing / (2 if region.indoors else 1),
        max(trip.budget / _LEAST_STEPS, free.radius / 2),
    )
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
    roadmap = with_passages(free, roadmap, len(trip.ends))
    distances = roadmap.distances_from(0)
    if trip.goal is not None:
        distances += roadmap.distances_from(1)
    kept = distances <= trip.budget
    kept[: len(trip.ends)] = True
    return roadmap.select(kept)


class _Region:
    """Near the structure or on the way to it, within the budget, and on the robot's side of it.

    A cloud does not say what is solid. For a mission that began outdoors, a walled-in place is
    taken to be inside a building. One that began indoors does not leave through gaps in the scan.
    An occupancy grid knows better, and so does a geofence indoors. Mostly level surface is
    terrain, and all that lies below it is earth.
    """

    def __init__(
        self, surface: Surface, free: FreeSpace, trip: Trip, distance: float, fenced: bool
    ) -> None:
        self._trip, self._free, self._occluders = trip, free, surface.occluders
        self._distance = distance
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
        self.indoors = _is_indoors(surface, trip.home)
        self._guessing = free.zones.grid is None and not (self.indoors and fenced)
        level = np.average(abs(surface.patches.normals[:, 2]) > 0.7, weights=surface.areas)
        self._terrain = None
        if level > 0.5 and not free.planar and not self.indoors:
            self._terrain = cKDTree(points[:, :2]), points[:, 2]
        low, high = bounds(anchors)
        rim = free.radius if self.indoors and not fenced else distance
        low, high = np.maximum(low - rim, trip.start - trip.budget), high + rim
        high = np.minimum(high, trip.start + trip.budget)
        self.low, self.high = free.levels.clamp(low), free.levels.clamp(high)

    def contains(self, points: np.ndarray) -> np.ndarray:
        detours = sum(np.linalg.norm(points - end, axis=1) for end in self._trip.ends)
        rows = np.flatnonzero(detours <= self._trip.budget)
        gaps, _ = self._anchors.query(points[rows], distance_upper_bound=self._distance)
        rows = rows[np.isfinite(gaps) & ~self._free.zones.closed(points[rows])]
        if self._terrain is not None:
            columns, heights = self._terrain
            nearest = columns.query(points[rows, :2], range(1, min(len(heights), 8) + 1))[1]
            rows = rows[points[rows, 2] > heights[nearest].min(axis=1)]
        if self._guessing:
            shares = enclosure(self._occluders, points[rows])
            if self.indoors:
                rows = rows[shares > _OUTSIDE_A_WALL]
            else:
                hidden = hidden_from(self._occluders, self._trip.start, points[rows])
                rows = rows[(shares < _WALLED_IN) | ~hidden]
        inside = np.zeros(len(points), bool)
        inside[rows] = True
        return inside

    def share(self) -> float:
        """About how much of its box the region fills."""
        probes = self.low + np.random.default_rng(0).random((400, 3)) * (self.high - self.low)
        return float(self.contains(probes).mean())


def _is_indoors(surface: Surface, position: np.ndarray) -> bool:
    sky = position + surface.size * np.array([[1, 0, 3], [0, 1, 3], [-1, 0, 3], [0, -1, 3]])
    roofed = hidden_from(surface.occluders, position, sky).mean() > 0.5
    share = enclosure(surface.occluders, position[None])[0]
    return bool(share >= (_UNDER_A_ROOF if roofed else _WALLED_IN))
