import numpy as np
import pytest

from view_path_planner.errors import InputError
from view_path_planner.sim.shapes import blocks, turned
from view_path_planner.sim.surface import Surface

CUBE = blocks([(-1, -1, 0, 1, 1, 2)])


def test_blocks_have_only_their_outside_and_no_underside():
    joined = Surface(blocks([(0, 0, 0, 2, 1, 1), (1, 0, 0, 3, 1, 1)]))
    assert joined.areas.sum() == pytest.approx(3 * 3 + 2)
    notched = Surface(blocks([(0, 0, 0, 3, 2, 1)], [(1, 0, 0, 2, 1, 1)]))
    assert notched.areas.sum() == pytest.approx(12 + 5)


def test_a_turned_cylinder_has_its_area():
    cylinder = Surface(turned(3, 4, [(1, 0), (1, 2)], sides=200))
    assert cylinder.areas.sum() == pytest.approx(5 * np.pi, rel=1e-3)


def test_samples_lie_on_the_surface_in_proportion_to_area():
    surface = Surface(blocks([(0, 0, 0, 4, 1, 1)]))
    points, normals = surface.sample(1400)
    assert surface.distances(points).max() < 1e-5
    assert abs(normals).sum(axis=0) == pytest.approx([200, 800, 400], abs=2)


@pytest.mark.parametrize("shift", [(0, 0, 0), (512_345.6, 5_403_210.9, 300)])
def test_a_cube_hides_the_faces_that_are_turned_away(shift):
    surface = Surface(CUBE + shift)
    points, _ = surface.sample(500)
    front = np.isclose(points[:, 0] - shift[0], 1, atol=1e-6)
    hidden = surface.hides(np.add(shift, [6.0, 0, 1]), points)
    assert not hidden[front].any()
    assert hidden[~front].mean() > 0.99


def test_a_cloud_becomes_a_surface_that_hides_its_far_side():
    directions = np.random.default_rng(0).normal(size=(4000, 3))
    ball = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    surface = Surface.from_cloud(np.vstack([ball, [[500, 0, 0]]]))
    points, _ = surface.sample(2000)
    hidden = surface.hides(np.array([5.0, 0, 0]), points)
    assert hidden[points[:, 0] > 0.5].mean() < 0.02
    assert hidden[points[:, 0] < -0.2].mean() > 0.85
    assert surface.high[0] < 1.2


def test_what_has_no_surface_is_refused():
    with pytest.raises(InputError, match="degenerate"):
        Surface(np.zeros((4, 3, 3)))
    with pytest.raises(InputError, match="distinct points"):
        Surface.from_cloud(np.ones((50, 3)))
