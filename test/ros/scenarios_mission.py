"""Scenarios: goals, budgets, obstacles, parameters and what the planner publishes."""

import math

import numpy as np
from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Path
from std_msgs.msg import Float64
from visualization_msgs.msg import Marker

from test.ros.probe import RELIABLE, positions_of
from test.ros.rig import BUDGET, RADIUS
from test.ros.shapes import START, clearance, densely, length, post_on


def ends_at(x, y):
    return lambda path: len(path) and math.dist(path[-1], (x, y, START[2])) < 0.01


def the_status_has_its_figures_and_reaches_diagnostics(rig):
    rig.first_plan()
    status = rig.wait_status("following")
    assert 0 < status.lower_bound <= status.cost
    assert math.isclose(status.gap, status.cost / status.lower_bound - 1, abs_tol=1e-9)
    assert 0 < status.expected_rms_m < 0.1
    assert status.replan_seconds > 0
    assert (status.remaining_budget, status.cloud_points) == (BUDGET, len(rig.tower))
    diagnostics = rig.listen("/diagnostics", DiagnosticArray, RELIABLE)
    rig.wait(lambda: diagnostics and diagnostics[-1].status[0].message == rig.status.message)


def a_blocked_path_is_withdrawn_while_a_plan_is_being_solved(rig):
    path = rig.first_plan()
    replans = rig.status.replans
    assert rig.set(iterations=10**9).successful
    assert rig.trigger("replan").success
    rig.send_cloud(np.vstack([rig.tower, post_on(path, rig.tower)]))
    rig.wait_path(lambda path: len(path) == 0)
    assert rig.wait_status("path_blocked").replans == replans


def a_blocked_path_is_replaced(rig):
    post = post_on(rig.first_plan(cloud_mode="accumulate"), rig.tower)
    rig.send_cloud(post)
    path = rig.wait_path(lambda path: len(path) and clearance(path, post) >= RADIUS)
    assert clearance(path, rig.tower) >= RADIUS


def a_goal_from_rviz_and_a_budget_from_the_battery(rig):
    rig.first_plan()
    rig.publish("view_path_planner/goal", rig.pose((1.4, 0, 0)))
    assert rig.wait_status("goal_blocked").level == 2
    rig.wait_path(lambda path: len(path) == 0)

    rig.publish("view_path_planner/goal", rig.pose((4, 4, 0)))
    assert 15 < length(rig.wait_path(ends_at(4, 4))) <= BUDGET + 1e-6

    rig.publish("view_path_planner/remaining_budget", Float64(data=math.nan))
    rig.wait_status("following", saying="Cannot use the remaining budget")
    rig.publish("view_path_planner/remaining_budget", Float64(data=5.0))
    status = rig.wait_status("over_budget")
    assert (status.level, status.remaining_budget) == (1, 5.0)
    rig.wait_path(lambda path: ends_at(4, 4)(path) and length(path) < 12.5)


def parameters_change_and_bad_values_are_refused(rig):
    rig.first_plan()
    for values, reason in (
        ({"robot_radius": -1.0}, "robot_radius must be a number from"),
        ({"camera_mode": "sideways"}, "one of turning"),
        ({"min_height": 5, "max_height": 2}, "min_height (5) is above max_height (2)"),
        ({"state_file": "other.json"}, "restart the node"),
        ({"budget": None}, "cannot be deleted"),
    ):
        answer = rig.set(**values)
        assert not answer.successful
        assert reason in answer.reason
    assert rig.set(budget=14, goal=[5, -3, 1], depth_noise="5e-03").successful
    rig.wait_path(lambda path: ends_at(5, -3)(path) and length(path) <= 14 + 1e-6)


def a_followed_path_ends_the_mission(rig):
    rig.first_plan(budget=6)
    legs = rig.listen("view_path_planner/next_leg", Path)
    leg = rig.wait(lambda: legs and legs[-1].poses and legs[-1])
    places = positions_of(leg)
    assert math.dist(places[0], START) < 0.01
    assert np.linalg.norm(np.diff(places, axis=0), axis=1).max() < 0.06
    stamps = [each.header.stamp for each in (leg, *leg.poses)]
    assert not any(stamp.sec or stamp.nanosec for stamp in stamps)

    driven = [np.array(START)]

    def drive():
        """Half a metre on, facing the tower."""
        if len(path := positions_of(rig.paths[-1])):
            ahead = densely(path)
            here = np.linalg.norm(ahead[:60] - driven[-1], axis=1).argmin()
            driven.append(ahead[min(here + 25, len(ahead) - 1)])
            rig.send_pose(driven[-1], yaw=math.atan2(-driven[-1][1], -driven[-1][0]))

    status = rig.wait_status("done", sending=drive)
    assert 4 < length(np.array(driven)) <= 6.3
    assert math.isclose(status.travelled, length(np.array(driven)), abs_tol=0.5)
    assert status.expected_rms_m > 0
    rig.wait(lambda: not rig.paths[-1].poses and not legs[-1].poses)


def the_markers_keep_rvizs_rules(rig):
    rig.first_plan(
        region_of_interest=[-2, -2, 0, 2, 2, 2],
        geofence=[-9, -9, 9, -9, 9, 9, -9, 9],
        keep_out=[5, 5, 7, 7],
    )
    for y in (-5.5, -5.0):
        rig.send_pose((0, y, 1))
    wanted = {"landmarks", "view_directions", "flow", "driven"}
    wanted |= {"region_of_interest", "geofence", "keep_out"}
    named = rig.markers(lambda named: wanted <= named.keys())
    assert named.pop("")[0].action == Marker.DELETEALL
    for markers in named.values():
        assert len({marker.id for marker in markers}) == len(markers)
        for marker in markers:
            places = [marker.pose.position, marker.scale, *marker.points]
            assert np.isfinite([[each.x, each.y, each.z] for each in places]).all()
            assert marker.header.frame_id == "map"
            assert min(marker.color.a, marker.scale.x) > 0
            assert len(marker.points) % 2 == 0
            assert len(marker.colors) in (0, len(marker.points))
    corners = {(at.x, at.y, at.z) for at in named["region_of_interest"][0].points}
    assert corners == {(x, y, z) for x in (-2, 2) for y in (-2, 2) for z in (0, 2)}


SCENARIOS = [
    the_status_has_its_figures_and_reaches_diagnostics,
    a_blocked_path_is_withdrawn_while_a_plan_is_being_solved,
    a_blocked_path_is_replaced,
    a_goal_from_rviz_and_a_budget_from_the_battery,
    parameters_change_and_bad_values_are_refused,
    a_followed_path_ends_the_mission,
    the_markers_keep_rvizs_rules,
]
