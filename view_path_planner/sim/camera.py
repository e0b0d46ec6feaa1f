"""The true camera. It shares no code with the planner's model of it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.pose import Pose, angles_of, rotations_from_angles
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.sim.surface import Surface, lengths


class Picture(NamedTuple):
    """Noisy measurements of points that have been matched to their tracks.

    A point at (x, y, z) along its `axes` from the `centre` is measured as y / x, z / x and x. The
    axes are the camera's; those of an omnidirectional camera look along each measured bearing.
    """

    centre: np.ndarray  # (3,)
    tracks: np.ndarray  # (n,) which points
    axes: np.ndarray  # (n, 3, 3), as columns
    values: np.ndarray  # (n, 3)
    sigmas: np.ndarray  # (n, 3); the last is infinite where depth is not measured

    def rays(self) -> np.ndarray:
        """The measured directions in the world, each scaled to a depth of 1, (n, 3)."""
        forward, left, up = self.axes.transpose(2, 0, 1)
        return forward + self.values[:, :1] * left + self.values[:, 1:2] * up


class Camera:
    """The camera that the settings describe, in front of a true surface."""

    def __init__(self, settings: Settings, surface: Surface) -> None:
        self.intrinsics = Intrinsics.from_settings(settings)
        *position, roll, pitch, yaw = settings.camera_mount
        self.mount = Pose.from_angles(position, *np.radians([yaw, pitch, roll]))
        self.max_range = settings.max_range or 2 * float(np.linalg.norm(surface.high - surface.low))
        self._settings, self._surface = settings, surface
        self._all_round = settings.camera_mode == "omnidirectional"

    def sees(self, pose: Pose, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        """The rows of the points that the camera sees from its `pose`."""
        in_image = np.flatnonzero(self.in_image((points - pose.position) @ pose.rotation))
        return in_image[
            self.in_sight(pose.position, points.take(in_image, 0), normals.take(in_image, 0))
        ]

    def in_image(self, local: np.ndarray) -> np.ndarray:
        """Whether each point, given in the camera's frame, is in the field of view."""
        if self._all_round:
            return np.ones(len(local), dtype=bool)
        lens, (ahead, left, up) = self.intrinsics, local.T
        return (abs(left) * lens.fx <= ahead * lens.cx) & (abs(up) * lens.fy <= ahead * lens.cy)

    def in_sight(self, centre: np.ndarray, points: np.ndarray, normals: np.ndarray) -> np.ndarray:
        """The rows of the points that are in range, not too slanted and not hidden."""
        offsets = points - centre
        ranges = lengths(offsets)
        least_cosine = np.cos(np.radians(self._settings.max_incidence_deg))
        facing = abs(np.einsum("ij,ij->i", offsets, normals)) >= least_cosine * ranges
        in_range = (ranges >= self._settings.min_range) & (ranges <= self.max_range)
        rows = np.flatnonzero(facing & in_range)
        return rows[~self._surface.hides(centre, points.take(rows, 0))]

    def take_picture(
        self, pose: Pose, points: np.ndarray, normals: np.ndarray, random: np.random.Generator
    ) -> Picture:
        tracks = self.sees(pose, points, normals)
        offsets = points.take(tracks, 0) - pose.position
        ranges = lengths(offsets)
        if self._all_round:
            axes = rotations_from_angles(*angles_of(offsets))
            exact = np.column_stack([np.zeros((len(tracks), 2)), ranges])
        else:
            axes = np.broadcast_to(pose.rotation, (len(tracks), 3, 3))
            ahead, left, up = (offsets @ pose.rotation).T
            exact = np.column_stack([left / ahead, up / ahead, ahead])
        cosines = abs(np.einsum("ij,ij->i", offsets, normals.take(tracks, 0))) / ranges
        sigmas = self._head_on_sigmas(exact[:, 2]) / cosines[:, None]
        measured = np.isfinite(sigmas)
        values = np.where(measured, exact + sigmas * random.standard_normal(exact.shape), 0.0)
        picture = Picture(pose.position, tracks, axes, values, sigmas)
        return _along_measured_bearings(picture) if self._all_round else picture

    def _head_on_sigmas(self, depths: np.ndarray) -> np.ndarray:
        settings = self._settings
        angle = settings.pixel_noise / self.intrinsics.fx
        at_one_metre = {
            "monocular": np.inf,
            "stereo": angle / settings.stereo_baseline,
            "depth": settings.depth_noise,
        }[settings.sensor]
        return np.column_stack([np.full((len(depths), 2), angle), at_one_metre * depths**2])


def _along_measured_bearings(picture: Picture) -> Picture:
    """The same measurements, with axes that do not give the true bearings away."""
    axes = rotations_from_angles(*angles_of(picture.rays()))
    return picture._replace(axes=axes, values=picture.values * [0, 0, 1])
