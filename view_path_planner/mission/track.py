"""Where the robot has been and how far it has come. Jitter and relocalisation are not travel."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.past import Past

_NEW_DIRECTION_COSINE = math.cos(math.radians(40))
_POSES_TO_CONFIRM = 2
_MOST_ANCHORS = 20_000
_MOST_STRETCHES = 200
_MOST_GLANCES = 2000


class Track:
    """A chain of anchors, each at least `pose_tolerance` from the one before."""

    def __init__(self) -> None:
        self.pose: Pose | None = None
        self.home: np.ndarray | None = None
        self.travelled = 0.0
        self.views = Poses.of([])
        self._stretches: list[list[Pose]] = []
        self._glances: list[Pose] = []
        self._directions: list[np.ndarray] = []  # those looked in at the newest anchor
        self._progress = 0.0  # since the newest anchor
        self._last_charge = 0.0
        self._last_step = np.zeros(3)
        self._just_jumped = False
        self._anchor_age = _POSES_TO_CONFIRM

    @property
    def uncounted(self) -> float:
        """How far the robot is from the newest anchor."""
        if self.pose is None:
            return 0.0
        return max(_apart(self._stretches[-1][-1], self.pose), self._progress)

    def update(self, pose: Pose, settings: Settings, progress: float = 0.0) -> float:
        """Take in the newest pose. Returns the length of the jump if it is one, else 0.

        `progress` is the way made along a plan, which knows of corners that the anchors cut.
        """
        self._progress += progress
        if not self._stretches:
            self.pose, self.home = pose, pose.position
            self._begin_stretch(pose)
            return 0.0
        step = pose.position - (self.pose or self._stretches[-1][-1]).position
        self.pose, length = pose, float(np.linalg.norm(step))
        # Long steps that follow each other are a fast robot, or a slow pose topic.
        carries_on = step @ self._last_step > 0 and length < 3 * np.linalg.norm(self._last_step)
        jumped = length > settings.jump_distance and not carries_on
        if self._just_jumped and carries_on and length > np.linalg.norm(self._last_step) / 2:
            self._move_to(self._stretches.pop()[0])
        self._last_step, self._just_jumped = step, jumped
        if jumped:
            self._begin_stretch(pose)
        else:
            self._follow(pose, settings.pose_tolerance)
        return length if jumped else 0.0

    def past(self) -> Past:
        stretches = [list(stretch) for stretch in self._stretches]
        if self.pose is not None and len(stretches[-1]) > 1:
            stretches[-1].append(self.pose)
        return Past(tuple(map(Poses.of, stretches)), Poses.of(self._glances), self.views)

    def driven(self) -> Poses:
        return Poses.of([pose for stretch in self._stretches for pose in stretch])

    def record(self) -> dict[str, Any]:
        """As plain JSON values; each pose is x, y, z and a quaternion x, y, z, w."""
        return {
            "travelled": self.travelled,
            "home": None if self.home is None else self.home.tolist(),
            "stretches": [_rows(Poses.of(stretch)) for stretch in self._stretches],
            "glances": _rows(Poses.of(self._glances)),
            "views": _rows(self.views),
        }

    @classmethod
    def restored(cls, record: dict[str, Any]) -> Track:
        track = cls()
        track.travelled = float(record["travelled"])
        track._stretches = [_poses(rows) for rows in record["stretches"]]
        track._glances, track.views = _poses(record["glances"]), Poses.of(_poses(record["views"]))
        if track._stretches:
            track.home = Pose.from_angles(record["home"]).position
        if not 0 <= track.travelled < math.inf or not all(track._stretches):
            raise InputError("its travel is not a length, or a stretch of its track is empty")
        return track

    def _follow(self, pose: Pose, tolerance: float) -> None:
        anchors = self._stretches[-1]
        self._anchor_age += 1
        if self._anchor_age <= _POSES_TO_CONFIRM and _apart(anchors[-2], pose) < tolerance:
            # One stray pose, and straight back: take its anchor away again.
            if self._last_charge < 2 * tolerance and self._progress < tolerance / 4:
                self.travelled = max(self.travelled - self._last_charge, 0.0)
                anchors.pop()
            self._anchor_age = _POSES_TO_CONFIRM
        if _apart(anchors[-1], pose) >= tolerance:
            self._move_to(pose)
        elif all(pose.rotation[:, 0] @ seen < _NEW_DIRECTION_COSINE for seen in self._directions):
            self._directions.append(pose.rotation[:, 0])
            self._glances = [*self._glances[-_MOST_GLANCES:], pose]

    def _move_to(self, pose: Pose) -> None:
        anchors = self._stretches[-1]
        self._last_charge, self._progress = max(_apart(anchors[-1], pose), self._progress), 0.0
        self.travelled += self._last_charge
        if len(anchors) > _MOST_ANCHORS:
            del anchors[1:-1:2]
        anchors.append(pose)
        self._directions, self._anchor_age = [pose.rotation[:, 0]], 0

    def _begin_stretch(self, pose: Pose) -> None:
        if len(self._stretches) > _MOST_STRETCHES:
            self._stretches.remove(min(self._stretches[:-1], key=len))
        self._stretches.append([pose])
        self._progress = 0.0
        self._directions, self._anchor_age = [pose.rotation[:, 0]], _POSES_TO_CONFIRM


def _apart(one: Pose, other: Pose) -> float:
    return math.dist(one.position, other.position)


def _rows(poses: Poses) -> list[list[float]]:
    return np.hstack([poses.positions, poses.orientations]).tolist()


def _poses(rows: list[list[float]]) -> list[Pose]:
    return [Pose.from_quaternion(row[:3], row[3:]) for row in rows]
