import numpy as np
import pytest

from view_path_planner.config import Settings
from view_path_planner.pose import Pose
from view_path_planner.sim.camera import Camera
from view_path_planner.sim.shapes import blocks
from view_path_planner.sim.surface import Surface

POST = Surface(blocks([(2, 0.9, 0, 2.2, 1.1, 3)]))
EYE = Pose.from_angles((0, 0, 1))
FACING = (-1, 0, 0)


@pytest.mark.parametrize(
    ("point", "normal", "by_pinhole", "by_rig"),
    [
        ((4, 0, 1), FACING, True, True),
        ((4, -3.9, 1), FACING, True, True),
        ((4, -4.1, 1), FACING, False, True),
        ((4, 0, 3.9), FACING, True, True),
        ((4, 0, 4.1), FACING, False, True),
        ((-4, 0, 1), FACING, False, True),
        ((0.2, 0, 1), FACING, False, False),
        ((10.5, 0, 1), FACING, False, False),
        ((4, 2, 1), FACING, False, False),
        ((4, 0, 1), (0.3, 0.954, 0), True, True),
        ((4, 0, 1), (0.2, 0.98, 0), False, False),
    ],
)
def test_image_range_incidence_and_occlusion_decide_what_is_seen(point, normal, by_pinhole, by_rig):
    for mode, expected in (("turning", by_pinhole), ("omnidirectional", by_rig)):
        camera = Camera(Settings(camera_mode=mode, max_range=10), POST)
        assert len(camera.sees(EYE, np.array([point], float), np.array([normal]))) == expected


@pytest.mark.parametrize(("sensor", "at_one_metre"), [("depth", 0.003), ("stereo", 1 / 320 / 0.12)])
def test_noise_grows_with_depth_and_slant(sensor, at_one_metre):
    camera = Camera(Settings(sensor=sensor, max_range=10), POST)
    points = np.tile([4.0, 0, 1], (5000, 1))
    at_60_degrees = np.tile([0.5, np.sqrt(0.75), 0], (5000, 1))
    picture = camera.take_picture(EYE, points, at_60_degrees, np.random.default_rng(0))
    assert picture.values.std(axis=0) == pytest.approx(
        [2 / 320, 2 / 320, 2 * 16 * at_one_metre], rel=0.04
    )
    assert picture.values.mean(axis=0) == pytest.approx([0, 0, 4], abs=0.04)


@pytest.mark.parametrize("mode", ["turning", "omnidirectional"])
def test_a_monocular_picture_holds_neither_depth_nor_the_true_bearing(mode):
    camera = Camera(Settings(camera_mode=mode, max_range=10), POST)
    points, normals = np.tile([4.0, 0, 1], (2000, 1)), np.tile(FACING, (2000, 1))
    picture = camera.take_picture(EYE, points, normals, np.random.default_rng(0))
    assert not picture.values[:, 2].any()
    assert picture.rays()[:, 1:].std(axis=0) == pytest.approx(1 / 320, rel=0.06)
