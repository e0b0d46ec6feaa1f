"""The follower against a stand-in for Nav2's controller, on Nav2's real action type."""

import signal

import pytest
from nav_msgs.msg import Path
from rclpy.action import ActionServer, CancelResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future

from test.ros.probe import PATIENCE, Probe
from view_path_planner.ros.isolation import node_process


class Controller:
    """Accepts every goal, and holds it until the test ends it."""

    def __init__(self, node, action):
        self.goals, self.cancelled, self._ends = [], [], []
        self._executor = node.executor
        self.server = ActionServer(
            node,
            action,
            "follow_path",
            self._execute,
            cancel_callback=self._cancel,
            callback_group=ReentrantCallbackGroup(),
        )
        self._action = action

    def abort_latest(self):
        self._ends[-1].set_result(None)

    async def _execute(self, goal):
        self._ends.append(end := Future(executor=self._executor))
        self.goals.append(goal.request)
        await end
        goal.abort()
        return self._action.Result()

    def _cancel(self, goal):
        self.cancelled.append(goal.request)
        return CancelResponse.ACCEPT


def test_legs_become_goals_and_an_empty_one_cancels(isolated):
    action = pytest.importorskip("nav2_msgs.action", reason="nav2_msgs is not installed").FollowPath
    with node_process("nav2_follower", {"controller_id": "Slow"}) as follower, Probe() as probe:

        def send_leg(*xs):
            leg = Path(header=probe.header(), poses=[probe.pose((x, 0, 0)) for x in xs])
            probe.publish("view_path_planner/next_leg", leg)
            return leg

        first = send_leg(0, 1)
        probe.wait(lambda: probe.node.count_subscribers("view_path_planner/next_leg"))
        controller = Controller(probe.node, action)
        probe.wait(lambda: controller.goals)
        assert (controller.goals[0].path, controller.goals[0].controller_id) == (first, "Slow")

        second = send_leg(1, 2)
        probe.wait(lambda: len(controller.goals) == 2)
        controller.abort_latest()
        probe.wait(lambda: len(controller.goals) == 3)
        assert [goal.path for goal in controller.goals] == [first, second, second]
        assert not controller.cancelled

        send_leg()
        probe.wait(lambda: [goal.path for goal in controller.cancelled] == [second])

        third = send_leg(2, 3)
        probe.wait(lambda: len(controller.goals) == 4)
        probe.withdraw()
        probe.wait(lambda: controller.cancelled[-1].path == third)

        fourth = send_leg(3, 4)
        probe.wait(lambda: len(controller.goals) == 5)
        follower.send_signal(signal.SIGINT)
        assert follower.wait(PATIENCE) == 0
        probe.wait(lambda: controller.cancelled[-1].path == fourth)
