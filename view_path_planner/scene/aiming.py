"""How each kind of camera is pointed along a path."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.pose import Poses, angles_of, rotations_from_angles, wrap_angle
from view_path_planner.scene.camera import Axes, Camera, camera_mount
from view_path_planner.scene.obstacles import Vector, vector

TURNING, ALONG_PATH, AT_POINT = range(3)
_MODES = {"turning": TURNING, "look_at": AT_POINT}
_TURNING_DISTANCE = 0.05


class Rig(NamedTuple):
    """How the camera is carried, in the form that kernels take. Angles are in radians."""

    mode: int
    look_at: Vector
    pitches: tuple[float, float]  # the least and the most, of the robot's pose
    max_turn: float  # per metre
    offset: Vector  # the camera's place in the frame of the robot's pose
    axes: Axes  # and its axes

    @classmethod
    def of(cls, settings: Settings, look_at: tuple[float, ...]) -> Rig:
        mount, mode = camera_mount(settings), _MODES.get(settings.camera_mode, ALONG_PATH)
        low, high = np.radians(settings.pitch_range_deg).tolist()
        forward, left, up = map(tuple, mount.rotation.T.tolist())
        return cls(
            mode,
            (look_at[0], look_at[1], look_at[2]),
            (0.0, 0.0) if mode == ALONG_PATH else (low, high),
            math.radians(settings.max_turn_deg),
            tuple(mount.position.tolist()),
            (forward, left, up),
        )

    def elevations(self, camera: Camera) -> tuple[float, float]:
        """The lowest and the highest angle above the horizon that the camera can see."""
        if camera.omnidirectional:
            return -math.pi / 2, math.pi / 2
        tilt = math.asin(self.axes[0][2])
        low = self.pitches[0] + tilt + math.atan(camera.upward[0])
        high = self.pitches[1] + tilt + math.atan(camera.upward[1])
        return max(low, -math.pi / 2), min(high, math.pi / 2)

    def toward(self, positions: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The rotations with which the camera looks from positions (n, 3) at points (n, 3)."""
        return rotations_from_angles(*_angles_toward(self, points - positions).T)

    def aim(self, path: Poses) -> Poses:
        """The path with orientations that this rig can follow.

        A turning camera keeps the first orientation, and follows the rest as fast as it may.
        """
        if self.mode == AT_POINT:
            return Poses(path.positions, self.toward(path.positions, np.array(self.look_at)))
        if self.mode == ALONG_PATH:
            return _facing_ahead(path.corners())
        yaws, pitches = angles_of(path.rotations[:, :, 0])
        for row, limit in enumerate(self.max_turn * np.diff(path.distances)):
            turn = wrap_angle(yaws[row + 1] - yaws[row])
            yaws[row + 1] = yaws[row] + min(max(turn, -limit), limit)
        return Poses(path.positions, rotations_from_angles(yaws, np.clip(pitches, *self.pitches)))


def _facing_ahead(path: Poses) -> Poses:
    """Each pose faces the next. One just before each corner keeps the turn close to the corner."""
    if path.length == 0:
        return path
    along = path.distances
    before_corners = along[1:-1] - np.minimum(np.diff(along)[:-1] / 4, _TURNING_DISTANCE)
    path = path.at(np.sort(np.concatenate([along, before_corners])))
    yaws = [float(angles_of(path.rotations[0, :, 0])[0])]
    for x, y, z in np.diff(path.positions, axis=0):
        # A path that climbs straight up keeps its heading.
        yaws.append(math.atan2(y, x) if math.hypot(x, y) > 0.01 * abs(z) else yaws[-1])
    return Poses(path.positions, rotations_from_angles([*yaws[1:], yaws[-1]]))


@inner_kernel
def angles_toward(rig: Rig, ray: Vector) -> tuple[float, float]:
    """The yaw and pitch of the robot's pose that bring the camera nearest to looking along it."""
    x, y, z = rig.axes[0]
    pitch = math.atan2(ray[2], math.hypot(ray[0], ray[1])) - math.asin(z)
    yaw = math.atan2(ray[1], ray[0]) - math.atan2(y, x)
    return yaw, min(max(pitch, rig.pitches[0]), rig.pitches[1])


@inner_kernel
def camera_at(rig: Rig, position: Vector, yaw: float, pitch: float) -> tuple[Vector, Axes]:
    """The camera's place and axes when the robot has this pose."""
    turn = math.cos(yaw), math.sin(yaw), math.cos(pitch), math.sin(pitch)
    x, y, z = _turned(turn, rig.offset)
    axes = _turned(turn, rig.axes[0]), _turned(turn, rig.axes[1]), _turned(turn, rig.axes[2])
    return (position[0] + x, position[1] + y, position[2] + z), axes


@inner_kernel
def _turned(turn: tuple[float, float, float, float], local: Vector) -> Vector:
    cos_yaw, sin_yaw, cos_pitch, sin_pitch = turn
    x, y, z = local
    ahead = cos_pitch * x - sin_pitch * z
    return (
        cos_yaw * ahead - sin_yaw * y,
        sin_yaw * ahead + cos_yaw * y,
        sin_pitch * x + cos_pitch * z,
    )


@kernel
def _angles_toward(rig: Rig, rays: np.ndarray) -> np.ndarray:
    angles = np.empty((len(rays), 2))
    for row in range(len(rays)):
        angles[row, 0], angles[row, 1] = angles_toward(rig, vector(rays, row))
    return angles
