"""Points estimated from pictures alone, by weighted least squares on all their measurements."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.sim.camera import Picture

LEAST_PARALLAX_DEG = 3.0
"""Without measured depth, rays that part by less than this are not triangulated."""


class _Tracks(NamedTuple):
    """The estimate of each point, and its sightings as a list linked from the latest back."""

    points: np.ndarray  # (n, 3)
    errors: np.ndarray  # (n,)
    systems: np.ndarray  # (n, 3, 4): the upper triangle of JᵀJ, and -Jᵀr
    latest: np.ndarray  # (n,) a row of `sightings`, or -1
    earlier: np.ndarray  # (k,) the row before, or -1
    sightings: np.ndarray  # (k, 5, 3): centre, forward axis, two planes through the ray, depth


class Reconstruction:
    """`points` (n, 3) and their own estimated `errors` (n,), infinite where there is no estimate.

    A point is `measured` once that error, sqrt(trace(covariance)), is at most `acceptable_error`.
    """

    def __init__(self, track_count: int, acceptable_error: float, min_range: float) -> None:
        self.points = np.zeros((track_count, 3))
        self.errors = np.full(track_count, np.inf)
        self._acceptable_error = acceptable_error
        self._least_depth = min_range / 2
        self._first_rays = np.zeros((track_count, 3))
        self._has_depth = np.zeros(track_count, dtype=bool)
        self._systems = np.zeros((track_count, 3, 4))
        self._latest = np.full(track_count, -1)
        self._earlier = np.empty(0, dtype=np.int64)
        self._sightings = np.empty((0, 5, 3))
        self._count = 0

    @property
    def measured(self) -> np.ndarray:
        return self.errors <= self._acceptable_error

    def add(self, picture: Picture) -> None:
        """Estimate anew each point that the picture shows."""
        sightings, known = _sightings_of(picture), self.measured[picture.tracks]
        pending = picture.tracks[~known]
        self._note_parallax(pending, picture.rays()[~known], picture.sigmas[~known, 2])
        self._store(pending, sightings[~known])
        tracks = _Tracks(
            self.points, self.errors, self._systems, self._latest, self._earlier, self._sightings
        )
        _triangulate(tracks, pending[self._has_depth[pending]], self._least_depth)
        _update(tracks, picture.tracks[known], sightings[known], self._least_depth)

    def _note_parallax(self, rows: np.ndarray, rays: np.ndarray, depth_sigmas: np.ndarray) -> None:
        rays = rays / np.linalg.norm(rays, axis=1, keepdims=True)
        new = self._latest[rows] < 0
        self._first_rays[rows[new]] = rays[new]
        cosines = np.einsum("ij,ij->i", rays, self._first_rays[rows])
        parted = cosines <= np.cos(np.radians(LEAST_PARALLAX_DEG))
        self._has_depth[rows] |= parted | np.isfinite(depth_sigmas)

    def _store(self, rows: np.ndarray, sightings: np.ndarray) -> None:
        first, end = self._count, self._count + len(rows)
        if end > len(self._earlier):
            self._sightings = np.concatenate([self._sightings, np.empty((end, 5, 3))])
            self._earlier = np.concatenate([self._earlier, np.empty(end, dtype=np.int64)])
        self._sightings[first:end], self._earlier[first:end] = sightings, self._latest[rows]
        self._latest[rows] = np.arange(first, end)
        self._count = end


def _sightings_of(picture: Picture) -> np.ndarray:
    forward, left, up = picture.axes.transpose(2, 0, 1)
    values, weights = picture.values, 1 / picture.sigmas
    sightings = np.zeros((len(values), 5, 3))
    sightings[:, 0], sightings[:, 1] = picture.centre, forward
    sightings[:, 2] = (left - values[:, :1] * forward) * weights[:, :1]
    sightings[:, 3] = (up - values[:, 1:2] * forward) * weights[:, 1:2]
    sightings[:, 4, 0], sightings[:, 4, 1] = values[:, 2], weights[:, 2]
    return sightings


@kernel
def _triangulate(tracks: _Tracks, rows: np.ndarray, least_depth: float) -> None:
    """A linear solution from all of a point's sightings, then Gauss-Newton."""
    for track in rows:
        point, system = tracks.points[track], tracks.systems[track]
        for axis in range(3):
            point[axis] = tracks.sightings[tracks.latest[track], 0, axis]
        for step in range(4):
            system.fill(0.0)
            row, in_front = tracks.latest[track], True
            while row >= 0 and in_front:
                in_front = _add_sighting(
                    system, tracks.sightings[row], point, step == 0, least_depth
                )
                row = tracks.earlier[row]
            tracks.errors[track] = _take_step(system, point) if in_front else np.inf
            if tracks.errors[track] == np.inf:
                break


@kernel
def _update(tracks: _Tracks, rows: np.ndarray, sightings: np.ndarray, least_depth: float) -> None:
    """A measured point is so near the truth that its old sightings need no linearising again."""
    for number, track in enumerate(rows):
        point, system = tracks.points[track], tracks.systems[track]
        system[0, 3] = system[1, 3] = system[2, 3] = 0.0
        if _add_sighting(system, sightings[number], point, False, least_depth):
            tracks.errors[track] = _take_step(system, point)


@kernel
def _add_sighting(
    system: np.ndarray, seen: np.ndarray, point: np.ndarray, rough: bool, least_depth: float
) -> bool:
    """False if the point is behind or right at the camera.

    `rough` drops the division by depth, which makes the problem linear and needs no first guess.
    """
    x, y, z = point[0] - seen[0, 0], point[1] - seen[0, 1], point[2] - seen[0, 2]
    fx, fy, fz = seen[1, 0], seen[1, 1], seen[1, 2]
    depth = fx * x + fy * y + fz * z
    if not (rough or depth >= least_depth):
        return False
    scale = 1.0 if rough else 1 / depth
    for plane in range(2, 4):
        a, b, c = scale * seen[plane, 0], scale * seen[plane, 1], scale * seen[plane, 2]
        miss = a * x + b * y + c * z
        pull = 0.0 if rough else miss * scale
        _add_row(system, a - pull * fx, b - pull * fy, c - pull * fz, miss)
    weight = seen[4, 1]
    _add_row(system, weight * fx, weight * fy, weight * fz, weight * (depth - seen[4, 0]))
    return True


@kernel
def _add_row(system: np.ndarray, a: float, b: float, c: float, residual: float) -> None:
    system[0, 0] += a * a
    system[0, 1] += a * b
    system[0, 2] += a * c
    system[1, 1] += b * b
    system[1, 2] += b * c
    system[2, 2] += c * c
    system[0, 3] -= a * residual
    system[1, 3] -= b * residual
    system[2, 3] -= c * residual


@kernel
def _take_step(system: np.ndarray, point: np.ndarray) -> float:
    """Move the point by the system's solution, and return the root of its inverse's trace."""
    a, b, c = system[0, 0], system[0, 1], system[0, 2]
    d, e, f = system[1, 1], system[1, 2], system[2, 2]
    xx, xy, xz = d * f - e * e, c * e - b * f, b * e - c * d
    yy, yz, zz = a * f - c * c, b * c - a * e, a * d - b * b
    determinant = a * xx + b * xy + c * xz
    if not determinant > 1e-12 * a * d * f:
        return np.inf
    u, v, w = system[0, 3] / determinant, system[1, 3] / determinant, system[2, 3] / determinant
    point[0] += xx * u + xy * v + xz * w
    point[1] += xy * u + yy * v + yz * w
    point[2] += xz * u + yz * v + zz * w
    return np.sqrt((xx + yy + zz) / determinant)
