"""Turn a bag's messages into the planner's inputs, all in the map frame."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files import messages
from view_path_planner.files.bag_layout import BagLayout, add_transforms
from view_path_planner.files.bags import Bag
from view_path_planner.files.point_cloud2 import decode_cloud
from view_path_planner.files.pose_buffer import PoseBuffer
from view_path_planner.files.transforms import TransformTree
from view_path_planner.pose import Pose
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics

Input = np.ndarray | Pose | OccupancyGrid | Intrinsics

_LOOK_AHEAD_SECONDS = 0.5
"""How far poses and transforms are read ahead, so that a cloud's pose can be interpolated."""


class BagPlayer:
    """Yields each input with its bag time, and counts the messages that it had to skip."""

    def __init__(self, bag: Bag, layout: BagLayout, settings: Settings) -> None:
        self.skipped: Counter[str] = Counter()
        self._bag, self._layout, self._settings = bag, layout, settings
        self._tree, self._poses = TransformTree(), PoseBuffer()

    @property
    def uses_camera_mount(self) -> bool:
        """Whether no transform joins the clouds' frame to the map or to the robot."""
        layout, root = self._layout, self._layout.tree.root
        joined = root(layout.map_frame), root(layout.robot_frame)
        return bool(layout.cloud_frame) and root(layout.cloud_frame) not in joined

    def __iter__(self) -> Iterator[tuple[float, Input]]:
        for topic, time, message in self._delayed():
            try:
                if (converted := self._convert(topic, message)) is not None:
                    yield time, converted
            except InputError as error:
                self.skipped[f"{topic}: {error}"] += 1

    def _delayed(self) -> Iterator[tuple[str, float, Any]]:
        layout = self._layout
        topics = layout.cloud_topic, layout.pose_topic, layout.camera_info_topic, layout.grid_topic
        waiting: deque[tuple[str, float, Any]] = deque()
        for topic, time, message in self._bag.messages([*filter(None, topics), *layout.tf_topics]):
            while waiting and waiting[0][1] < time - _LOOK_AHEAD_SECONDS:
                yield waiting.popleft()
            if topic in layout.tf_topics:
                add_transforms(self._tree, topic, message)
            elif topic == layout.pose_topic:
                with suppress(InputError):
                    self._poses.add(_stamp(message), self._pose_in_map(message))
            waiting.append((topic, time, message))
        yield from waiting

    def _convert(self, topic: str, message: Any) -> Input | None:
        layout = self._layout
        if topic == layout.cloud_topic:
            return self._cloud_in_map(message)
        if topic == layout.pose_topic:
            return self._pose_in_map(message)
        if topic == layout.camera_info_topic:
            return messages.intrinsics_of(message)
        if topic == layout.grid_topic:
            return messages.grid_of(message, self._frame_in_map(message))
        return None if layout.pose_topic else self._robot_in_tf(message)

    def _robot_in_tf(self, message: Any) -> Pose | None:
        """The pose at the time of a transform that moves the robot."""
        robot = self._layout.robot_frame
        link = self._tree.moving_link(robot)
        for each in message.transforms:
            if each.child_frame_id.lstrip("/") == link:
                return self._tree.lookup(self._layout.map_frame, robot, _stamp(each))
        return None

    def _pose_in_map(self, message: Any) -> Pose:
        return self._frame_in_map(message) @ messages.pose_of(message)

    def _frame_in_map(self, message: Any) -> Pose:
        target = self._layout.map_frame
        frame = messages.frame_of(message) or target
        if (pose := self._tree.lookup(target, frame, _stamp(message))) is None:
            raise InputError(f"no transform from '{frame}' to '{target}' at the message's stamp")
        return pose

    def _cloud_in_map(self, message: Any) -> np.ndarray:
        points, frame, layout = decode_cloud(message), messages.frame_of(message), self._layout
        if not frame or layout.tree.root(frame) == layout.tree.root(layout.map_frame):
            return self._frame_in_map(message).apply(messages.as_labelled(frame, points))
        robot = self._poses.at(_stamp(message))
        if layout.pose_topic is None:
            robot = self._tree.lookup(layout.map_frame, layout.robot_frame, _stamp(message))
        if robot is None:
            raise InputError("no pose of the robot at the cloud's stamp")
        if sensor := self._tree.lookup(layout.robot_frame, frame, _stamp(message)):
            return (robot @ sensor).apply(messages.as_labelled(frame, points))
        return (robot @ messages.mounted_sensor(self._settings, frame, points)).apply(points)


def _stamp(message: Any) -> float:
    return messages.seconds_of(message.header.stamp)
