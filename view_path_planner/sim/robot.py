"""A robot that follows paths through a true world and reconstructs what its camera sees."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.pose import Pose, Poses
from view_path_planner.sim.camera import Camera
from view_path_planner.sim.reconstruction import Reconstruction
from view_path_planner.sim.truth import true_points
from view_path_planner.sim.world import World

SURVEY_SHARE = 0.25
"""The share of the true points that the first survey holds."""


class Robot:
    """Takes one picture at the start and one per `picture_spacing` of travel.

    Args:
        settings: the robot and its camera; by default the world's.
        survey: whether the cloud starts as a sparse, noisy survey of the structure. Without one, a
            monocular or stereo camera, which measures little from one place, starts from such a
            survey of its first picture.
        pose_noise: the standard deviation, in metres, of each coordinate of `reported_pose`.
    """

    def __init__(
        self,
        world: World,
        settings: Settings | None = None,
        *,
        seed: int = 0,
        survey: bool = True,
        pose_noise: float = 0.0,
    ) -> None:
        settings = settings or world.settings
        if settings.picture_spacing is None or settings.unmeasured_error is None:
            raise InputError("a simulation needs numbers for picture_spacing and unmeasured_error")
        if not 0 <= pose_noise < np.inf:
            raise InputError(f"the pose noise must be a length of at least 0, not {pose_noise}")
        self.world, self.settings = world, settings
        self.pose = world.start
        self.travelled = 0.0
        self.camera = Camera(settings, world.surface)
        self.truth = true_points(world, settings)
        self.reconstruction = Reconstruction(
            len(self.truth.points), settings.unmeasured_error, settings.min_range
        )
        self.views: list[Pose] = []
        """The camera's pose at each picture."""
        self._spacing = settings.picture_spacing
        self._pose_noise = pose_noise * np.array([1, 1, settings.motion == "flying"])
        self._image_random, self._pose_random, random = np.random.default_rng(seed).spawn(3)
        self._path, self._along, self._unreported = Poses.of([self.pose]), 0.0, 0.0
        self._stretches = [self._path]

        first_seen = self._take_picture(self.pose)
        points = self.truth.points
        self._rough_points = random.normal(points, world.survey_noise)
        self._surveyed = self.truth.surveyable & (random.random(len(points)) < SURVEY_SHARE)
        if not survey:
            self._surveyed &= np.isin(np.arange(len(points)), first_seen)
            self._surveyed &= settings.sensor != "depth"

    def follow(self, path: Poses) -> None:
        """Take up a path at its point nearest to the robot. An empty path stops the robot."""
        here = Poses.of([self.pose])
        if len(path) > 1:
            path = path.between(_nearest_along_start(path, self.pose.position), path.length)
        self._path = here + path.select(slice(1, None))
        self._along = self._unreported = 0.0

    def advance(self, distance: float) -> float:
        """Move along the path, taking pictures as they fall due. Returns how far it moved."""
        moved = min(distance, self._path.length - self._along)
        if moved <= 1e-9:
            return 0.0
        while (due := len(self.views) * self._spacing - self.travelled) <= moved + 1e-9:
            self._take_picture(self._path.at(self._along + due)[0])
        stretch = self._path.between(self._along, self._along + moved)
        self._stretches.append(stretch.select(slice(1, None)))
        self.pose = stretch[-1]
        self._along += moved
        self._unreported += moved
        self.travelled += moved
        return moved

    def reported_pose(self) -> Pose:
        """The pose as the robot's localisation gives it, with new noise at each call."""
        return self._with_noise(self.pose)

    def reported_poses(self, spacing: float) -> list[Pose]:
        """The same since the last call or the last new path, at most `spacing` apart."""
        moved, self._unreported = self._unreported, 0.0
        count = math.ceil(moved / spacing)
        passed = self._path.at(np.linspace(self._along - moved, self._along, count + 1)[1:-1])
        return [
            *(self._with_noise(passed[row]) for row in range(len(passed))),
            self.reported_pose(),
        ]

    def cloud(self) -> np.ndarray:
        """The whole map so far, (n, 3): the measured points, and the survey's for the others."""
        measured = self.reconstruction.measured
        points = np.where(measured[:, None], self.reconstruction.points, self._rough_points)
        return points.compress(measured | self._surveyed, axis=0)

    def path_ahead(self) -> Poses:
        return self._path.between(self._along, self._path.length)

    def driven(self) -> Poses:
        """The true path so far."""
        return Poses(
            np.concatenate([stretch.positions for stretch in self._stretches]),
            np.concatenate([stretch.rotations for stretch in self._stretches]),
        )

    def _with_noise(self, pose: Pose) -> Pose:
        return Pose(self._pose_random.normal(pose.position, self._pose_noise), pose.rotation)

    def _take_picture(self, pose: Pose) -> np.ndarray:
        """Returns the rows of the true points that it shows."""
        view, truth = pose @ self.camera.mount, self.truth
        picture = self.camera.take_picture(view, truth.points, truth.normals, self._image_random)
        self.reconstruction.add(picture)
        self.views.append(view)
        return picture.tracks


def _nearest_along_start(path: Poses, position: np.ndarray) -> float:
    """How far along its path the robot has come while that path was on its way to it.

    A path may pass the same place again, so only its start is searched.
    """
    reach = min(2 * float(np.linalg.norm(position - path.positions[0])), path.length)
    distances = np.linspace(0, reach, 41)
    misses = np.linalg.norm(path.at(distances).positions - position, axis=1)
    return float(distances[misses.argmin()])
