"""The checks of the missions benchmark must be able to fail."""

import pytest

from benchmarks.mission_checks import KnownObstacles, paces
from test.sim.worlds import SETTINGS, SHED, lap, path_through
from view_path_planner.sim.robot import Robot


@pytest.mark.parametrize(
    ("corners", "hit"),
    [
        ([(0, -4), (-3, -2.2), (3, -2.2)], False),
        ([(0, -4), (-3, -1.75), (3, -1.75)], True),
        ([(0, -4), (0, 0)], True),
        ([(0, -1.7), (0, -4)], False),
        ([(0, -1.7), (0, -1.52), (0, -4)], True),
        ([(0, -4), (0, -6.5)], True),
        ([(0, -4), (5, -4)], True),
    ],
)
def test_known_obstacles_the_geofence_and_keep_out_zones_are_hit(corners, hit):
    robot = Robot(SHED, SETTINGS.updated({"keep_out": (3, -5, 4, -3)}))
    assert KnownObstacles(robot).are_hit_by(path_through(*corners)) == hit


@pytest.mark.parametrize("leg", [0.6, 2, 9])
def test_to_and_fro_twice_is_pacing_and_once_is_not(leg):
    there, back = (leg, 0.1), (0, 0)
    assert paces(path_through(back, there, back, there, back))
    assert not paces(path_through(back, there, back, (0, 5)))


def test_laps_and_a_lawnmower_are_not_pacing():
    assert not paces(lap() + lap() + lap())
    assert not paces(path_through(*[(8 * (row % 2), row) for row in range(8)]))
