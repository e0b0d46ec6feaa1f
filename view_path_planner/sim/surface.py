"""The true surface: triangles that can be sampled and that block rays."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from view_path_planner.errors import InputError

_PLASTIC_STEPS = np.array([0.7548776662466927, 0.5698402909980532])
"""Multiples of these, modulo 1, fill the unit square evenly."""


class Surface:
    """Triangles (n, 3, 3), seen from both sides.

    A ray stops `skin` metres short of its point, so that the surface does not hide itself.
    """

    def __init__(self, triangles: np.ndarray, skin: float = 0.005) -> None:
        crossed = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        doubled_areas = np.linalg.norm(crossed, axis=1)
        real = np.isfinite(doubled_areas) & (doubled_areas > 0)
        if not real.any():
            raise InputError("the scene has no surface: all its triangles are degenerate")
        self.triangles = triangles[real]
        self.normals = crossed[real] / doubled_areas[real, None]
        self.areas = doubled_areas[real] / 2
        self.low, self.high = self.triangles.min(axis=(0, 1)), self.triangles.max(axis=(0, 1))
        self.skin = skin

    @classmethod
    def from_cloud(cls, points: np.ndarray, most_patches: int = 20_000) -> Surface:
        """A small square patch at each point, large enough to close the gaps between them."""
        from scipy.spatial import cKDTree

        neighbour_count = 10
        points = np.unique(_thinned(points, most_patches), axis=0)
        if len(points) < neighbour_count:
            raise InputError(f"a scene needs at least {neighbour_count} distinct points")
        gaps, neighbours = cKDTree(points).query(points, neighbour_count)
        spacing = float(np.median(gaps[:, 4]))
        inliers = gaps[:, 4] < 4 * spacing
        around = points[neighbours[inliers]]
        around -= around.mean(axis=1, keepdims=True)
        axes = np.linalg.eigh(around.transpose(0, 2, 1) @ around)[1]
        reach = np.minimum(gaps[inliers, 4], 2 * spacing)[:, None]
        centres, along, across = points[inliers], reach * axes[:, :, 2], reach * axes[:, :, 1]
        halves = [[centres - along, centres + along, centres + side] for side in (across, -across)]
        return cls(np.concatenate([np.stack(half, axis=1) for half in halves]), skin=2 * spacing)

    def sample(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Evenly spread points and their normals, each (count, 3). Always the same ones."""
        shares = np.cumsum(self.areas) / self.areas.sum()
        owners = np.searchsorted(shares, (np.arange(count) + 0.5) / count)
        weights = np.arange(1, count + 1)[:, None] * _PLASTIC_STEPS % 1
        folded = weights.sum(axis=1) > 1
        weights[folded] = 1 - weights[folded]
        first, second, third = self.triangles[owners].transpose(1, 0, 2)
        points = first + weights[:, :1] * (second - first) + weights[:, 1:] * (third - first)
        return points, self.normals[owners]

    def hides(self, origin: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Whether the surface lies between `origin` and each of `points`, (n,)."""
        if not len(points):
            return np.zeros(0, dtype=bool)
        offsets = points - origin
        rays = np.empty((len(points), 6), dtype=np.float32)
        rays[:, :3] = origin - self.low
        rays[:, 3:] = offsets * (1 - self.skin / lengths(offsets))[:, None]
        return self._scene.test_occlusions(rays, tfar=1.0, nthreads=1).numpy()

    def distances(self, positions: np.ndarray) -> np.ndarray:
        """From each of `positions` to the nearest triangle, (n,)."""
        local = (positions - self.low).astype(np.float32)
        return self._scene.compute_distance(local, nthreads=1).numpy().astype(float)

    @cached_property
    def _scene(self) -> Any:
        import open3d

        # Open3D casts rays in single precision, which cannot hold UTM coordinates.
        corners = (self.triangles - self.low).reshape(-1, 3).astype(np.float32)
        faces = np.arange(len(corners), dtype=np.uint32).reshape(-1, 3)
        scene = open3d.t.geometry.RaycastingScene(nthreads=1)
        scene.add_triangles(*map(open3d.core.Tensor.from_numpy, (corners, faces)))
        return scene


def lengths(vectors: np.ndarray) -> np.ndarray:
    """Of each row; several times as fast as `numpy.linalg.norm`."""
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def _thinned(points: np.ndarray, most: int) -> np.ndarray:
    """At most `most` of the points, one per voxel, so that dense parts do not take them all."""
    points = points[:: len(points) // (20 * most) + 1]
    voxel = max(float(np.ptp(np.percentile(points, [5, 95], axis=0), axis=0).max()), 1e-6) / 400
    while len(points) > most:
        points = points[np.unique(np.floor(points / voxel), axis=0, return_index=True)[1]]
        voxel *= 1.25
    return points
