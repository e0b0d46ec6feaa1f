import numpy as np
import pytest
from PIL import Image

from test.files.samples import tower
from view_path_planner.plot import ErrorScale, ErrorScene, draw_plan, framing, new_figure
from view_path_planner.pose import Pose, Poses

TOWER = tower(1000)
PATH = Poses.of([Pose.from_angles([3, y, 1], np.pi) for y in (-2, 0, 2)])


def test_any_title_and_a_scene_with_nothing_measured_make_a_picture(tmp_path):
    scene = ErrorScene(TOWER, np.full(len(TOWER), np.inf), {"plan": PATH.select(slice(1))})
    draw_plan(tmp_path / "p", scene, "$5 \\frac 塔 $ \udcff.ply", "a_b^{")
    with Image.open(tmp_path / "p") as image:
        assert image.format == "PNG"


def test_the_top_view_is_true_to_utm_and_ignores_far_outliers():
    shift = np.array([512_700, 5_403_500, 300])
    points = np.concatenate([TOWER, [[9000, 0, 0]]]) + shift
    path = Poses(PATH.positions + shift, PATH.rotations)
    axes = new_figure("").subplots()
    ErrorScene(points, np.full(len(points), 0.01), {"plan": path}).top_view(axes)
    np.testing.assert_allclose(axes.dataLim.get_points() - shift[:2], [[-1, -2], [3, 2]], atol=0.01)


@pytest.mark.parametrize(("x", "ceiling_shown"), [(3, False), (30, True)])
def test_a_ceiling_is_cut_away_only_over_the_path(x, ceiling_shown):
    ceiling = np.random.default_rng(0).uniform([-4, -4, 3], [4, 4, 3], (3000, 3))
    points, route = np.concatenate([TOWER, ceiling]), PATH.positions + np.array([x - 3, 0, 0])
    shown = points[framing.points_to_show(points, route)]
    assert len(shown) == len(TOWER) + ceiling_shown * len(ceiling)


def test_only_what_is_behind_the_cloud_is_hidden():
    wall = np.random.default_rng(0).uniform([-1, -1, 5], [1, 1, 5], (20_000, 3))
    places = np.array([[0, 0, 4], [0, 0, 6], [2, 0, 6.0]])
    assert framing.hidden(places, wall).tolist() == [False, True, False]


def test_larger_errors_are_brighter_and_unmeasured_ones_grey():
    colours = ErrorScale(0.001, 0.1).colours(np.array([0, 0.01, 5, np.inf]))[:, :3]
    assert (np.diff(colours[:3].sum(axis=1)) > 0).all()
    assert np.ptp(colours[3]) < 0.05
