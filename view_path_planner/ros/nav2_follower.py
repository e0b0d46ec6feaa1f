"""Drives the planner's legs with Nav2's controller, since a published path moves nothing."""

from __future__ import annotations

from functools import partial
from typing import Any

from action_msgs.msg import GoalStatus
from nav_msgs.msg import Path
from rclpy.action import ActionClient

from view_path_planner.config_rules import NONE, Omissible, Text
from view_path_planner.errors import InputError
from view_path_planner.ros import topics
from view_path_planner.ros.parameters import Option, declare_options
from view_path_planner.ros.process import StoppableNode, run
from view_path_planner.ros.qos import LATCHED

OPTIONS = {
    f"{plugin.replace(' ', '_')}_id": Option(
        NONE, Omissible(Text(), NONE), f"The name of Nav2's {plugin}, if it has several."
    )
    for plugin in ("controller", "goal checker", "progress checker")
}
_RETRY_SECONDS = 1.0


class Nav2Follower(StoppableNode):
    """Each leg is a new `follow_path` goal, which takes over from the one before without a stop."""

    def __init__(self) -> None:
        super().__init__("nav2_follower")
        try:
            from nav2_msgs.action import FollowPath
        except ImportError:
            raise InputError("nav2_follower needs the package nav2_msgs") from None
        self._goal_type = FollowPath.Goal
        # Humble's goal has no progress checker.
        self._plugins = {
            name: plugin
            for name, plugin in declare_options(self, OPTIONS).items()
            if plugin and hasattr(FollowPath.Goal, name)
        }
        self._client: Any = ActionClient(self, FollowPath, "follow_path")
        self._leg = Path()
        self._unsent = False
        self._running: Any = None
        self._legs = self.create_subscription(
            Path, topics.NEXT_LEG.outside_name, self._on_leg, LATCHED
        )
        self.every(_RETRY_SECONDS, self._retry)

    def close(self) -> None:
        self._on_leg(Path())

    def _on_leg(self, leg: Path) -> None:
        self._leg, self._unsent = leg, bool(leg.poses)
        if leg.poses:
            self._send()
        elif self._running is not None:
            self._running.cancel_goal_async()
            self._running = None

    def _retry(self) -> None:
        if self._leg.poses and not self.count_publishers(self._legs.topic_name):
            self.get_logger().warning("The planner is gone; stopping.")
            self._on_leg(Path())
        elif self._unsent:
            self._send()

    def _send(self) -> None:
        if not self._client.server_is_ready():
            waiting = "Waiting for the action follow_path: start Nav2's controller server."
            self.get_logger().warning(waiting, throttle_duration_sec=10)
            return
        self._unsent = False
        answer = self._client.send_goal_async(self._goal_type(path=self._leg, **self._plugins))
        answer.add_done_callback(partial(self._on_answer, self._leg))

    def _on_answer(self, leg: Path, answer: Any) -> None:
        goal = answer.result()
        if not goal.accepted:
            self._failed(leg, "refused")
        elif not self._leg.poses:
            # The path was withdrawn while this goal was on its way.
            goal.cancel_goal_async()
        else:
            self._running = goal
            goal.get_result_async().add_done_callback(partial(self._on_result, leg))

    def _on_result(self, leg: Path, result: Any) -> None:
        if result.result().status == GoalStatus.STATUS_ABORTED:
            self._failed(leg, "gave up")

    def _failed(self, leg: Path, what: str) -> None:
        """Nav2 also aborts a goal that a newer one replaces, which is no failure."""
        if leg is self._leg:
            self._unsent = True
            again = f"Nav2's controller {what} the leg; trying again."
            self.get_logger().warning(again, throttle_duration_sec=10)


def main() -> None:
    run(Nav2Follower)


if __name__ == "__main__":
    main()
