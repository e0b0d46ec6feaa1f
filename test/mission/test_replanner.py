import json

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from test.scene.shapes import box, clearance
from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.mission import Replanner, State
from view_path_planner.mission.strategy import optimise
from view_path_planner.pose import Pose
from view_path_planner.scene.grid import OccupancyGrid

HOUSE = box(-2, -1.5, 2, 1.5)
START = Pose.from_angles([-6, 0, 1])
QUICK = Settings(budget=24, iterations=4, landmarks=60, max_views=400, relaxation="none")


def started(strategy=optimise, **values):
    replanner = Replanner(QUICK.updated(values), strategy=strategy)
    replanner.add_cloud(HOUSE)
    replanner.set_pose(START)
    replanner.step(0.0)
    return replanner


def drive(replanner, metres, replanning=False):
    """Follow the path in steps of 0.3 m; return the true distance and the last position."""
    distance, position = 0.0, None
    while distance < metres and len(path := replanner.path):
        distance += min(0.3, path.length)
        position = path.at(0.3).positions[0]
        replanner.set_pose(path.at(0.3)[0])
        if replanning:
            replanner.step(distance)
    return distance, position


def post_on(path, distance):
    x, y, _ = path.at(distance).positions[0]
    return box(x - 0.1, y - 0.1, x + 0.1, y + 0.1)


def test_it_says_what_it_waits_for():
    replanner = Replanner(QUICK.updated({"budget": None}))
    assert replanner.step(0).state is State.NO_CLOUD
    replanner.add_cloud(HOUSE)
    assert replanner.step(0).state is State.NO_POSE
    replanner.set_pose(START)
    assert replanner.step(0).state is State.NO_BUDGET
    replanner.set_remaining_budget(10)
    assert replanner.step(0).state is State.FOLLOWING


def test_a_robot_at_rest_keeps_its_plan_and_its_budget():
    replanner, random = started(), np.random.default_rng(0)
    plan = replanner.plan
    for second in range(1, 40):
        replanner.set_pose(Pose.from_angles(random.normal(START.position, 0.03)))
        replanner.add_cloud(random.normal(HOUSE, 0.005))
        replanner.step(second)
    assert replanner.plan is plan
    assert replanner.remaining_budget == 24


@pytest.mark.parametrize("new_points", [40, 45, 50])
def test_at_rest_a_change_is_judged_once_and_again_as_it_grows(new_points):
    replanner, random, plans = started(), np.random.default_rng(0), []
    roof = box(-2, -1.5, 2, 1.5, height=0.3) + np.array([0, 0, 4])
    for second, count in enumerate([new_points] * 40 + list(range(new_points, 200, 3)), start=1):
        cloud = random.permutation(np.vstack([HOUSE, roof[:count]]))
        replanner.add_cloud(random.normal(cloud, 0.005))
        replanner.step(second)
        plans.append(replanner.plan)
    assert plans[0] is plans[39] is not plans[-1]


@pytest.mark.parametrize("values", [{}, {"return_home": True}, {"goal": [6, 0, 0]}])
def test_a_mission_ends_within_its_budget(values):
    replanner = started(**values)
    distance, position = drive(replanner, 100, replanning=True)
    assert replanner.step(1000).state is State.DONE
    assert 15 < distance <= 24
    assert replanner.travelled == pytest.approx(distance, rel=0.03)
    if values:
        assert np.linalg.norm(position[:2] - values.get("goal", START.position)[:2]) <= 0.25


@pytest.mark.parametrize("cloud_mode", ["replace", "accumulate"])
def test_a_blocked_path_is_withdrawn_at_once_and_replaced(cloud_mode):
    replanner = started(cloud_mode=cloud_mode)
    post = post_on(replanner.path, 5)
    replanner.add_cloud(post if cloud_mode == "accumulate" else np.concatenate([HOUSE, post]))
    assert replanner.plan is None and len(replanner.next_leg()) == 0
    assert replanner.status.state is State.PATH_BLOCKED
    replanner.step(0.01)
    assert clearance(replanner.path, np.concatenate([HOUSE, post])) >= 0.3


def test_an_obstacle_that_appears_during_the_solve_is_not_driven_into():
    def surprised(scene, request):
        proposal = optimise(scene, request)
        replanner.add_cloud(np.concatenate([HOUSE, post_on(proposal.poses, 5)]))
        return proposal

    replanner = Replanner(QUICK, strategy=surprised)
    replanner.add_cloud(HOUSE)
    replanner.set_pose(START)
    assert replanner.step(0).state is State.PATH_BLOCKED
    assert replanner.plan is None and replanner.needs_replan(0)


def test_a_grid_or_a_zone_blocks_the_path_too():
    replanner = started()
    replanner.set_grid(OccupancyGrid(np.zeros((30, 30), np.int8), 0.1, (-7.5, -1.5)))
    assert replanner.plan is None
    replanner = started()
    x, y, _ = replanner.path.at(8).positions[0]
    replanner.configure(QUICK.updated({"keep_out": [x - 1, y - 1, x + 1, y + 1]}))
    assert replanner.plan is None


