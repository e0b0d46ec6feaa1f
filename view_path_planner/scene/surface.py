"""The structure's surface as small patches, each with a normal and an area."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.config import Settings
from view_path_planner.jit import kernel
from view_path_planner.scene.occlusion import Occluders, bounds, fill_occluders
from view_path_planner.scene.visibility import Targets
from view_path_planner.scene.voxels import hashed_priorities, thin

_NEIGHBOURS = 12
_POINTS_PER_PATCH = 6
_PATCHES = (200, 300, 1000, 5000), (1800, 3000, 3000, 15_000)
"""How many patches there are for a number of landmarks."""
_MOST_COUNTED_POINTS = 50_000
_MOST_CROWDING = 8.0
_OUTLIER_GAP = 6.0
"""In patch sizes, or typical gaps if those are larger: a point's neighbours lie within this."""


@dataclass(frozen=True, eq=False)
class Surface:
    patches: Targets
    areas: np.ndarray
    bulges: np.ndarray
    """How far along its normal each patch stands out from its neighbours, in units of noise."""
    priorities: np.ndarray
    patch_size: float
    point_spacing: float
    """The typical distance between neighbouring points of the map."""
    occluders: Occluders
    low: np.ndarray
    high: np.ndarray
    """The corners of the box that holds nearly all of it."""

    @property
    def size(self) -> float:
        return max(math.dist(self.low, self.high), self.patch_size)

    def weighted_by(self, cloud: np.ndarray) -> Surface:
        """With the area shared out by where a finished cloud has its points.

        Pictures give points where there is texture, and new pictures will do the same. The limit
        keeps the ground at a scanner's feet from outweighing the rest of its scan.
        """
        sample = cloud[:: len(cloud) // _MOST_COUNTED_POINTS + 1]
        reach = 2 * max(self.patch_size, self.point_spacing)
        nearest = cKDTree(self.patches.points).query(sample, distance_upper_bound=reach)[1]
        counts = np.bincount(nearest, minlength=len(self.areas) + 1)[:-1]
        crowding = counts / self.areas
        crowding /= np.median(crowding[counts > 0]) if counts.any() else 1.0
        return replace(self, areas=self.areas * np.clip(crowding, 0.1, _MOST_CROWDING))


def find_surface(points: np.ndarray, voxel: float, settings: Settings) -> Surface | None:
    """From the map's points less the floor; None if none is in the region of interest."""
    structure = points
    if settings.region_of_interest is not None:
        structure = _within(points, *np.sort(np.reshape(settings.region_of_interest, (2, 3)), 0))
    if len(structure) == 0:
        return None
    structure = _within(structure, *_generous_box(structure))
    most = int(np.interp(settings.landmarks, *_PATCHES))
    priorities = hashed_priorities(structure, voxel)
    fine, _, fine_size = thin(structure, priorities, voxel / 2, _POINTS_PER_PATCH * most)
    sample, priorities = structure[fine], priorities[fine]
    at_least = fine_size * math.sqrt(max(len(sample) / most, 1.0))
    rows, members, patch_size = thin(sample, priorities, at_least, most)
    # Neighbours in memory that are neighbours in space make every later pass faster.
    order = cKDTree(sample[rows], leafsize=4).indices
    rows, members = rows[order], members[order]

    tree = cKDTree(sample, balanced_tree=False, compact_nodes=False)
    count = min(_NEIGHBOURS, len(sample))
    gaps, neighbours = (a.reshape(len(rows), -1) for a in tree.query(sample[rows], count))
    reach = np.maximum(gaps[:, -1], fine_size)
    inliers = reach <= max(_OUTLIER_GAP * patch_size, _OUTLIER_GAP / 2 * np.median(reach))
    rows, members, neighbours, reach = (a[inliers] for a in (rows, members, neighbours, reach))
    normals, thickness = _fit_planes(sample, neighbours)
    point_areas = math.pi * reach**2 / count
    # The cap keeps stray points, whose neighbours are far, from weighing as much as walls.
    areas = members * point_areas
    areas = np.minimum(areas, 2 * np.median(areas))

    centres = sample[rows]
    low, high = np.percentile(centres, [0.5, 99.5], axis=0)
    cell = max(patch_size / 2, voxel, float(np.median(reach)) / 4)
    rim = math.dist(low, high) / 2 if settings.region_of_interest else 2 * patch_size
    blockers = _within(points, *(bounds(centres) + np.array([[-rim], [rim]])))
    discs = _discs(centres, normals, np.minimum(np.sqrt(point_areas), 4 * cell), cell)
    occluders = fill_occluders(np.concatenate([blockers, discs]), cell)
    lifts = 1.1 * occluders.cell * np.maximum(abs(normals).sum(axis=1), 1.0) + 2 * thickness
    patches = Targets(centres, normals, np.ones(len(rows), bool), lifts)
    spacing = math.sqrt(np.median(point_areas) * len(sample) / len(structure))
    offsets = ((centres - sample[neighbours].mean(axis=1)) * normals).sum(axis=1)
    return Surface(
        patches=patches,
        areas=areas,
        bulges=offsets / max(float(np.median(thickness)), voxel / 10),
        priorities=priorities[rows],
        patch_size=patch_size,
        point_spacing=spacing,
        occluders=occluders,
        low=low,
        high=high,
    )


def _tangents(normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Two unit directions across each normal; zero for a zero normal."""
    first = np.cross(normals, np.eye(3)[abs(normals).argmin(axis=1)])
    first /= np.maximum(np.linalg.norm(first, axis=1, keepdims=True), 1e-12)
    return first, np.cross(normals, first)


def _within(points: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    inside = np.ones(len(points), bool)
    for axis in range(3):
        inside &= (points[:, axis] >= low[axis]) & (points[:, axis] <= high[axis])
    return points if inside.all() else points.compress(inside, axis=0)


def _generous_box(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A box that leaves out only what is far from most of the cloud."""
    sample = points[:: len(points) // 2000 + 1]
    middle = np.median(sample, axis=0)
    reach = 8 * np.percentile(np.linalg.norm(sample - middle, axis=1), 75)
    return middle - reach, middle + reach


def _discs(centres: np.ndarray, normals: np.ndarray, radii: np.ndarray, cell: float) -> np.ndarray:
    """Points that close the gaps where the cloud is too sparse to fill its cells."""
    sparse = radii > 0.6 * cell
    first, second = _tangents(normals[sparse])
    steps = np.mgrid[-5:6, -5:6].reshape(2, -1).T * 0.75 * cell
    disc, step = np.nonzero(np.linalg.norm(steps, axis=1) <= 1.1 * radii[sparse, None])
    return centres[sparse][disc] + steps[step, :1] * first[disc] + steps[step, 1:] * second[disc]


@kernel
def _fit_planes(points: np.ndarray, neighbours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The normal of each row of neighbours, zero if they lie in no plane, and their thickness."""
    normals, thickness = np.zeros((len(neighbours), 3)), np.zeros(len(neighbours))
    count, mean, scatter = neighbours.shape[1], np.empty(3), np.empty((3, 3))
    for row in range(len(neighbours)):
        mean.fill(0.0)
        scatter.fill(0.0)
        for point in neighbours[row]:
            for i in range(3):
                mean[i] += points[point, i] / count
        for point in neighbours[row]:
            for i in range(3):
                for j in range(3):
                    scatter[i, j] += (points[point, i] - mean[i]) * (points[point, j] - mean[j])
        spreads, directions = np.linalg.eigh(scatter)
        thickness[row] = math.sqrt(max(spreads[0], 0.0) / count)
        if spreads[0] < 0.5 * spreads[1] and spreads[1] > 0.02 * spreads[2]:
            for i in range(3):
                normals[row, i] = directions[i, 0]
    return normals, thickness
