"""Rigid poses. Bodies and cameras alike have x forward, y left and z up."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from view_path_planner.errors import InputError

MAX_COORDINATE = 1e8
"""Metres from the origin; far beyond any place on Earth, and still exact to a micrometre."""


def rotations_from_angles(yaw: ArrayLike, pitch: ArrayLike = 0.0) -> np.ndarray:
    """Matrices (..., 3, 3) without roll, from radians. A positive pitch looks up."""
    yaws, pitches = np.broadcast_arrays(np.asarray(yaw, float), np.asarray(pitch, float))
    cos_y, sin_y, cos_p, sin_p = np.cos(yaws), np.sin(yaws), np.cos(pitches), np.sin(pitches)
    entries = [cos_y * cos_p, -sin_y, -cos_y * sin_p, sin_y * cos_p, cos_y, -sin_y * sin_p]
    entries += [sin_p, np.zeros_like(yaws), cos_p]
    return np.stack(entries, axis=-1).reshape(*yaws.shape, 3, 3)


def angles_of(directions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The yaw and pitch that look along `directions`, (..., 3)."""
    x, y, z = np.moveaxis(directions, -1, 0)
    return np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))


def wrap_angle(angle: np.ndarray) -> np.ndarray:
    """The same direction, between -π and π."""
    return (angle + np.pi) % (2 * np.pi) - np.pi


def quaternions_of(rotations: np.ndarray) -> np.ndarray:
    """Unit quaternions x, y, z, w, (n, 4), of matrices (n, 3, 3)."""
    from scipy.spatial.transform import Rotation

    return Rotation.from_matrix(rotations).as_quat() if len(rotations) else np.zeros((0, 4))


@dataclass(frozen=True, eq=False)
class Pose:
    """Maps a frame's own coordinates to its parent's: rotation @ point + position."""

    position: np.ndarray  # (3,)
    rotation: np.ndarray  # (3, 3)

    @classmethod
    def from_quaternion(cls, position: ArrayLike, orientation: ArrayLike) -> Pose:
        """From a quaternion x, y, z, w. Raises InputError for NaN or a zero quaternion."""
        from scipy.spatial.transform import Rotation

        quaternion = np.array(orientation, dtype=float)
        if quaternion.shape != (4,) or not np.isfinite(quaternion).all():
            raise InputError("the orientation must be four numbers, none NaN or infinite")
        if not 1e-3 < np.linalg.norm(quaternion) < 1e3:
            raise InputError("the orientation is a zero quaternion, or far from unit length")
        return cls(checked_position(position), Rotation.from_quat(quaternion).as_matrix())

    @classmethod
    def from_angles(
        cls, position: ArrayLike, yaw: float = 0.0, pitch: float = 0.0, roll: float = 0.0
    ) -> Pose:
        """From radians. A positive pitch looks up; a positive roll lowers the right side."""
        cos, sin = np.cos(roll), np.sin(roll)
        rolled = np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]])
        return cls(checked_position(position), rotations_from_angles(yaw, pitch) @ rolled)

    @property
    def orientation(self) -> np.ndarray:
        """The quaternion x, y, z, w."""
        return quaternions_of(self.rotation[None])[0]

    def __matmul__(self, inner: Pose) -> Pose:
        return Pose(self.apply(inner.position), self.rotation @ inner.rotation)

    def inverse(self) -> Pose:
        return Pose(-self.rotation.T @ self.position, self.rotation.T)

    def apply(self, points: np.ndarray) -> np.ndarray:
        """Points (..., 3) of this frame, in the parent frame."""
        return points @ self.rotation.T + self.position


@dataclass(frozen=True, eq=False)
class Poses:
    """A sequence of poses, joined by straight lines where it stands for a path."""

    positions: np.ndarray  # (n, 3)
    rotations: np.ndarray  # (n, 3, 3)

    @classmethod
    def of(cls, poses: Sequence[Pose]) -> Poses:
        return cls(
            np.array([pose.position for pose in poses], dtype=float).reshape(-1, 3),
            np.array([pose.rotation for pose in poses], dtype=float).reshape(-1, 3, 3),
        )

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, index: int) -> Pose:
        return Pose(self.positions[index], self.rotations[index])

    def __add__(self, later: Poses) -> Poses:
        return Poses(
            np.concatenate([self.positions, later.positions]),
            np.concatenate([self.rotations, later.rotations]),
        )

    def select(self, rows: slice | np.ndarray) -> Poses:
        return Poses(self.positions[rows], self.rotations[rows])

    @property
    def orientations(self) -> np.ndarray:
        """Quaternions x, y, z, w, (n, 4)."""
        return quaternions_of(self.rotations)

    @property
    def distances(self) -> np.ndarray:
        """How far along the path each pose lies, (n,)."""
        steps = np.diff(self.positions, axis=0, prepend=self.positions[:1])
        return np.cumsum(np.linalg.norm(steps, axis=1))

    @property
    def length(self) -> float:
        return float(self.distances[-1]) if len(self) else 0.0

    def at(self, distances: ArrayLike) -> Poses:
        """The poses at these distances along the path. Yaw and pitch turn evenly; no roll."""
        along, wanted = self.distances, np.atleast_1d(np.asarray(distances, dtype=float))
        yaws, pitches = angles_of(self.rotations[:, :, 0])
        return Poses(
            np.column_stack([np.interp(wanted, along, axis) for axis in self.positions.T]),
            rotations_from_angles(
                np.interp(wanted, along, np.unwrap(yaws)), np.interp(wanted, along, pitches)
            ),
        )

    def corners(self) -> Poses:
        """Only the ends, and the poses at which the path changes direction."""
        return self.select(corner_rows(self.positions))

    def subdivided(self, longest: float) -> Poses:
        """The same path, with further poses on each segment that is longer than this."""
        along = self.distances
        cuts = [
            np.linspace(start, end, math.ceil((end - start) / longest), endpoint=False)
            for start, end in pairwise(along)
        ]
        return self.at(np.concatenate([*cuts, along[-1:]]))

    def between(self, start: float, end: float) -> Poses:
        """The stretch between two distances along the path, with all its corners."""
        along = self.distances
        end = min(end, along[-1])
        if end <= start:
            return self.at(start)
        corners = self.select((along > start + 1e-9) & (along < end - 1e-9))
        return self.at(start) + corners + self.at(end)


def corner_rows(positions: np.ndarray) -> np.ndarray:
    """The rows of a path (n, 3) at which it begins, changes direction or ends."""
    steps = np.diff(positions, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    moving = np.flatnonzero(lengths > 1e-9)
    directions = steps[moving] / lengths[moving, None]
    bends = np.linalg.norm(np.diff(directions, axis=0), axis=1) > 1e-6
    return np.unique([0, *moving[1:][bends], len(positions) - 1])


def checked_position(position: ArrayLike) -> np.ndarray:
    """Three finite coordinates, as a new array. Raises InputError for anything else."""
    array = np.array(position, dtype=float)
    if array.shape != (3,) or not np.isfinite(array).all():
        raise InputError("the position must be three numbers, none NaN or infinite")
    if np.abs(array).max() > MAX_COORDINATE:
        raise InputError(f"the position is more than {MAX_COORDINATE:g} m from the origin")
    return array
