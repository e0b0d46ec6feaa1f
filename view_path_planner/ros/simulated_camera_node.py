"""A simulated robot that follows the published path and publishes what its camera reconstructs."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped
from std_msgs.msg import Header

from view_path_planner.errors import InputError
from view_path_planner.files.atomic import check_writable
from view_path_planner.files.messages import pose_of
from view_path_planner.pose import Poses
from view_path_planner.ros import topics
from view_path_planner.ros.messages import camera_info_message, cloud_message, pose_messages
from view_path_planner.ros.mission_log import MissionLog
from view_path_planner.ros.parameters import declare_options, declare_settings
from view_path_planner.ros.process import StoppableNode, run
from view_path_planner.ros.qos import LATCHED
from view_path_planner.ros.simulated_camera_options import OPTIONS
from view_path_planner.sim import load_world
from view_path_planner.sim.proximity import ProximitySensor
from view_path_planner.sim.robot import Robot

_POSE_SECONDS = 0.05
_CLOUD_SECONDS = 0.25
_LONGEST_STEP_SECONDS = 0.2
"""When the machine stalls, the robot slows down and does not leap."""


class SimulatedCamera(StoppableNode):
    """It also takes the planner's parameters, of which the scene gives the defaults."""

    def __init__(self) -> None:
        super().__init__("simulated_camera")
        self._options = options = declare_options(self, OPTIONS)
        if options["picture"]:
            check_writable(options["picture"])
        world = load_world(options["scene"])
        settings = declare_settings(self, world.settings, read_only=True)
        self._robot = Robot(
            world,
            settings,
            seed=settings.seed,
            survey=options["survey"],
            pose_noise=options["pose_noise"],
        )
        self._proximity = ProximitySensor(self._robot, options["obstacle_range"])
        self._log = MissionLog(self._robot)
        self._moved_at, self._pictures_sent = time.monotonic(), 0
        self._pose, self._points, self._camera_info = (
            self.create_publisher(topic.type, topic.name, LATCHED)
            for topic in (topics.POSE, topics.POINTS, topics.CAMERA_INFO)
        )
        for topic, callback in ((topics.PATH, self._on_path), (topics.STATUS, self._log.hear)):
            self.create_subscription(topic.type, topic.outside_name, callback, LATCHED)
        self.every(_POSE_SECONDS, self._move)
        self.every(_CLOUD_SECONDS, self._report)

    def _on_path(self, message: Any) -> None:
        try:
            path = Poses.of([pose_of(stamped) for stamped in message.poses])
        except InputError as error:
            self.get_logger().warning(f"Stopping, since the path cannot be used: {error}.")
            path = Poses.of([])
        self._robot.follow(path)

    def _move(self) -> None:
        now = time.monotonic()
        self._robot.advance(
            self._options["speed"] * min(now - self._moved_at, _LONGEST_STEP_SECONDS)
        )
        self._moved_at = now
        (pose,) = pose_messages(Poses.of([self._robot.reported_pose()]))
        self._pose.publish(PoseStamped(header=self._header(), pose=pose))

    def _report(self) -> None:
        robot = self._robot
        if len(robot.views) > self._pictures_sent:
            self._pictures_sent = len(robot.views)
            self._camera_info.publish(camera_info_message(robot.camera.intrinsics, self._header()))
            cloud = np.vstack([robot.cloud(), self._proximity.scan()])
            self._points.publish(cloud_message(cloud, self._header()))
            self._log.note_picture()
        if self._options["end_with_mission"] and self._log.ended():
            print(self._log.summary(), flush=True)
            if picture := self._options["picture"]:
                self._log.draw(picture)
                print(f"picture: {picture}", flush=True)
            self.exit_status = 1 if self._log.failures() else 0

    def _header(self) -> Header:
        stamp = self.get_clock().now().to_msg()
        return Header(stamp=stamp, frame_id=self._robot.settings.map_frame)


def main() -> None:
    run(SimulatedCamera)


if __name__ == "__main__":
    main()
