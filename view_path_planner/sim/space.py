"""Where the robot can truly be. It shares no code with the planner's free space."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.sim.surface import Surface

_LATTICE_CELLS = 40_000


class TrueSpace:
    """The space around the true surface, for the robot that the settings describe."""

    def __init__(self, surface: Surface, settings: Settings, start: np.ndarray) -> None:
        self._surface, self._settings, self._start = surface, settings, start

    def body_heights(self) -> tuple[float, float]:
        """Planar: what lies between these two heights is in the robot's way."""
        settings = self._settings
        floor = self._surface.low[2] if settings.floor_height is None else settings.floor_height
        return floor + settings.floor_tolerance, self._start[2] + settings.robot_height

    def clearances(self, positions: np.ndarray) -> np.ndarray:
        """From each position to the surface; horizontally, for a planar robot."""
        if self._settings.motion == "flying":
            return self._surface.distances(positions)
        return _footprint(self._surface, *self.body_heights()).query(positions[:, :2])[0]

    def allowed(self, positions: np.ndarray) -> np.ndarray:
        """Whether each position is inside the geofence and outside the keep-out zones."""
        from matplotlib.path import Path

        settings, flat = self._settings, positions[:, :2]
        allowed = np.ones(len(flat), dtype=bool)
        if settings.geofence:
            allowed = Path(np.reshape(settings.geofence, (-1, 2))).contains_points(flat)
        for zone in np.reshape(settings.keep_out or (), (-1, 2, 2)):
            allowed &= ~in_box(flat, zone)
        return allowed

    def reachable_positions(self) -> np.ndarray:
        """The free cells of a fine lattice that are joined to the start, (n, 3)."""
        from scipy import ndimage

        lattice, spacing = self._lattice()
        positions = lattice.reshape(-1, 3)
        # With over half a spacing of clearance, no wall can lie between two neighbours.
        least = max(self._settings.robot_radius, 0.51 * spacing)
        free = self.allowed(positions) & (self.clearances(positions) >= least)
        if not free.any():
            raise InputError("the scene has no free space for this robot")
        parts = ndimage.label(free.reshape(lattice.shape[:3]))[0].ravel()[free]
        nearest = np.linalg.norm(positions[free] - self._start, axis=1).argmin()
        return positions[free][parts == parts[nearest]]

    def _lattice(self) -> tuple[np.ndarray, float]:
        settings, surface = self._settings, self._surface
        margin = np.linalg.norm(surface.high - surface.low) / 2
        low, high = surface.low - [margin, margin, 0], surface.high + margin
        if settings.geofence:
            corners = np.reshape(settings.geofence, (-1, 2))
            low[:2], high[:2] = corners.min(axis=0), corners.max(axis=0)
        if settings.motion == "planar":
            low[2] = high[2] = self._start[2]
        else:
            low[2] = low[2] if settings.min_height is None else settings.min_height
            high[2] = high[2] if settings.max_height is None else settings.max_height
        sizes = np.maximum(high - low, 0)
        spacing = max(float(sizes.max()), settings.robot_radius) / 150
        while np.prod(sizes // spacing + 2) > _LATTICE_CELLS:
            spacing *= 1.1
        counts = np.ceil(sizes / spacing).astype(int) + 1
        axes = map(np.linspace, low, low + sizes, counts)
        return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1), spacing


def in_box(points: np.ndarray, corners: np.ndarray, slack: float = 0.0) -> np.ndarray:
    """Whether each point is in the box between two opposite `corners`."""
    low, high = corners.min(axis=0) - slack, corners.max(axis=0) + slack
    return ((points >= low) & (points <= high)).all(axis=1)


@lru_cache(maxsize=8)
def _footprint(surface: Surface, bottom: float, top: float) -> Any:
    """A search tree of the surface between two heights, seen from above."""
    from scipy.spatial import cKDTree

    points = surface.sample(100_000)[0]
    flat = points[(points[:, 2] > bottom) & (points[:, 2] <= top), :2] - surface.low[:2]
    cell = np.linalg.norm(surface.high - surface.low) / 1000
    cells = np.floor(flat / cell).astype(np.int64) @ [1, 1 << 20]
    return cKDTree(flat[np.unique(cells, return_index=True)[1]] + surface.low[:2])
