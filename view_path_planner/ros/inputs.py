"""The planner's subscriptions: each message is converted and handed to the Replanner."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from view_path_planner.errors import InputError
from view_path_planner.files.clouds import read_scene, surface_points
from view_path_planner.files.messages import grid_of, intrinsics_of, seconds_of
from view_path_planner.files.point_cloud2 import decode_cloud
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.mission import Replanner
from view_path_planner.pose import checked_position
from view_path_planner.ros import topics
from view_path_planner.ros.frames import Frames
from view_path_planner.ros.inbox import MOST_WAITING, Inbox
from view_path_planner.ros.localisation import Localisation
from view_path_planner.ros.qos import MatchedSubscription
from view_path_planner.ros.troubles import Troubles
from view_path_planner.ros.worker import Worker
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics

_RETRY_SECONDS = 0.02


class Inputs:
    """Small messages are used in their callbacks; clouds, grids and goals by the `intake`."""

    def __init__(
        self, node: Node, replanner: Replanner, troubles: Troubles, on_change: Callable[[], None]
    ) -> None:
        self._replanner, self._troubles, self._on_change = replanner, troubles, on_change
        self._frames = Frames(node, lambda: replanner.settings, troubles)
        self._intrinsics: Intrinsics | None = None
        self._grid: OccupancyGrid | None = None
        self.cloud_stamp = self.cloud_points = math.nan
        """Of the last cloud that went into the map."""
        self.intake = Worker("the intake", self._take_in, _RETRY_SECONDS, troubles)
        self._files = Inbox("the map file", self._use_file, troubles)
        self._clouds = Inbox("the cloud", self._use_cloud, troubles)
        self._grids = Inbox("the occupancy grid", self._use_grid, troubles)
        self._goals = Inbox("the goal", self._use_goal, troubles)
        self._inboxes = (self._files, self._grids, self._goals, self._clouds)

        self.localisation = Localisation(node, self._frames, troubles, replanner.set_pose)
        self.points = MatchedSubscription(node, topics.POINTS, self._on_cloud, MOST_WAITING)
        self._map = MatchedSubscription(node, topics.MAP, self._grids.put)
        self._others = [
            *self.localisation.subscriptions,
            self._map,
            MatchedSubscription(node, topics.CAMERA_INFO, self._on_camera_info),
            MatchedSubscription(node, topics.GOAL, self._goals.put),
            MatchedSubscription(node, topics.REMAINING_BUDGET, self._on_remaining_budget),
        ]
        self.match_publishers()

        map_file = replanner.settings.map_file
        self._first_map = None if map_file is None else read_scene(map_file)
        self._queue_first_map()

    def match_publishers(self) -> None:
        self.points.match(self._replanner.settings.cloud_qos)
        for subscription in self._others:
            subscription.match()
        for each in (self.points, *self._others):
            mismatch = (
                f"{each.name} carries {each.other_type}, not {each.topic.type_name}: remap it."
            )
            self._troubles.note(each.name, each.other_type and mismatch)

    def start_again(self, new_frame: bool) -> None:
        """After a reset, bring back what will not be sent a second time."""
        for inbox in (self._goals, self._clouds):
            inbox.clear()
        self._frames.forget_cloud()
        self.cloud_stamp = self.cloud_points = math.nan
        self.points.heard, self.points.published_since = False, None
        if new_frame:
            self._grid = None
            self.localisation.forget()
            for subscription in (self._map, *self.localisation.subscriptions):
                subscription.hear_latched_again()
        self._replanner.set_grid(self._grid)
        if self._intrinsics is not None:
            self._replanner.set_intrinsics(self._intrinsics)
        if self.localisation.pose is not None:
            self._replanner.set_pose(self.localisation.pose)
        self.points.hear_latched_again()
        self._queue_first_map()

    def _queue_first_map(self) -> None:
        if self._first_map is not None:
            self._files.put(self._first_map)

    def _on_cloud(self, message: Any) -> None:
        self._clouds.put(message, supersedes=self._replanner.settings.cloud_mode == "replace")
        self.intake.wake()

    def _on_camera_info(self, message: Any) -> None:
        with self._troubles.watching("the CameraInfo"):
            if (intrinsics := intrinsics_of(message)) != self._intrinsics:
                self._replanner.set_intrinsics(intrinsics)
                self._intrinsics = intrinsics

    def _on_remaining_budget(self, message: Any) -> None:
        with self._troubles.watching("the remaining budget"):
            self._replanner.set_remaining_budget(message.data)

    def _take_in(self) -> None:
        for inbox in self._inboxes:
            if inbox.deliver():
                self._on_change()
                self.intake.wake()

    def _use_file(self, scene: SceneFile, _waited: float) -> None:
        if scene.intrinsics is not None and self._intrinsics is None:
            self._replanner.set_intrinsics(scene.intrinsics)
        if scene.views is not None:
            self._replanner.add_past_views(scene.views)
        if scene.grid is not None:
            self._replanner.set_grid(scene.grid)
        else:
            self._replanner.add_cloud(surface_points(scene))

    def _use_cloud(self, message: Any, waited: float) -> None:
        if not message.width * message.height:
            raise InputError("it is empty")
        points = decode_cloud(message)
        if not len(points):
            raise InputError("it has no usable point; all are NaN, infinite or zero")
        self._replanner.add_cloud(self._frames.cloud_in_map(message, points, waited))
        self.cloud_stamp, self.cloud_points = seconds_of(message.header.stamp), len(points)

    def _use_grid(self, message: Any, _waited: float) -> None:
        self._grid = grid_of(message, self._frames.of_fixed(message))
        self._replanner.set_grid(self._grid)

    def _use_goal(self, message: Any, _waited: float) -> None:
        at, robot = message.pose.position, self.localisation.pose
        goal = self._frames.of_fixed(message).apply(checked_position([at.x, at.y, at.z]))
        if at.z == 0 and robot is not None:
            # RViz sets goals on the ground, where no drone should go.
            goal[2] = robot.position[2]
        self._replanner.set_goal(goal)
