import numpy as np
import pytest

from test.sim.worlds import SETTINGS, SHED
from view_path_planner.information import Information, pack
from view_path_planner.problem import Problem
from view_path_planner.sim.rivals.greedy import _depth_first, _gains_along_tree, _walk
from view_path_planner.sim.run import Mission

FLYING = {"motion": "flying", "min_height": 0.6, "max_height": 4, "pitch_range_deg": (-60, 0)}


def finished(policy, **changes):
    return Mission.start(SHED, SETTINGS.updated(changes), policy=policy).run()


@pytest.mark.parametrize("policy", ["greedy", "orbit"])
@pytest.mark.parametrize("changes", [{}, {"return_home": True, "sensor": "monocular"}, FLYING])
def test_a_rival_reconstructs_the_shed_safely_and_within_budget(policy, changes):
    mission = finished(policy, **changes)
    result = mission.result()
    assert (result["state"], result["collisions"]) == ("done", 0)
    assert result["length"] <= SETTINGS.budget + SETTINGS.pose_tolerance
    assert result["coverage"] > 0.85
    if "return_home" in changes:
        assert mission.robot.pose.position == pytest.approx(SHED.start.position, abs=0.3)


def test_an_orbit_is_a_circle_that_goes_round_what_is_in_its_way():
    circle = finished("orbit", budget=16).robot.driven().at(np.linspace(4, 15, 20)).positions
    assert np.ptp(np.linalg.norm(circle[:, :2], axis=1)) < 0.3
    zones = (2.5, -0.5, 6, 0.5, -6, -0.5, -2.5, 0.5)
    driven = finished("orbit", keep_out=zones).robot.driven()
    x, y, _ = driven.at(np.arange(0, driven.length, 0.05)).positions.T
    assert y.max() > 2
    assert abs(x[abs(y) < 0.5]).max() < 2.5


def test_shortest_goes_straight_to_the_goal_or_else_to_the_far_side():
    assert finished("shortest", goal=(4, -1, 1)).robot.travelled == pytest.approx(5, abs=0.3)
    robot = finished("shortest").robot
    assert robot.pose.position[1] > 3
    assert robot.travelled < 11


def test_gains_along_a_tree_equal_those_of_each_route_alone():
    random = np.random.default_rng(0)
    roots = random.normal(size=(12, 5, 3, 2)) * (random.random((12, 5, 1, 1)) < 0.6)
    dense, prior = roots @ roots.swapaxes(2, 3), np.tile(np.eye(3), (5, 1, 1))
    parents = np.array([-1, *(random.integers(node) for node in range(1, 12))])
    order = _depth_first(parents, 0)[1:]
    gains = _gains_along_tree(Information.from_dense(dense), pack(prior), order, parents)
    for node in range(1, 12):
        total, step = prior.copy(), node
        while step:
            total, step = total + dense[step], parents[step]
        assert gains[node] == pytest.approx(15 - np.linalg.inv(total).trace(axis1=1, axis2=2).sum())


def test_greedy_crosses_blind_ground_for_a_view_and_comes_back_through_it():
    positions = np.array([[x, 0.0, 0] for x in range(7)])
    edges = [(a, b) for a in range(7) for b in (a - 1, a + 1) if 0 <= b < 7]
    dense = np.zeros((7, 2, 3, 3))
    dense[0, 0] = dense[6, 1] = 1e6 * np.eye(3)
    prior = np.tile(np.eye(3), (2, 1, 1))
    corridor = Problem(edges, np.ones(12), dense, prior, source=2, budget=8, positions=positions)
    assert list(_walk(corridor, 8, 1.0)) == [2, 1, 0, 1, 2, 3, 4, 5, 6]
    assert list(_walk(corridor.replace(target=5), 6, 1.0)) == [2, 3, 4, 5, 6, 5]
