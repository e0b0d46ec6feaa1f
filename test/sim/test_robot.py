import numpy as np
import pytest
from scipy.spatial import cKDTree

from test.sim.worlds import SETTINGS, SHED, lap, path_through, world_of
from view_path_planner.errors import InputError
from view_path_planner.pose import Poses
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import score
from view_path_planner.sim.shapes import blocks


def drive(robot, path, stride=0.37):
    robot.follow(path)
    while robot.advance(stride):
        pass
    return robot


@pytest.mark.parametrize("stride", [0.11, 0.5, 7])
def test_pictures_follow_travel_whatever_the_stride(stride):
    robot = drive(Robot(SHED), path_through((0, -4), (2, -4), (2, -2.8)), stride)
    assert robot.travelled == pytest.approx(3.2) == robot.driven().length
    expected = [(0, -4), (0.5, -4), (1, -4), (1.5, -4), (2, -4), (2, -3.5), (2, -3)]
    assert Poses.of(robot.views).positions[:, :2] == pytest.approx(np.array(expected))


def test_a_late_path_is_joined_where_the_robot_is_and_an_empty_one_stops_it():
    robot, path = Robot(SHED), path_through((0, -4), (0.4, -4), (3, -4), (0, -4))
    robot.follow(path)
    robot.advance(1)
    assert drive(robot, path).travelled == pytest.approx(6)
    robot.follow(path)
    robot.follow(Poses.of([]))
    assert robot.advance(1) == 0


def test_the_camera_sits_on_its_mount():
    view = Robot(SHED, SETTINGS.updated({"camera_mount": (0.2, 0, 0.5, 0, 0, 90)})).views[0]
    assert view.position == pytest.approx([0, -3.8, 1.5])
    assert view.rotation[:, 0] == pytest.approx([-1, 0, 0])


def test_the_survey_is_sparse_and_noisy_and_lacks_what_came_later():
    skip = (3, 3, 0, 4, 4, 1)
    world = world_of(blocks([(-1.5, -1.5, 0, 1.5, 1.5, 2), skip]), unsurveyed=(skip,))
    robot = Robot(world, SETTINGS.updated({"sensor": "monocular"}))
    assert 0.15 < len(robot.cloud()) / robot.truth.scored.sum() < 0.3
    assert np.median(cKDTree(robot.truth.points).query(robot.cloud())[0]) > 0.03
    assert robot.cloud()[:, 0].max() < 2
    cloud = drive(robot, lap()).cloud()
    assert ((cloud[:, :2].min(axis=1) > 2.9) & (cloud[:, 2] > 0.3)).sum() > 20


@pytest.mark.parametrize("sensor", ["monocular", "stereo", "depth"])
def test_without_a_survey_only_the_front_is_known(sensor):
    cloud = Robot(SHED, SETTINGS.updated({"sensor": sensor}), survey=False).cloud()
    assert abs(cloud[cloud[:, 2] > 0.2, 1] + 1.5).max() < 0.15


def test_pose_noise_changes_what_is_reported_and_not_where_the_robot_is():
    robot = Robot(SHED, pose_noise=0.05)
    reported = np.array([robot.reported_pose().position for _ in range(1000)])
    assert reported.std(axis=0) == pytest.approx([0.05, 0.05, 0], abs=0.005)
    assert robot.pose is SHED.start


def test_a_seed_fixes_all_noise():
    first, again, other = (drive(Robot(SHED, seed=seed), lap()).cloud() for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_settings_that_the_truth_cannot_leave_to_the_planner_are_refused():
    with pytest.raises(InputError, match="picture_spacing"):
        Robot(SHED, SETTINGS.updated({"picture_spacing": "auto"}))


def test_the_score_counts_a_missed_point_as_the_cap():
    blind = score(Robot(SHED, SETTINGS.updated({"sensor": "monocular"})))
    assert (blind.coverage, blind.rms_error_m) == (0, None)
    assert blind.score_m == pytest.approx(0.1)
    front = score(Robot(SHED))
    assert front.coverage == pytest.approx(0.25, abs=0.01)
    squares = front.coverage * front.rms_error_m**2 + (1 - front.coverage) * 0.1**2
    assert front.score_m == pytest.approx(np.sqrt(squares), rel=1e-3)
    whole = score(drive(Robot(SHED), lap()))
    assert whole.coverage == 1
    assert whole.score_m == pytest.approx(whole.rms_error_m)


@pytest.mark.parametrize(("y", "collisions"), [(-1.85, 0), (-1.75, 2)])
def test_each_touch_of_the_true_surface_is_a_collision(y, collisions):
    there_and_back = path_through((0, -4), (-3, y), (3, y), (-3, y))
    assert score(drive(Robot(SHED), there_and_back)).collisions == collisions
