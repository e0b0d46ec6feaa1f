import numpy as np
import pytest
from scipy.spatial import cKDTree

from test.scene.shapes import box, clearance, ground, wall
from view_path_planner.config import Settings
from view_path_planner.errors import InfeasibleError, InputError
from view_path_planner.mission import plan_once
from view_path_planner.pose import Pose, Poses, angles_of, wrap_angle

HOUSE = box(-2, -1.5, 2, 1.5)
START = Pose.from_angles([-6, 0, 1])
QUICK = Settings(budget=30, iterations=6, landmarks=80, max_views=600)


def planned(points=HOUSE, start=START, **values):
    return plan_once(points, start, QUICK.updated(values)).plan


def bearing_swept(poses):
    return np.ptp(np.unwrap(angles_of(poses.positions)[0]))


@pytest.mark.parametrize("motion", ["planar", "flying"])
@pytest.mark.parametrize("camera_mode", ["turning", "forward", "look_at", "omnidirectional"])
def test_every_robot_gets_a_safe_tour_within_its_budget(motion, camera_mode):
    plan = planned(motion=motion, camera_mode=camera_mode, sensor="depth", return_home=True)
    assert np.allclose(plan.poses.positions[[0, -1]], START.position)
    assert 20 < plan.length <= 30
    assert clearance(plan.poses, HOUSE) >= 0.3
    assert plan.expected_coverage > 0.7
    assert 0 < plan.lower_bound <= plan.cost
    assert np.ptp(plan.poses.positions[:, 2]) == 0 or motion == "flying"


def test_the_worst_case_criterion_gives_a_tour_even_if_some_landmark_must_be_missed():
    assert planned(criterion="max_eigenvalue").expected_coverage > 0.8
    assert planned(criterion="max_eigenvalue", budget=9).expected_coverage > 0.3


def test_a_forward_camera_faces_the_next_pose():
    poses = planned(camera_mode="forward").poses
    steps = np.diff(poses.positions, axis=0)
    assert np.allclose(poses.rotations[:-1, :, 0], steps / np.linalg.norm(steps, axis=1)[:, None])


def test_a_turning_camera_keeps_its_limits():
    poses = planned(motion="flying", max_turn_deg=25, pitch_range_deg=[-40, 0], max_height=4).poses
    yaws, pitches = angles_of(poses.rotations[:, :, 0])
    assert (
        abs(wrap_angle(np.diff(yaws))) <= np.radians(25) * np.diff(poses.distances) + 1e-9
    ).all()
    assert np.radians(-40) - 1e-9 <= pitches.min() and pitches.max() <= 1e-9
    assert poses.positions[:, 2].max() <= 4


def test_a_side_mounted_camera_still_looks_at_the_point():
    poses = planned(
        camera_mode="look_at", look_at=[0, 0, 1], camera_mount=[0, 0, 0, 0, 0, 90]
    ).poses
    toward = np.array([0, 0, 1]) - poses.positions
    assert np.allclose(poses.rotations[:, :, 1], toward / np.linalg.norm(toward, axis=1)[:, None])


def test_the_floor_is_no_landmark():
    plan = planned(np.concatenate([HOUSE, ground(8)]), Pose.from_angles([-6, 0, 0]))
    assert plan.landmarks[:, 2].min() > 0.09
    assert bearing_swept(plan.poses) > np.pi


def test_the_region_of_interest_and_zones_are_respected():
    other = box(6, -1, 8, 1)
    plan = planned(
        np.concatenate([HOUSE, other]),
        region_of_interest=[-3, -3, 0, 3, 3, 3],
        geofence=[-7, -7, 9, -7, 9, 4, -7, 4],
        keep_out=[-1, -7, 1, -1],
    )
    x, y, _ = plan.poses.at(np.linspace(0, plan.length, 2000)).positions.T
    assert plan.landmarks[:, 0].max() < 3 and clearance(plan.poses, other) >= 0.3
    assert y.max() <= 3.7 and not ((abs(x) < 1.29) & (y < -1)).any()


def test_a_narrow_door_is_found_and_passed_both_ways():
    rooms = [box(-8, -4, 8, 4), wall((0, -4), (0, 0.63)), wall((0, 1.58), (0, 4))]
    points = np.concatenate(rooms)
    plan = planned(points, budget=45, return_home=True, view_spacing=1.5, sensor="depth")
    assert plan.poses.positions[:, 0].max() > 1
    assert clearance(plan.poses, points) >= 0.3


def test_a_start_inside_the_margin_leads_out():
    poses = planned(start=Pose.from_angles([-2.15, 0, 1])).poses
    assert poses.positions[1, 0] < -2.3
    assert clearance(poses.select(slice(1, None)), HOUSE) >= 0.3


def test_earlier_pictures_send_the_robot_to_the_other_side():
    north = Poses.of([Pose.from_angles([x, 5, 1], -np.pi / 2) for x in np.arange(-4, 4, 0.1)])
    outcome = plan_once(HOUSE, START, QUICK.updated({"budget": 9}), past_views=north)
    assert outcome.plan.poses.positions[-1, 1] < -1
    assert np.isfinite(outcome.errors([[0, 1.5, 1]])).all()


def test_refinement_improves_the_error_of_the_whole_cloud():
    def error(refine):
        outcome = plan_once(HOUSE, START, QUICK.updated({"refine": refine, "iterations": 30}))
        return np.mean(np.minimum(outcome.errors(HOUSE), outcome.settings.unmeasured_error) ** 2)

    assert error(True) < 0.97 * error(False)


def test_utm_coordinates_and_far_outliers_change_little():
    shift = np.array([512_700.0, 5_403_547.0, 300.0])
    points = np.concatenate([HOUSE, [[9e4, 0, 0], [0, -3e3, 40]]]) + shift
    plan = planned(points, Pose.from_angles(START.position + shift))
    assert cKDTree(points).query(plan.landmarks)[0].max() == 0
    assert plan.expected_rms_m == pytest.approx(planned().expected_rms_m, rel=0.4)


def test_equal_seeds_give_equal_plans():
    assert np.array_equal(planned().poses.positions, planned().poses.positions)


def test_a_goal_beyond_the_budget_names_a_budget_that_does():
    with pytest.raises(InfeasibleError, match="needs a budget of") as refusal:
        planned(goal=[6, 0, 1], budget=10)
    required = refusal.value.required_budget
    assert 12.5 < required < 13.5
    assert planned(goal=[6, 0, 1], budget=required + 0.01).length <= required + 0.01


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"goal": [2, 0, 1]}, "Goal blocked"),
        ({"goal": [0, 0, 1]}, "no safe way"),
        ({"region_of_interest": [20, 20, 0, 21, 21, 1]}, "Nothing visible"),
        ({"max_range": 1, "budget": 2.5}, "Nothing visible"),
        ({"budget": 0}, "too small"),
    ],
)
def test_an_impossible_request_names_its_cause(values, cause):
    with pytest.raises(InfeasibleError, match=cause):
        planned(**values)


@pytest.mark.parametrize("count", [1, 2, 5, 40])
def test_a_handful_of_points_is_planned_for(count):
    assert planned(np.random.default_rng(0).normal(1, 0.5, (count, 3))).length > 0


def test_a_cloud_without_usable_points_is_refused():
    with pytest.raises(InputError, match="no usable points"):
        planned(np.full((5, 3), np.nan))
