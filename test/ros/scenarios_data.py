"""Scenarios with recorded clouds, odometry and maps."""

import math
from array import array

import numpy as np
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.serialization import deserialize_message
from scipy.spatial import cKDTree
from sensor_msgs.msg import PointCloud2, PointField

from test.conftest import shared
from test.ros.probe import LATCHED
from test.ros.rig import BUDGET, RADIUS
from test.ros.shapes import clearance, densely, length, swept_degrees, tower
from view_path_planner.files.bags import open_bag
from view_path_planner.files.clouds import read_cloud, read_scene
from view_path_planner.files.messages import pose_of, seconds_of
from view_path_planner.files.point_cloud2 import decode_cloud


def sample_data():
    """launch_testing has no fixtures, so this calls the fixture's function."""
    return shared.__wrapped__() / "data"


def recorded(bag_name, topic):
    with open_bag(sample_data() / "bags" / bag_name) as bag:
        return [message for _, _, message in bag.messages([topic])]


def the_monument_with_only_a_budget_and_a_radius(rig):
    cloud = read_cloud(sample_data() / "paper" / "monument.ply")
    rig.begin(start=(6, 0, 1.5), quick=False)
    rig.send_cloud(cloud)
    path = rig.wait_path()
    assert math.dist(path[0], (6, 0, 1.5)) < 1e-6
    assert np.allclose(path[:, 2], 1.5)
    assert length(path) <= BUDGET + 1e-6
    assert clearance(path, cloud) >= RADIUS
    assert swept_degrees(path) > 270


def a_recorded_lidar_message_with_unaligned_fields(rig):
    data = (sample_data() / "bags" / "cloudini_pointcloud2.cdr").read_bytes()
    message = deserialize_message(data, PointCloud2)
    _plans_among(rig, message, usable=64000 - 4578)


def a_recorded_ouster_scan_with_zeros_marked_dense(rig):
    scan = recorded("derived_ouster_os1_ros1.bag", "/os1_cloud_node/points")[0]
    message = PointCloud2(header=rig.header(scan.header.frame_id, seconds_of(scan.header.stamp)))
    for name in ("height", "width", "point_step", "row_step", "is_dense"):
        setattr(message, name, getattr(scan, name))
    message.fields = [
        PointField(name=field.name, offset=field.offset, datatype=field.datatype, count=field.count)
        for field in scan.fields
    ]
    message.data = array("B", scan.data.tobytes())
    _plans_among(rig, message, usable=131072 - 85356)


def _plans_among(rig, message, usable):
    """The message is in its sensor's frame, and has a stamp of years ago."""
    sensor = (10.0, 20.0, 1.0)
    rig.begin(start=sensor, robot_radius=0.2, budget=15)
    rig.send_pose(np.add(sensor, (0.1, 0, 0)))
    rig.publish("points", message, LATCHED)
    rig.wait_status("no_cloud", saying="stamped by one clock")
    then = seconds_of(message.header.stamp)
    status = rig.wait_status("following", sending=lambda: rig.send_pose(sensor, stamp=then))
    assert status.cloud_points == usable
    path, cloud = rig.wait_path(), decode_cloud(message) + sensor
    # The scans show the robot's own body, which the path must first leave.
    places = densely(path)
    away = places[np.linalg.norm(places - sensor, axis=1) > 1]
    assert cKDTree(cloud).query(away)[0].min() >= 0.2
    rig.assert_landmarks_lie_on(cloud)


def recorded_odometry_is_counted_as_travel(rig):
    for bag, topic, stride in (
        ("jackal_odom_ros1.bag", "/jackal_velocity_controller/odom", 10),
        ("husky_odom_ros1.bag", "/husky_velocity_controller/odom", 4),
    ):
        samples = recorded(bag, topic)[::stride][:120]
        places = np.array([pose_of(sample).position for sample in samples])
        # A new map frame forgets the pose of the mission before.
        rig.begin(start=None, map_frame="elsewhere")
        rig.begin(start=None, map_frame="odom", budget=1000)
        for count, sample in enumerate(samples, start=1):
            message = Odometry(header=rig.header("odom", seconds_of(sample.header.stamp)))
            message.pose.pose = rig.pose(places[count - 1]).pose
            rig.publish("odom", message)
            # Far faster than recorded, but never so fast that the planner's queue overflows.
            if count % 8 == 0:
                least = 0.9 * length(places[:count]) - 0.5
                rig.wait_status(such_that=lambda status, least=least: status.travelled >= least)
        assert 5 < rig.status.travelled < 1.02 * length(places), length(places)


def nav2_maps_bound_the_path(rig):
    for name, start, centre in (
        ("depot", (3.0, 7.5, 0.3), (7.0, 7.5)),
        ("tb3_sandbox", (-2.0, -0.5, 0.3), (0.0, 0.0)),
        ("warehouse", (0.0, 0.0, 0.3), (2.0, 2.0)),
    ):
        grid = read_scene(sample_data() / "maps" / f"{name}.yaml").grid
        rig.begin(start=start, robot_radius=0.2, budget=15)
        rig.publish("map", _grid_message(rig, grid.cells, grid.resolution, grid.origin), LATCHED)
        rig.send_cloud(tower(centre, width=0.3, height=1.0, step=0.02))
        rows, columns = np.nonzero(grid.cells != 0)
        closed = (np.column_stack([columns, rows]) + 0.5) * grid.resolution + grid.origin
        rig.wait_path(
            lambda path, closed=closed: length(path) > 3 and clearance(path, closed) >= 0.2
        )

    # Only the grid can have taken the path away.
    corners = densely(rig.wait_path())[:, :2] - grid.origin
    walled = grid.cells.copy()
    walled[tuple((corners[len(corners) // 2, ::-1] // grid.resolution).astype(int))] = 100
    rig.publish("map", _grid_message(rig, walled, grid.resolution, grid.origin))
    wall = corners[len(corners) // 2][None] + grid.origin
    rig.wait_path(lambda path: len(path) and clearance(path, wall) >= 0.17)
    # A reset keeps the grid, which would stand in the way of the other scenarios.
    rig.withdraw()
    assert rig.set(map_frame="elsewhere").successful


def _grid_message(rig, cells, resolution, origin):
    message = OccupancyGrid(header=rig.header(), data=array("b", cells.tobytes()))
    message.info.height, message.info.width = cells.shape
    message.info.resolution = float(resolution)
    message.info.origin = rig.pose((*origin, 0)).pose
    return message


SCENARIOS = [
    the_monument_with_only_a_budget_and_a_radius,
    a_recorded_lidar_message_with_unaligned_fields,
    a_recorded_ouster_scan_with_zeros_marked_dense,
    recorded_odometry_is_counted_as_travel,
    nav2_maps_bound_the_path,
]
