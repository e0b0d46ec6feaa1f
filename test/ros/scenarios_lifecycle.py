"""Scenarios: failures of the solver and of the process, and TF, which needs a process to itself."""

import importlib.util
import json
import math
import signal
import time

import numpy as np
import pytest
from geometry_msgs.msg import TransformStamped

from test.ros.rig import BUDGET, QUICK
from test.ros.scenarios_inputs import assert_goes_round_the_tower, starts_at, untroubled
from test.ros.shapes import START, tower
from view_path_planner.pose import Pose


def a_solver_failure(rig):
    rig.begin()
    (rig.folder / "fault").touch()
    rig.send_cloud(rig.tower)
    assert rig.wait_status("failed", saying="injected fault").level == 2
    assert not rig.wait_path(lambda _: True).size
    (rig.folder / "fault").unlink()
    rig.wait_status("following", such_that=untroubled)
    assert_goes_round_the_tower(rig)


def kill_9_and_a_restart_keep_the_budget_and_home(rig):
    rig.first_plan()
    for step in range(1, 9):
        rig.send_pose((0.5 * step, -6, 1))
    rig.wait_status(such_that=lambda status: status.travelled > 3.9)
    state = rig.folder / "state.json"
    rig.wait(lambda: json.loads(state.read_text())["mission"]["travelled"] > 3.9)

    assert rig.restart(signal.SIGKILL) == -signal.SIGKILL
    assert math.isclose(rig.status.remaining_budget, BUDGET - 4, abs_tol=0.1)
    rig.wait_path(lambda path: len(path) == 0)
    assert rig.set(return_home=True, **QUICK).successful
    rig.send_pose((4, -6, 1))
    rig.send_cloud(rig.tower)
    rig.wait_status("following")
    assert math.dist(rig.wait_path(starts_at((4, -6, 1)))[-1], START) < 0.01


def sigint_withdraws_the_path(rig):
    rig.first_plan()
    assert rig.restart(signal.SIGINT) == 0
    rig.wait_path(lambda path: len(path) == 0)


def sigterm_during_a_long_solve_and_what_a_new_node_waits_for(rig):
    rig.begin(iterations=10**9)
    rig.send_cloud(rig.tower)
    rig.wait_status("planning")
    assert rig.restart(signal.SIGTERM) == 0

    status = rig.wait_status("no_cloud", saying="Nothing publishes a PointCloud2 on /points")
    assert status.level == 1
    assert math.isnan(status.cost)
    rig.send_cloud(rig.tower)
    rig.wait_status("no_pose", saying="/pose, /pose_with_covariance, /odom")
    assert not rig.trigger("replan").success

    # A cloud from before the first pose can be placed, as long as the robot has not moved.
    assert rig.set(**QUICK).successful
    structure = tower(centre=(4, 2))
    rig.send_cloud(structure - START, frame="lidar", stamp=1.0)
    rig.wait_status("no_pose", saying="no transform from 'lidar' to 'map'; send the robot's pose")
    rig.send_pose(START)
    rig.assert_landmarks_lie_on(structure)


def tf_gives_the_pose_and_places_the_cloud(rig):
    if importlib.util.find_spec("tf2_ros") is None:
        pytest.skip("tf2_ros is not installed")
    from tf2_msgs.msg import TFMessage

    def transform(parent, child, position, yaw=0.0, stamp=None):
        message = TransformStamped(header=rig.header(parent, stamp), child_frame_id=child)
        pose, shift = rig.pose(position, yaw).pose, message.transform.translation
        shift.x, shift.y, shift.z = pose.position.x, pose.position.y, pose.position.z
        message.transform.rotation = pose.orientation
        return message

    def turning_on_the_spot(stamp, position):
        """At `stamp` the robot faces +y."""
        moments = ((math.radians(60), stamp - 0.1), (math.radians(120), stamp + 0.1))
        moves = [transform("odom", "base_link", position, *moment) for moment in moments]
        rig.publish("/tf", TFMessage(transforms=moves))

    rig.begin(start=None)
    fixed = [transform("map", "odom", (0, -10, 0)), transform("base_link", "lidar", (0.5, 0, 0.25))]
    rig.publish("/tf_static", TFMessage(transforms=fixed))
    # The second round is a bag that starts again.
    for stamp, x, centre in ((time.time(), 2, (1, 3)), (time.time() - 1000, -2, (-3, 1))):
        structure, lidar = tower(centre), Pose.from_angles((x, -5.5, 1.25), math.radians(90))
        rig.send_cloud(lidar.inverse().apply(structure), frame="lidar", stamp=stamp)
        rig.wait_path(
            starts_at((x, -6, 1)), sending=lambda s=stamp, x=x: turning_on_the_spot(s, (x, 4, 1))
        )
        rig.assert_landmarks_lie_on(structure)
        assert "camera_mount" not in rig.wait_status("following", such_that=untroubled).message
    rig.wait_status(saying="Time jumped back")

    rig.send_cloud(np.ones((5, 3)), frame="nowhere")
    rig.wait_status("following", saying="no transform from 'nowhere' to 'map'")
    rig.publish("view_path_planner/goal", rig.pose((4, 5, 0), frame="odom"))
    rig.wait_path(lambda path: len(path) and math.dist(path[-1], (4, -5, 1)) < 0.01)
    assert rig.restart() == 0


SCENARIOS = [
    a_solver_failure,
    kill_9_and_a_restart_keep_the_budget_and_home,
    sigint_withdraws_the_path,
    sigterm_during_a_long_solve_and_what_a_new_node_waits_for,
    tf_gives_the_pose_and_places_the_cloud,
]
