import threading

import numpy as np
import pytest

from test.sim.worlds import SETTINGS, SHED, lap, world_of
from view_path_planner.errors import InfeasibleError, InputError
from view_path_planner.mission import Replanner
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.run import Mission
from view_path_planner.sim.scoring import rms, true_errors
from view_path_planner.sim.shapes import blocks


def mission(changes=None, world=SHED, **options):
    return Mission.start(world, SETTINGS.updated(changes or {}), **options)


@pytest.mark.parametrize("options", [{}, {"survey": False}, {"pose_noise": 0.02}])
def test_the_planner_reconstructs_the_shed_within_its_budget(options):
    result = mission(**options).run().result()
    assert (result["state"], result["collisions"]) == ("done", 0)
    assert result["length"] <= SETTINGS.budget + SETTINGS.pose_tolerance
    assert result["coverage"] > 0.9
    assert result["replans"] > 1
    # On so small a shed, a few edge points that the model holds to be unseen weigh heavily.
    assert 1 / 3 < result["rms_error_m"] / result["predicted_rms_m"] < 1.5


def test_a_seed_repeats_a_mission():
    first, again, other = (mission({"seed": s, "budget": 6}).run().result() for s in (3, 3, 4))
    assert first == again
    assert first["score_m"] != other["score_m"]


def test_the_first_plan_is_followed_to_its_end():
    kept = mission({"budget": 10}, replanning=False).run()
    plan, driven = kept.moments[0].ahead, kept.robot.driven()
    along = np.linspace(0, plan.length - 2 * SETTINGS.pose_tolerance, 30)
    assert driven.at(along).positions == pytest.approx(plan.at(along).positions)


def test_a_cold_start_is_given_no_earlier_path(monkeypatch):
    from view_path_planner.sim import policies

    given, optimise = [], policies.optimise

    def noting(scene, request):
        given.append(request.current is not None)
        return optimise(scene, request)

    monkeypatch.setattr(policies, "optimise", noting)
    for warm_start in (True, False):
        given.clear()
        mission({"budget": 5}, warm_start=warm_start).run()
        assert len(given) > 1
        assert any(given) == warm_start


def test_an_obstacle_that_the_survey_lacks_is_avoided_once_it_is_seen():
    fence = (-1.5, -3, 0, 1.5, -2.8, 1.5)
    world = world_of(blocks([(-1, 0, 0, 1, 2, 2), fence]), unsurveyed=(fence,))
    changes = {"goal": (0, -1.2, 1), "budget": 9, "camera_mode": "omnidirectional"}
    finished = mission(changes, world).run()
    assert finished.result()["collisions"] == 0
    assert finished.robot.pose.position == pytest.approx([0, -1.2, 1], abs=0.3)


def test_a_cancelled_mission_keeps_its_result():
    cancel = threading.Event()
    cancelled = mission().run(cancel, lambda moment: moment.travelled >= 2 and cancel.set())
    assert cancelled.result()["length"] == pytest.approx(2)


def test_bad_and_impossible_requests_are_refused():
    with pytest.raises(InfeasibleError, match="goal"):
        mission({"goal": (1.5, 0, 1)}).run()
    with pytest.raises(InputError, match="shortest way home"):
        mission({"return_home": True}, policy="shortest")
    with pytest.raises(InputError, match="needs a budget"):
        mission({"budget": "none"})
    with pytest.raises(InputError, match="policy must be one of"):
        mission(policy="random")


@pytest.mark.parametrize("mode", ["turning", "omnidirectional"])
@pytest.mark.parametrize("sensor", ["monocular", "stereo", "depth"])
def test_the_planner_predicts_the_real_error_of_many_reconstructions(sensor, mode):
    """Monte Carlo. The planner is given the true points, so that only its model is on trial."""
    settings = SETTINGS.updated({"sensor": sensor, "camera_mode": mode, "budget": 40})
    path, squares = lap(), []
    for seed in range(6):
        robot = Robot(SHED, settings, seed=seed)
        robot.follow(path)
        robot.advance(path.length)
        squares.append(true_errors(robot) ** 2)
    real, points = np.sqrt(np.mean(squares, axis=0)), robot.truth.points[robot.truth.scored]

    replanner, poses = Replanner(settings), path.at(np.arange(0, path.length, 0.1))
    replanner.add_cloud(points)
    for row in range(len(poses)):
        replanner.set_pose(poses[row])
    replanner.step(0.0)
    predicted = replanner.expected_errors(points, planned=False)

    both = np.isfinite(predicted) & np.isfinite(real)
    assert both.mean() > 0.95
    assert rms(predicted[both]) == pytest.approx(rms(real[both]), rel=0.2)
    harder = predicted[both] > np.median(predicted[both])
    assert rms(real[both][harder]) > rms(real[both][~harder])
