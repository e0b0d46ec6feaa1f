import numpy as np
import pytest

from test.files.recordings import Recording
from test.files.samples import tower, write
from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.bag_layout import find_layout
from view_path_planner.files.bag_player import BagPlayer
from view_path_planner.files.bags import open_bag
from view_path_planner.pose import Pose

TOWER = tower(200)
ODOM = Pose.from_angles([3, -2, 0], 1.0)
MOUNT = Pose.from_angles([0.2, 0, 0.5])
OPTICAL = MOUNT @ Pose.from_quaternion([0, 0, 0], [-0.5, 0.5, -0.5, 0.5])


def robot_at(time):
    return Pose.from_angles([-5, time, 0], -0.2 * time)


def drive(route, kind="sqlite3", sensor=OPTICAL):
    """Poses come at 2 Hz and clouds between them, so only interpolation places them rightly."""
    bag = Recording(kind)
    if route != "mount":
        bag.add("/tf_static", 0, bag.transform(0, "base_link", "camera_optical", OPTICAL))
    for time in np.arange(0, 2.1, 0.5):
        if route == "tf":
            bag.add("/tf", time, bag.transform(time, "/map", "odom", ODOM))
            odometry = ODOM.inverse() @ robot_at(time)
            bag.add("/tf", time, bag.transform(time, "odom", "base_link", odometry))
        else:
            bag.add("/slam/pose", time, bag.pose(time, "world", robot_at(time)))
        bag.add("/goal_pose", time, bag.pose(time, "map", ODOM))
    for time in (0.2, 1.3):
        seen = (robot_at(time) @ sensor).inverse().apply(TOWER)
        bag.add("/camera/points", time, bag.cloud(time, "camera_optical", seen))
    return bag


def play(path, **topics):
    settings = Settings(camera_mount=(0.2, 0, 0.5, 0, 0, 0))
    with open_bag(path) as bag:
        player = BagPlayer(bag, find_layout(bag, settings, **topics), settings)
        return [given for _, given in player], player.skipped


@pytest.mark.parametrize("kind", ["sqlite3", "mcap", "ros1"])
@pytest.mark.parametrize("route", ["tf", "pose and static tf", "mount"])
def test_clouds_and_poses_arrive_in_the_map_frame(tmp_path, route, kind):
    inputs, skipped = play(drive(route, kind).save(tmp_path))
    clouds = [given for given in inputs if isinstance(given, np.ndarray)]
    positions = [given.position for given in inputs if isinstance(given, Pose)]
    assert not skipped
    np.testing.assert_allclose(clouds, [TOWER, TOWER], atol=1e-5)
    np.testing.assert_allclose(positions, [[-5, y / 2, 0] for y in range(5)], atol=1e-5)


@pytest.mark.parametrize("route", ["tf", "mount"])
def test_gazebos_forward_x_in_an_optical_frame_is_undone(tmp_path, route):
    inputs, _ = play(drive(route, sensor=MOUNT).save(tmp_path))
    np.testing.assert_allclose(inputs[1], TOWER, atol=1e-5)


def test_a_bad_message_is_counted_and_the_rest_go_on(tmp_path):
    bag = drive("mount")
    cut = bag.cloud(1, "camera_optical", TOWER)
    cut.data = cut.data[:100]
    bag.add("/camera/points", 1, cut)
    inputs, skipped = play(bag.save(tmp_path))
    assert len(inputs) == 7
    assert ["truncated" in reason for reason in skipped] == [True]


def test_a_recorder_that_was_killed_leaves_a_readable_folder(tmp_path):
    ((folder := drive("tf").save(tmp_path)) / "metadata.yaml").unlink()
    assert len(play(folder)[0]) == 7


def test_a_missing_transform_and_a_wrong_topic_are_named(tmp_path):
    bag = Recording()
    bag.add("/pose", 0, bag.pose(0, "map", ODOM))
    bag.add("/points", 0, bag.cloud(0, "odom", TOWER))
    with pytest.raises(InputError, match=r"no transform from .* 'odom' to .* 'map'"):
        play(path := bag.save(tmp_path))
    with pytest.raises(InputError, match=r"no PointCloud2 on /pose; it has /points"):
        play(path, cloud_topic="/pose")


@pytest.mark.parametrize("kind", ["sqlite3", "mcap", "ros1"])
def test_a_cut_bag_is_refused(tmp_path, kind):
    path = drive("tf", kind).save(tmp_path)
    file = next(path.glob("recording.*"), path)
    write(file, file.read_bytes()[: file.stat().st_size // 2])
    with pytest.raises(InputError, match="cut short"):
        play(path)


@pytest.mark.parametrize(
    ("name", "lack"),
    [
        ("derived_cloudini_ros2", "clouds on /points, but no pose"),
        ("derived_ouster_os1_ros1.bag", "but no pose"),
        ("husky_odom_ros1.bag", "no point clouds.*Odometry"),
        ("jackal_odom_ros1.bag", "no point clouds"),
    ],
)
def test_real_bags_say_what_they_lack(shared, name, lack):
    with pytest.raises(InputError, match=lack):
        play(shared / "data/bags" / name)
