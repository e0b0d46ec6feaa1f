"""Which points a pose sees, and the information that it gains about them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.information import Information
from view_path_planner.jit import inline_kernel, inner_kernel, kernel
from view_path_planner.pose import Poses
from view_path_planner.scene.camera import Axes, Camera, axes_of, dot, in_image, picture_information
from view_path_planner.scene.obstacles import Vector, vector
from view_path_planner.scene.occlusion import Occluders, is_hidden

UNTRACED = -1.0
_COSINE_WITHOUT_NORMAL = 0.7


class Targets(NamedTuple):
    """Points on the surface."""

    points: np.ndarray  # (n, 3)
    normals: np.ndarray  # (n, 3); zero where the surface has no clear normal
    two_sided: np.ndarray  # (n,) bool; else seen only from where the normal points
    lifts: np.ndarray  # (n,) how far from the point its own surface's cells may reach

    def select(self, rows: np.ndarray) -> Targets:
        return Targets(*(array[rows] for array in self))

    def join(self, more: Targets) -> Targets:
        return Targets(*(np.concatenate(pair) for pair in zip(self, more, strict=True)))


class Optics(NamedTuple):
    """The camera, and what can be in its way."""

    camera: Camera
    occluders: Occluders

    def total_information(self, targets: Targets, views: Poses) -> np.ndarray:
        """The packed information, (n, 6), from one picture at each camera pose."""
        return _total_information(self, targets, *_contiguous(views))

    def information(self, targets: Targets, views: Poses) -> Information:
        """The information of each camera pose. Poses in a row at one place share their rays."""
        return Information(*_information(self, targets, *_contiguous(views)))


@inner_kernel
def ray_to(points: np.ndarray, row: int, eye: Vector) -> Vector:
    return points[row, 0] - eye[0], points[row, 1] - eye[1], points[row, 2] - eye[2]


@inline_kernel
def sight(optics: Optics, targets: Targets, row: int, ray: Vector) -> float:
    """The cosine of incidence of `ray`, negative from behind; 0 if the target is not seen."""
    camera, normal = optics.camera, vector(targets.normals, row)
    distance = math.sqrt(dot(ray, ray))
    cosine, lift = -dot(normal, ray) / distance, targets.lifts[row]
    if dot(normal, normal) == 0:
        cosine, lift = _COSINE_WITHOUT_NORMAL, -2 * lift / distance
        normal = ray
    elif cosine < 0:
        lift = -lift
    facing = abs(cosine) if targets.two_sided[row] else cosine
    if facing < camera.min_cosine or not camera.min_range <= distance <= camera.max_range:
        cosine = 0.0
    else:
        x, y, z = vector(targets.points, row)
        lifted = x + lift * normal[0], y + lift * normal[1], z + lift * normal[2]
        if is_hidden(optics.occluders, lifted, (x - ray[0], y - ray[1], z - ray[2])):
            cosine = 0.0
    return cosine


@inner_kernel
def observe(
    optics: Optics,
    targets: Targets,
    eye: Vector,
    axes: Axes,
    cosines: np.ndarray,
    seen: np.ndarray,
    blocks: np.ndarray,
) -> int:
    """Write the targets in one picture to `seen` and `blocks`, and return their count.

    `cosines` remembers the rays from this eye: fill it with UNTRACED for a new one.
    """
    candidates = 0
    for row in range(len(cosines)):
        seen[candidates] = row
        candidates += in_image(optics.camera, axes, ray_to(targets.points, row, eye))
    count = 0
    for candidate in range(candidates):
        row = seen[candidate]
        ray = ray_to(targets.points, row, eye)
        if cosines[row] == UNTRACED:
            cosines[row] = abs(sight(optics, targets, row, ray))
        if cosines[row] > 0:
            block = picture_information(optics.camera, axes, ray, cosines[row])
            seen[count] = row
            for entry in range(6):
                blocks[count, entry] = block[entry]
            count += 1
    return count


def _contiguous(views: Poses) -> tuple[np.ndarray, np.ndarray]:
    return np.ascontiguousarray(views.positions), np.ascontiguousarray(views.rotations)


@kernel
def _total_information(
    optics: Optics, targets: Targets, eyes: np.ndarray, rotations: np.ndarray
) -> np.ndarray:
    size = len(targets.points)
    total, cosines = np.zeros((size, 6)), np.empty(size)
    seen, blocks = np.empty(size, np.int32), np.empty((size, 6))
    for view in range(len(eyes)):
        cosines.fill(UNTRACED)
        eye, axes = vector(eyes, view), axes_of(rotations[view])
        for pair in range(observe(optics, targets, eye, axes, cosines, seen, blocks)):
            for entry in range(6):
                total[seen[pair], entry] += blocks[pair, entry]
    return total


@kernel
def _information(
    optics: Optics, targets: Targets, eyes: np.ndarray, rotations: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    size = len(targets.points)
    offsets, cosines = np.zeros(len(eyes) + 1, np.int64), np.empty(size)
    seen, blocks = np.empty(64 * size, np.int32), np.empty((64 * size, 6))
    for view in range(len(eyes)):
        first, eye = offsets[view], vector(eyes, view)
        if first + size > len(seen):
            seen, blocks = np.concatenate((seen, seen)), np.concatenate((blocks, blocks))
        if view == 0 or eye != vector(eyes, view - 1):
            cosines.fill(UNTRACED)
        axes = axes_of(rotations[view])
        count = observe(optics, targets, eye, axes, cosines, seen[first:], blocks[first:])
        offsets[view + 1] = first + count
    return offsets, seen[: offsets[-1]], blocks[: offsets[-1]]