def test_a_grown_cloud_brings_a_new_round_and_a_few_points_do_not():
    replanner = started()
    replanner.add_cloud(np.concatenate([HOUSE, [[0, 0, 5]]]))
    assert not replanner.needs_replan(1)
    replanner.add_cloud(np.concatenate([HOUSE, box(20, 20, 22, 22)]))
    assert replanner.needs_replan(2)


def test_course_is_kept_unless_another_is_better_by_the_margin():
    replanner = started(switch_margin=1)
    before = replanner.path.positions
    replanner.step(1, force=True)
    assert replanner.replans == 2 and np.allclose(replanner.path.positions, before)


def test_the_stretch_driven_during_the_solve_is_kept():
    replanner = started(iterations=None, time_limit=0.2)
    drive(replanner, 2.9)
    before = replanner.path
    replanner.set_goal([-6, -5, 1])
    replanner.step(0.4)
    assert np.allclose(replanner.path.at([0.5, 1.4]).positions, before.at([0.5, 1.4]).positions)
    assert np.allclose(replanner.path.positions[-1], [-6, -5, 1])


def test_a_low_battery_gives_the_shortest_way_home_and_a_warning():
    replanner = started(return_home=True)
    _, position = drive(replanner, 6)
    replanner.set_remaining_budget(1)
    assert replanner.step(1).state is State.OVER_BUDGET
    assert replanner.path.length < 1.1 * np.linalg.norm(position - START.position)


def test_a_free_end_is_cut_to_the_budget_without_a_round_of_planning():
    replanner = started()
    replanner.set_remaining_budget(5)
    distance, _ = drive(replanner, 100)
    assert 4.5 < distance <= 5 + 1e-9 and replanner.replans == 1


def test_a_robot_that_first_faced_away_from_a_survey_goes_on_planning():
    replanner = Replanner(QUICK.updated({"landmarks": 4000}))
    replanner.add_cloud(HOUSE)
    replanner.set_pose(Pose.from_angles(START.position, np.pi))
    replanner.step(0)
    replanner.set_pose(START)
    assert replanner.step(1, force=True).state is State.FOLLOWING


def test_a_jump_costs_no_budget_and_the_new_path_starts_at_the_robot():
    replanner = started()
    replanner.set_pose(Pose.from_angles([0, 6, 1]))
    assert replanner.plan is None
    assert "relocalisation" in replanner.step(1).notes[-1]
    assert replanner.remaining_budget == 24
    assert np.allclose(replanner.path.positions[0], [0, 6, 1])


def test_a_failure_is_reported_and_tried_again():
    failures = [RuntimeError("out of luck")]

    def flaky(scene, request):
        if failures:
            raise failures.pop()
        return optimise(scene, request)

    replanner = started(flaky)
    assert replanner.status.state is State.FAILED and "out of luck" in replanner.status.message
    assert replanner.step(2).state is State.FOLLOWING


def test_legs_lead_to_the_end_without_coming_near_themselves():
    replanner = started(return_home=True)
    for _ in range(40):
        if len(leg := replanner.next_leg()) == 0:
            break
        assert np.diff(leg.distances).max() <= 0.0501
        apart, along = squareform(pdist(leg.positions)), abs(leg.distances[:, None] - leg.distances)
        assert (apart[along > 2] > 0.3).all()
        for row in [*range(0, len(leg), 4), -1]:
            replanner.set_pose(leg[row])
    assert replanner.status.state is State.DONE and replanner.travelled > 15


def test_a_restored_record_goes_on_with_history_and_budget():
    first = started(return_home=True)
    _, position = drive(first, 9)
    second = Replanner(first.settings)
    second.restore(json.loads(json.dumps(first.record())))
    second.add_cloud(HOUSE)
    second.set_pose(Pose.from_angles(position))
    second.step(0)
    assert second.remaining_budget == pytest.approx(first.remaining_budget) and second.travelled > 8
    assert np.allclose(second.path.positions[-1], START.position)
    assert np.isfinite(second.expected_errors(HOUSE, planned=False)).mean() > 0.2


@pytest.mark.parametrize("damage", [{"travelled": "far"}, {"stretches": [[]]}, {"goal": [1]}])
def test_a_damaged_record_is_refused_and_changes_nothing(damage):
    replanner = started()
    with pytest.raises(InputError, match="damaged"):
        replanner.restore(replanner.record() | damage)
    assert replanner.plan is not None


def test_coarsening_is_mentioned():
    notes = " ".join(started(max_voxels=1000, view_spacing=0.1).status.notes)
    assert "max_voxels" in notes and "max_views" in notes


def test_reset_begins_a_new_mission():
    replanner = started()
    drive(replanner, 3)
    replanner.reset()
    assert (replanner.plan, replanner.remaining_budget) == (None, 24)
    assert replanner.status.state is State.NO_CLOUD
