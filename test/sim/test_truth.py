import numpy as np
import pytest

from test.sim.worlds import SETTINGS, SHED, world_of
from view_path_planner.errors import InputError
from view_path_planner.sim.shapes import blocks
from view_path_planner.sim.space import TrueSpace
from view_path_planner.sim.truth import true_points


def scored_points(world, **changes):
    truth = true_points(world, SETTINGS.updated(changes))
    return truth.points[truth.scored]


def test_the_roof_counts_only_for_a_robot_that_can_look_down_on_it():
    assert len(scored_points(SHED)) == pytest.approx(1500 * 24 / 33, abs=3)
    assert len(scored_points(SHED, motion="flying", min_height=0.5, max_height=4)) == 1500
    low_flight = scored_points(SHED, motion="flying", min_height=0.5, max_height=1.9)
    assert len(low_flight) == pytest.approx(1500 * 24 / 33, abs=5)


def test_the_geofence_and_the_camera_limit_what_counts():
    assert scored_points(SHED, geofence=(-1, -6, 1, -6, 1, -2, -1, -2))[:, 1].max() < -1.49
    tower = world_of(blocks([(-1, -1, 0, 1, 1, 12)]))
    level = scored_points(tower, max_range=30)[:, 2].max()
    assert 5 < level < 1 + 0.75 * np.hypot(7, 5)
    assert scored_points(tower, max_range=30, pitch_range_deg=(0, 60))[:, 2].max() > 11.9


@pytest.mark.parametrize(("door", "enters"), [(0.4, False), (1.2, True)])
def test_a_yard_is_reached_only_through_a_door_that_is_wide_enough(door, enters):
    hollow = [(-2, -2, 0, 2, 2, 2), (-door / 2, -3, 0, door / 2, -2, 2)]
    yard = world_of(blocks([(-2.2, -2.2, 0, 2.2, 2.2, 2)], hollow))
    positions = TrueSpace(yard.surface, SETTINGS, yard.start.position).reachable_positions()
    assert (abs(positions[:, :2]).max(axis=1) < 2).any() == enters


def test_a_planar_robot_passes_under_what_is_higher_than_itself():
    gate = world_of(blocks([(-2, 0, 0, 2, 1, 3)], [(-1, 0, 0, 1, 1, 1.8)]))
    middle = np.array([[0, 0.5, 1.0]])
    for height, clearance in ((0.5, 1.0), (1.0, 0.0)):
        settings = SETTINGS.updated({"robot_height": height})
        space = TrueSpace(gate.surface, settings, gate.start.position)
        assert space.clearances(middle)[0] == pytest.approx(clearance, abs=0.03)


def test_only_the_region_of_interest_is_scored():
    assert scored_points(SHED, region_of_interest=(0, -5, 0, 5, 5, 5))[:, 0].min() >= 0
    with pytest.raises(InputError, match="no free pose sees"):
        scored_points(SHED, region_of_interest=(4, 4, 3, 5, 5, 5))
