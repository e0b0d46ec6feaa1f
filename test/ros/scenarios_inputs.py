"""Scenarios: whatever drivers send, the planner plans or says what is wrong, and recovers."""

import math
import time

import numpy as np
import rclpy
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import CameraInfo

from test.ros.probe import BEST_EFFORT, LATCHED, RELIABLE
from test.ros.rig import BUDGET, RADIUS
from test.ros.shapes import START, clearance, swept_degrees, tower
from view_path_planner.pose import Pose
from view_path_planner.ros.messages import camera_info_message, cloud_message
from view_path_planner.scene.intrinsics import Intrinsics


def untroubled(status):
    return status.level == 0


def starts_at(position):
    return lambda path: len(path) and math.dist(path[0], position) < 0.05


def assert_goes_round_the_tower(rig):
    path = rig.wait_path()
    assert clearance(path, rig.tower) >= RADIUS
    assert swept_degrees(path) > 180


def a_late_best_effort_cloud(rig):
    rig.begin()
    rig.wait_status("no_cloud", saying="Nothing publishes a PointCloud2 on /points")
    rig.wait_status("following", sending=lambda: rig.send_cloud(rig.tower, BEST_EFFORT))
    assert_goes_round_the_tower(rig)


def a_late_latched_cloud_sent_once(rig):
    rig.begin()
    rig.wait_status("no_cloud", saying="Nothing publishes")
    rig.send_cloud(rig.tower, LATCHED)
    assert_goes_round_the_tower(rig)


def a_publisher_that_cannot_be_heard(rig):
    rig.begin(cloud_qos="latched")

    def send():
        rig.send_cloud(rig.tower, BEST_EFFORT)

    # The subscriptions of the scenario before linger for a moment.
    time.sleep(2.5)
    rig.wait_status("no_cloud", saying="has a publisher, but nothing arrives", sending=send)
    assert rig.set(cloud_qos="auto").successful
    rig.wait_status("following", sending=send)


def each_pose_topic_with_its_usual_qos(rig):
    rig.first_plan()
    rig.withdraw("pose")
    for topic, kind, qos, position in (
        ("odom", Odometry, BEST_EFFORT, (4.0, -6.0, 1.0)),
        ("pose_with_covariance", PoseWithCovarianceStamped, LATCHED, (8.0, -4.0, 1.0)),
        ("pose", None, RELIABLE, (6.0, 2.0, 1.0)),
    ):
        message = stamped = rig.pose(position)
        if kind:
            message = kind(header=stamped.header)
            message.pose.pose = stamped.pose

        def send(topic=topic, message=message, qos=qos):
            message.header = rig.header()
            rig.publish(topic, message, qos)

        rig.wait_path(starts_at(position), sending=send)
        rig.withdraw(topic)


def a_topic_of_the_wrong_type(rig):
    rig.begin()
    rig.wait(lambda: not rig.node.count_publishers("odom"))
    # One process cannot hold two types under one name, so this needs a context of its own.
    context = rclpy.Context()
    rclpy.init(args=[], context=context)
    try:
        stranger = rclpy.create_node("stranger", context=context)
        stranger.create_publisher(PoseWithCovarianceStamped, "odom", 1)
        rig.wait_status(saying="/odom carries geometry_msgs/msg/PoseWithCovarianceStamped")
        stranger.destroy_node()
    finally:
        rclpy.shutdown(context=context)
    rig.wait_status(such_that=lambda status: "carries" not in status.message)


def empty_truncated_and_all_nan_clouds(rig):
    path = rig.first_plan()
    truncated = cloud_message(rig.tower, rig.header())
    truncated.data = truncated.data[:1000]
    for message, complaint in (
        (cloud_message(np.zeros((0, 3)), rig.header()), "empty"),
        (truncated, "truncated"),
        (cloud_message(np.full((500, 3), np.nan), rig.header()), "NaN"),
    ):
        rig.publish("points", message)
        assert rig.wait_status("following", saying=complaint).level == 1
    assert np.array_equal(rig.wait_path(), path)
    rig.send_cloud(rig.tower)
    rig.wait_status("following", such_that=untroubled)


