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
from view_path_planner.scene.occlusion import Occluders, free_length

_MOST_PAIRS_AT_FIRST = 2_000_000
_BINS = 32
_NO_HORIZON = 65_535
_COSINE_WITHOUT_NORMAL = 0.7


class Targets(NamedTuple):
    """Points on the surface."""

    points: np.ndarray  # (n, 3)
    normals: np.ndarray  # (n, 3); zero where the surface has no clear normal
    two_sided: np.ndarray  # (n,) bool; else seen only from where the normal points
    lifts: np.ndarray  # (n,) how far from the point its own surface's cells may reach
    horizons: np.ndarray = np.zeros((0, 0), np.uint16)  # (directions, n): see `remembering`

    def remembering(self) -> Targets:
        """For targets that are looked at very often: directions within 3° share one ray."""
        return self._replace(horizons=np.zeros((_BINS * _BINS, len(self.points)), np.uint16))

    def select(self, rows: np.ndarray) -> Targets:
        return Targets(*(array[rows] for array in self[:-1]))

    def join(self, more: Targets) -> Targets:
        return Targets(*map(np.concatenate, zip(self[:-1], more[:-1], strict=True)))


class Optics(NamedTuple):
    """The camera, and what can be in its way."""

    camera: Camera
    occluders: Occluders

    def total_information(self, targets: Targets, views: Poses) -> np.ndarray:
        """The packed information, (n, 6), from one picture at each camera pose."""
        return _total_information(self, targets, *_contiguous(views))

    def information(self, targets: Targets, views: Poses) -> Information:
        """The information of each camera pose."""
        return Information(*_information(self, targets, *_contiguous(views)))


@inner_kernel
def ray_to(points: np.ndarray, row: int, eye: Vector) -> Vector:
    return points[row, 0] - eye[0], points[row, 1] - eye[1], points[row, 2] - eye[2]


@inline_kernel
def sight(optics: Optics, targets: Targets, row: int, ray: Vector) -> float:
    """The cosine of incidence of `ray`, negative from behind; 0 if the target is not seen."""
    camera, normal = optics.camera, vector(targets.normals, row)
    distance = math.sqrt(dot(ray, ray))
    cosine = -dot(normal, ray) / distance if dot(normal, normal) else _COSINE_WITHOUT_NORMAL
    facing = abs(cosine) if targets.two_sided[row] else cosine
    if facing < camera.min_cosine or not camera.min_range <= distance <= camera.max_range:
        cosine = 0.0
    elif len(targets.horizons) == 0:
        outward = -ray[0] / distance, -ray[1] / distance, -ray[2] / distance
        if _sees_for(optics.occluders, targets, row, outward, distance) < distance:
            cosine = 0.0
    else:
        direction = _bin_of(ray)
        if targets.horizons[direction, row] == 0:
            length = _sees_for(
                optics.occluders, targets, row, _against(direction), camera.max_range
            )
            targets.horizons[direction, row] = min(length / optics.occluders.cell + 1, _NO_HORIZON)
        if targets.horizons[direction, row] * optics.occluders.cell < distance:
            cosine = 0.0
    return cosine


@inner_kernel
def observe(
    optics: Optics, targets: Targets, eye: Vector, axes: Axes, seen: np.ndarray, blocks: np.ndarray
) -> int:
    """Write the targets in one picture to `seen` and `blocks`, and return their count."""
    candidates = 0
    for row in range(len(targets.points)):
        ray = ray_to(targets.points, row, eye)
        facing = targets.two_sided[row] | (dot(vector(targets.normals, row), ray) <= 0)
        seen[candidates] = row
        candidates += facing & in_image(optics.camera, axes, ray)
    count = 0
    for candidate in range(candidates):
        row = seen[candidate]
        ray = ray_to(targets.points, row, eye)
        cosine = abs(sight(optics, targets, row, ray))
        if cosine > 0:
            block = picture_information(optics.camera, axes, ray, cosine)
            seen[count] = row
            for entry in range(6):
                blocks[count, entry] = block[entry]
            count += 1
    return count


@inner_kernel
def _sees_for(
    occluders: Occluders, targets: Targets, row: int, outward: Vector, most: float
) -> float:
    """How far a target sees in a direction, starting just clear of its own surface."""
    normal, lift = vector(targets.normals, row), targets.lifts[row]
    if dot(normal, normal) == 0:
        normal, lift = outward, 2 * lift
    cosine = dot(normal, outward)
    x, y, z = vector(targets.points, row)
    side = math.copysign(lift, cosine)
    lifted = x + side * normal[0], y + side * normal[1], z + side * normal[2]
    return free_length(occluders, lifted, outward, most - lift * abs(cosine)) + lift * abs(cosine)


@inner_kernel
def _bin_of(ray: Vector) -> int:
    """The cell of a direction on an octahedral map of the sphere."""
    scale = 1 / (abs(ray[0]) + abs(ray[1]) + abs(ray[2]))
    u, v = _folded(ray[0] * scale, ray[1] * scale, ray[2])
    half = 0.499999 * _BINS
    return int((u + 1) * half) * _BINS + int((v + 1) * half)


@inner_kernel
def _against(direction: int) -> Vector:
    """The unit vector opposite to the middle of a cell of that map."""
    u, v = (direction // _BINS + 0.5) * 2 / _BINS - 1, (direction % _BINS + 0.5) * 2 / _BINS - 1
    z = 1 - abs(u) - abs(v)
    x, y = _folded(u, v, z)
    scale = -1 / math.sqrt(x * x + y * y + z * z)
    return x * scale, y * scale, z * scale


@inner_kernel
def _folded(u: float, v: float, z: float) -> tuple[float, float]:
    if z >= 0:
        return u, v
    return math.copysign(1 - abs(v), u), math.copysign(1 - abs(u), v)


def _contiguous(views: Poses) -> tuple[np.ndarray, np.ndarray]:
    return np.ascontiguousarray(views.positions), np.ascontiguousarray(views.rotations)


@kernel
def _total_information(
    optics: Optics, targets: Targets, eyes: np.ndarray, rotations: np.ndarray
) -> np.ndarray:
    size = len(targets.points)
    total = np.zeros((size, 6))
    seen, blocks = np.empty(size, np.int32), np.empty((size, 6))
    for view in range(len(eyes)):
        eye, axes = vector(eyes, view), axes_of(rotations[view])
        for pair in range(observe(optics, targets, eye, axes, seen, blocks)):
            for entry in range(6):
                total[seen[pair], entry] += blocks[pair, entry]
    return total


@kernel
def _information(
    optics: Optics, targets: Targets, eyes: np.ndarray, rotations: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    size = len(targets.points)
    offsets = np.zeros(len(eyes) + 1, np.int64)
    # Memory that is never written costs nothing, so there is room for a generous share at once.
    room = min(len(eyes) * size // 2, _MOST_PAIRS_AT_FIRST) + size
    seen, blocks = np.empty(room, np.int32), np.empty((room, 6))
    for view in range(len(eyes)):
        first, eye = offsets[view], vector(eyes, view)
        if first + size > len(seen):
            seen, blocks = np.concatenate((seen, seen)), np.concatenate((blocks, blocks))
        axes = axes_of(rotations[view])
        count = observe(optics, targets, eye, axes, seen[first:], blocks[first:])
        offsets[view + 1] = first + count
    return offsets, seen[: offsets[-1]], blocks[: offsets[-1]]
