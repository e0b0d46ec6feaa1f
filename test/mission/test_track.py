import numpy as np
import pytest

from view_path_planner.config import Settings
from view_path_planner.mission.track import Track
from view_path_planner.pose import Pose

SETTINGS = Settings()


def driven(places, yaws=None):
    track = Track()
    for row, place in enumerate(places):
        track.update(Pose.from_angles(place, 0.0 if yaws is None else yaws[row]), SETTINGS)
    return track


def line(start, end, count):
    return np.linspace([start, 0, 0], [end, 0, 0], count)


def test_jitter_at_rest_is_not_travel():
    assert driven(np.random.default_rng(0).normal(0, 0.04, (5000, 3))).travelled < 0.3


def test_noisy_travel_is_counted_closely():
    places = np.random.default_rng(0).normal(line(0, 50, 2000), 0.015)
    assert driven(places).travelled == pytest.approx(50, rel=0.02)


def test_a_relocalisation_is_not_travel():
    track = driven(np.concatenate([line(0, 3, 31), line(13, 15, 21)]))
    assert track.travelled == pytest.approx(5, abs=0.4)
    assert len(track.past().stretches) == 2


def test_a_jump_there_and_back_is_not_travel():
    assert driven([[0, 0, 0], [5, 0, 0], [0, 0, 0]]).travelled == 0


def test_long_steps_in_a_row_are_travel():
    assert driven(line(0, 30, 11)).travelled == pytest.approx(30)


def test_spinning_on_the_spot_counts_each_direction_once():
    yaws = np.linspace(0, 20 * np.pi, 1000)
    assert 5 <= len(driven(np.zeros((1000, 3)), yaws).past().glances) <= 8