def nan_and_zero_quaternion_poses(rig):
    rig.first_plan()
    not_a_number, unturned = rig.pose(START), rig.pose((3, -6, 1))
    not_a_number.pose.position.y = math.nan
    unturned.pose.orientation.w = 0.0
    for message, complaint in ((not_a_number, "NaN"), (unturned, "zero quaternion")):
        rig.publish("pose", message)
        assert rig.wait_status("following", saying=complaint).level == 1
    rig.send_pose(START)
    assert rig.wait_status("following", such_that=untroubled).remaining_budget == BUDGET
    rig.wait_path(starts_at(START))


def unknown_frames(rig):
    rig.begin()
    rig.send_cloud(rig.tower, frame="nowhere")
    rig.wait_status("no_cloud", saying="the cloud: no transform from 'nowhere' to 'map'")
    rig.send_cloud(rig.tower, frame="world")
    rig.wait_status("no_cloud", saying="the cloud: no transform from 'world' to 'map'")
    rig.send_pose(START, frame="world")
    rig.wait_status("no_cloud", saying="the pose: no transform from 'world' to 'map'")

    assert rig.set(map_frame="world").successful
    rig.wait_status("following", such_that=untroubled)
    assert_goes_round_the_tower(rig)
    assert rig.paths[-1].header.frame_id == "world"


def a_cloud_in_an_optical_frame_is_placed_by_the_pose_at_its_stamp(rig):
    rig.begin(camera_mount=[0.5, 0.0, 0.25, 0.0, 0.0, 0.0])
    now = time.time()
    rig.send_pose(START, yaw=math.radians(60), stamp=now + 0.1)
    rig.send_pose(START, yaw=math.radians(120), stamp=now + 0.3)
    camera = Pose.from_angles(np.add(START, (0, 0.5, 0.25)), math.radians(90))
    structure = tower(centre=(1, 3))
    forward, left, up = camera.inverse().apply(structure).T
    seen = np.column_stack([-left, -up, forward])
    rig.send_cloud(seen, frame="camera_optical_frame", stamp=now + 0.2)
    rig.wait_status("following", saying="placed by the robot's pose and camera_mount")
    rig.assert_landmarks_lie_on(structure)


def time_jumping_back(rig):
    rig.first_plan()
    then = time.time() - 1e6
    rig.wait_status(saying="Time jumped back", sending=lambda: rig.send_pose(START, stamp=then))
    ahead = np.add(START, (0, 0.5, 0))
    rig.send_pose(ahead, stamp=then + 0.5)
    rig.wait_path(starts_at(ahead))
    stamp = rig.send_cloud(rig.tower - ahead, frame="lidar", stamp=then + 0.5)
    status = rig.wait_status("following", such_that=lambda status: status.cloud_stamp == stamp)
    assert status.level == 0
    assert BUDGET - 0.51 < status.remaining_budget < BUDGET - 0.2


def a_relocalisation_jump(rig):
    rig.first_plan()
    elsewhere = (7.0, 2.0, 1.0)
    path = rig.wait_path(starts_at(elsewhere), sending=lambda: rig.send_pose(elsewhere))
    assert clearance(path, rig.tower) >= RADIUS
    assert rig.wait_status("following", saying="elocalis").remaining_budget == BUDGET


def camera_info_sets_the_lens(rig):
    rig.first_plan()
    usual = rig.status.expected_rms_m
    rig.publish("camera_info", CameraInfo())
    rig.wait_status("following", saying="not calibrated")
    rig.publish("camera_info", camera_info_message(_FINE_LENS, rig.header()))
    rig.wait_status("following", such_that=lambda status: status.expected_rms_m < usual / 2)
    rig.publish("camera_info", camera_info_message(_USUAL_LENS, rig.header()))
    rig.wait_status("following", such_that=lambda status: status.expected_rms_m > usual / 2)


_USUAL_LENS = Intrinsics(320, 320, 320, 240, 640, 480)
_FINE_LENS = Intrinsics(3200, 3200, 3200, 2400, 6400, 4800)

SCENARIOS = [
    a_late_best_effort_cloud,
    a_late_latched_cloud_sent_once,
    a_publisher_that_cannot_be_heard,
    each_pose_topic_with_its_usual_qos,
    a_topic_of_the_wrong_type,
    empty_truncated_and_all_nan_clouds,
    nan_and_zero_quaternion_poses,
    unknown_frames,
    a_cloud_in_an_optical_frame_is_placed_by_the_pose_at_its_stamp,
    time_jumping_back,
    a_relocalisation_jump,
    camera_info_sets_the_lens,
]
