"""The robot's pose, from whichever of the three pose topics and TF has it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.node import Node

from view_path_planner.files.messages import pose_of, seconds_of
from view_path_planner.pose import Pose
from view_path_planner.ros import topics
from view_path_planner.ros.frames import Frames, NoTransformError
from view_path_planner.ros.qos import MatchedSubscription
from view_path_planner.ros.tf import JUMP_BACK_SECONDS
from view_path_planner.ros.troubles import Troubles

_TF = len(topics.POSES)
_SILENCE_SECONDS = 1.0
_DEPTH = 10
_SUBJECT = "the pose"


class Localisation:
    """Listens to one source at a time, since two that disagree would look like travel.

    A source is known by its rank: its place in `topics.POSES`, with TF last.
    """

    def __init__(
        self, node: Node, frames: Frames, troubles: Troubles, on_pose: Callable[[Pose], None]
    ) -> None:
        self.pose: Pose | None = None
        self.subscriptions = [
            MatchedSubscription(node, topic, partial(self._receive, rank), _DEPTH)
            for rank, topic in enumerate(topics.POSES)
        ]
        self._frames, self._troubles, self._on_pose = frames, troubles, on_pose
        self._source, self._stamp, self._heard_at = _TF, -math.inf, -math.inf
        self._unplaced: tuple[int, Any] | None = None

    def poll(self) -> None:
        """Try again a pose that lacked its transform, and read TF if no topic has the pose."""
        if self._unplaced is not None and self.pose is None:
            self._receive(*self._unplaced)
        # AMCL is silent at rest, so TF takes over only from a topic that has lost its publisher.
        if self._source != _TF and self.subscriptions[self._source].published_since is not None:
            return
        found = self._frames.robot_in_tf() if self._may_take_over(_TF) else None
        if found and (self._source != _TF or found[0] != self._stamp or found[0] == 0):
            with self._troubles.watching(_SUBJECT):
                self._accept(_TF, *found)

    def forget(self) -> None:
        """For a new map frame."""
        self.pose, self._stamp = None, -math.inf
        self._frames.forget_robot_poses()

    def _receive(self, rank: int, message: Any) -> None:
        if not self._may_take_over(rank):
            return
        self._unplaced = None
        with self._troubles.watching(_SUBJECT):
            try:
                pose = self._frames.of_fixed(message) @ pose_of(message)
            except NoTransformError:
                if rank != self._source and self.pose is not None:
                    # Wheel odometry beside a better source is no fault.
                    return
                self._unplaced = rank, message
                raise
            self._accept(rank, seconds_of(message.header.stamp), pose)

    def _may_take_over(self, rank: int) -> bool:
        return rank <= self._source or time.monotonic() - self._heard_at > _SILENCE_SECONDS

    def _accept(self, rank: int, stamp: float, pose: Pose) -> None:
        behind = self._stamp - stamp if rank == self._source and stamp else 0.0
        if behind > JUMP_BACK_SECONDS and (rank == _TF or not self.subscriptions[rank].repeating):
            self._frames.note_jump_back()
        elif behind > 0:
            return
        self._source, self._stamp, self._heard_at = rank, stamp, time.monotonic()
        self.pose = pose
        self._frames.add_robot_pose(stamp, pose)
        self._on_pose(pose)
