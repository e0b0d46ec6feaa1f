"""What one picture tells about one point: I = JᵀΣ⁻¹J (section 6 of the paper)."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.obstacles import Vector

Block = tuple[float, float, float, float, float, float]
Axes = tuple[Vector, Vector, Vector]
"""A camera's forward, left and up directions in the map frame."""


class Camera(NamedTuple):
    """The sensor model in the form that kernels take."""

    omnidirectional: bool
    sideways: tuple[float, float]  # the least and the most of y / x in the image
    upward: tuple[float, float]  # the same of z / x
    sideways_precision: float  # one over the standard deviation of y / x
    upward_precision: float
    depth_precision: float  # at a depth of 1 m; 0 for a monocular camera
    min_range: float
    max_range: float
    min_cosine: float  # of the angle of incidence

    @classmethod
    def of(cls, settings: Settings, lens: Intrinsics, max_range: float) -> Camera:
        depth_noise = {
            "monocular": math.inf,
            "stereo": settings.pixel_noise / (lens.fx * settings.stereo_baseline),
            "depth": settings.depth_noise,
        }
        return cls(
            settings.camera_mode == "omnidirectional",
            (float((lens.cx - lens.width) / lens.fx), float(lens.cx / lens.fx)),
            (float((lens.cy - lens.height) / lens.fy), float(lens.cy / lens.fy)),
            float(lens.fx / settings.pixel_noise),
            float(lens.fy / settings.pixel_noise),
            float(1 / depth_noise[settings.sensor]),
            settings.min_range,
            float(max_range),
            math.cos(math.radians(settings.max_incidence_deg)),
        )


def camera_mount(settings: Settings) -> Pose:
    """The camera in the frame of the robot's pose."""
    roll, pitch, yaw = np.radians(settings.camera_mount[3:])
    return Pose.from_angles(settings.camera_mount[:3], yaw, pitch, roll)


def mounted(bodies: Poses, mount: Pose) -> Poses:
    """The camera's poses when the robot has these."""
    return Poses(
        bodies.positions + bodies.rotations @ mount.position, bodies.rotations @ mount.rotation
    )


@inner_kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner_kernel
def axes_of(rotation: np.ndarray) -> Axes:
    return (
        (rotation[0, 0], rotation[1, 0], rotation[2, 0]),
        (rotation[0, 1], rotation[1, 1], rotation[2, 1]),
        (rotation[0, 2], rotation[1, 2], rotation[2, 2]),
    )


@inner_kernel
def in_image(camera: Camera, axes: Axes, ray: Vector) -> bool:
    """Whether the point at `ray` from the camera is in the field of view."""
    x, y, z = dot(axes[0], ray), dot(axes[1], ray), dot(axes[2], ray)
    # Without short circuits, since these branches cannot be predicted.
    across = (y > camera.sideways[0] * x) & (y < camera.sideways[1] * x)
    upright = (z > camera.upward[0] * x) & (z < camera.upward[1] * x)
    return camera.omnidirectional | (across & upright)


@inner_kernel
def picture_information(camera: Camera, axes: Axes, ray: Vector, cosine: float) -> Block:
    """The information about a point in the image, on surface seen at this cosine of incidence."""
    if camera.omnidirectional:
        return all_round_information(camera, ray, cosine)
    forward, left, up = axes
    per_depth = 1 / dot(forward, ray)
    y, z = dot(left, ray) * per_depth, dot(up, ray) * per_depth
    # The rows of Σ^(-1/2) J: the gradients of y / x, z / x and x, each over its noise.
    u = _combination(left, forward, -y, cosine * per_depth * camera.sideways_precision)
    v = _combination(up, forward, -z, cosine * per_depth * camera.upward_precision)
    d = _combination(forward, forward, 0.0, cosine * per_depth**2 * camera.depth_precision)
    x_row, y_row, z_row = (u[0], v[0], d[0]), (u[1], v[1], d[1]), (u[2], v[2], d[2])
    xx, xy, xz = dot(x_row, x_row), dot(x_row, y_row), dot(x_row, z_row)
    return xx, xy, xz, dot(y_row, y_row), dot(y_row, z_row), dot(z_row, z_row)


@inner_kernel
def all_round_information(camera: Camera, ray: Vector, cosine: float) -> Block:
    """The same for a bearing and a range, whichever way the camera is turned."""
    per_squared = 1 / dot(ray, ray)
    across = (cosine * camera.sideways_precision) ** 2 * per_squared
    along = (cosine * per_squared * camera.depth_precision) ** 2
    s = (along - across) * per_squared
    x, y, z = ray
    xx, yy, zz = across + s * x * x, across + s * y * y, across + s * z * z
    return xx, s * x * y, s * x * z, yy, s * y * z, zz


@inner_kernel
def total_variance(block: Block, ridge: float) -> float:
    """The trace of the inverse of block + ridge I."""
    xx, xy, xz, yy, yz, zz = block
    xx, yy, zz = xx + ridge, yy + ridge, zz + ridge
    minor_x, minor_y, minor_z = yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy
    determinant = xx * minor_x - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz)
    # Below this the determinant is rounding error, and some direction is not measured at all.
    if determinant <= 1e-14 * xx * yy * zz:
        return math.inf
    return (minor_x + minor_y + minor_z) / determinant


@inner_kernel
def block_at(blocks: np.ndarray, row: int) -> Block:
    b = blocks
    return b[row, 0], b[row, 1], b[row, 2], b[row, 3], b[row, 4], b[row, 5]


@kernel
def total_variances(blocks: np.ndarray, ridge: float) -> np.ndarray:
    """`total_variance` of each packed block (n, 6)."""
    variances = np.empty(len(blocks))
    for row in range(len(blocks)):
        variances[row] = total_variance(block_at(blocks, row), ridge)
    return variances


@inner_kernel
def _combination(a: Vector, b: Vector, share: float, scale: float) -> Vector:
    x, y, z = a[0] + share * b[0], a[1] + share * b[1], a[2] + share * b[2]
    return x * scale, y * scale, z * scale
