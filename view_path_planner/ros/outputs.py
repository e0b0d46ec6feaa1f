"""The planner's publishers. Each sends when it has something new, on the executor's thread."""

from __future__ import annotations

import math
import re
import time

import numpy as np
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.node import Node
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from view_path_planner.mission import Plan, Replanner, State, Status
from view_path_planner.pose import Poses
from view_path_planner.ros import topics
from view_path_planner.ros.inputs import Inputs
from view_path_planner.ros.markers import mission_markers, plan_markers
from view_path_planner.ros.messages import path_message
from view_path_planner.ros.qos import LATCHED
from view_path_planner.ros.status import status_message
from view_path_planner.ros.troubles import Troubles

_BEFORE_A_PLAN = (State.NO_BUDGET, State.NO_CLOUD, State.NO_POSE, State.PLANNING)
_REFRESH_SECONDS = 0.25
"""The least time between two paths of one plan."""
_HEARTBEAT_SECONDS = 1.0


class Outputs:
    def __init__(
        self, node: Node, replanner: Replanner, inputs: Inputs, troubles: Troubles
    ) -> None:
        self._node, self._replanner, self._inputs, self._troubles = (
            node,
            replanner,
            inputs,
            troubles,
        )
        self._publishers = {
            topic: node.create_publisher(
                topic.type, topic.name, 10 if topic is topics.DIAGNOSTICS else LATCHED
            )
            for topic in topics.OUTPUTS
        }
        self._plan: Plan | None = None
        self._last_plan: Plan | None = None
        """The status of a finished mission still has its figures."""
        self._replans: int | None = None
        self._path_start, self._path_at = np.zeros(3), -math.inf
        self._status, self._status_at = DiagnosticStatus(), -math.inf
        self._logged, self._logged_at = "", -math.inf
        self._drawn: tuple[object, ...] = ()
        self._drawn_at = -math.inf
        self._plan_markers: tuple[Plan | None, list[Marker]] = None, []

    def publish(self) -> None:
        """The most urgent first. A fault in one output leaves the others working."""
        replanner = self._replanner
        plan, status = replanner.plan, replanner.status
        while replanner.plan is not plan:
            plan, status = replanner.plan, replanner.status
        with self._troubles.watching("the path"):
            self._publish_path(plan, status)
        self._publish_status(plan, status)
        with self._troubles.watching("the markers"):
            self._publish_markers()

    def withdraw(self) -> None:
        """Nothing checks the path once the node is gone, so the robot must not go on with it."""
        if self._plan is not None:
            self._send_path(Poses.of([]), Poses.of([]))

    def _publish_path(self, plan: Plan | None, status: Status) -> None:
        replanner, robot = self._replanner, self._inputs.localisation.pose
        replans = replanner.replans
        if plan is None:
            # After a crash, the robot may still be on the path of the node before this one.
            has_answer = status.state not in _BEFORE_A_PLAN or replanner.travelled > 0
            due = self._plan is not None or (self._replans is None and has_answer)
        else:
            moved = math.dist(robot.position, self._path_start) if robot else 0.0
            stale = (
                moved > replanner.settings.pose_tolerance and _ago(self._path_at) > _REFRESH_SECONDS
            )
            due = plan is not self._plan or replans != self._replans or stale
        if due:
            self._send_path(replanner.path, replanner.next_leg())
            self._plan, self._replans, self._path_at = plan, replans, time.monotonic()
            self._path_start = robot.position if robot else self._path_start

    def _send_path(self, path: Poses, leg: Poses) -> None:
        self._publishers[topics.PATH].publish(path_message(path, self._header()))
        # Zero stamps make Nav2's controller take the newest transform.
        timeless = Header(frame_id=self._replanner.settings.map_frame)
        self._publishers[topics.NEXT_LEG].publish(path_message(leg, timeless))

    def _publish_status(self, plan: Plan | None, status: Status) -> None:
        self._last_plan = plan or (self._last_plan if self._replanner.replans else None)
        shown = self._last_plan if status.state is State.DONE else plan
        troubles = self._troubles.current()
        message = status_message(status, shown, self._replanner, self._inputs, troubles)
        if message != self._status or _ago(self._status_at) > _HEARTBEAT_SECONDS:
            self._publishers[topics.STATUS].publish(message)
            self._status, self._status_at = message, time.monotonic()
        if _ago(self._logged_at) > _HEARTBEAT_SECONDS:
            self._logged_at = time.monotonic()
            diagnostics = DiagnosticArray(header=self._header(), status=[message])
            self._publishers[topics.DIAGNOSTICS].publish(diagnostics)
            self._log(message)

    def _log(self, status: DiagnosticStatus) -> None:
        """Only news: not the same words with other numbers."""
        words = re.sub(r"[\d.,]+", "", status.message)
        if words == self._logged:
            return
        self._logged = words
        if status.level == DiagnosticStatus.OK:
            self._node.get_logger().info(status.message)
        else:
            self._node.get_logger().warning(status.message)

    def _publish_markers(self) -> None:
        """Only to a listener, since building them costs more than all other outputs together."""
        replanner, publisher = self._replanner, self._publishers[topics.MARKERS]
        drawn = (self._plan, replanner.settings, replanner.travelled)
        if drawn == self._drawn or _ago(self._drawn_at) < _HEARTBEAT_SECONDS:
            return
        if not publisher.get_subscription_count():
            return
        self._drawn, self._drawn_at = drawn, time.monotonic()
        header = Header(frame_id=replanner.settings.map_frame)
        if self._plan_markers[0] is not self._plan:
            self._plan_markers = self._plan, plan_markers(self._plan, header) if self._plan else []
        markers = [Marker(header=header, action=Marker.DELETEALL), *self._plan_markers[1]]
        markers += mission_markers(replanner.settings, replanner.driven, header)
        publisher.publish(MarkerArray(markers=markers))

    def _header(self) -> Header:
        stamp = self._node.get_clock().now().to_msg()
        return Header(stamp=stamp, frame_id=self._replanner.settings.map_frame)


def _ago(moment: float) -> float:
    return time.monotonic() - moment
