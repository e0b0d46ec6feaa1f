"""Gather clouds and grids into the known map."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.mission.known_map import KnownMap
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.points import usable_points
from view_path_planner.scene.voxels import VoxelMap
from view_path_planner.scene.zones import Zones


class Mapper:
    """`known` stays the same object for as long as nothing in it changes."""

    def __init__(self, settings: Settings, grid: OccupancyGrid | None = None) -> None:
        self._settings = settings
        self._voxels = VoxelMap(settings.voxel_size, settings.max_voxels)
        self.known = KnownMap(self._voxels.points, self._voxels.size, Zones(grid, settings))

    def add_cloud(self, cloud: ArrayLike) -> KnownMap:
        """Returns the part of the map that may be new."""
        points = usable_points(cloud)
        if len(points) == 0:
            raise InputError("the cloud has no usable points: it is empty, or all NaN or zero")
        if self._settings.cloud_mode == "replace":
            self._voxels = VoxelMap(self._settings.voxel_size, self._settings.max_voxels)
        return self._add(points)

    def set_grid(self, grid: OccupancyGrid | None) -> None:
        self.known = replace(self.known, zones=Zones(grid, self._settings))

    def configure(self, settings: Settings) -> None:
        former, self._settings = self._settings, settings
        self.set_grid(self.known.zones.grid)
        if (former.voxel_size, former.max_voxels) != (settings.voxel_size, settings.max_voxels):
            size = settings.voxel_size
            # The points that a coarser voxel stood for are gone, so it cannot be made finer.
            while size < self.known.voxel and len(self.known.points):
                size *= 2
            self._voxels = VoxelMap(size, settings.max_voxels)
            self._add(self.known.points)

    def _add(self, points: np.ndarray) -> KnownMap:
        added, voxels = self._voxels.add(points), self._voxels
        if voxels.size == self.known.voxel and np.array_equal(voxels.points, self.known.points):
            return replace(self.known, points=added[:0])
        self.known = KnownMap(voxels.points, voxels.size, self.known.zones)
        return replace(self.known, points=added)
