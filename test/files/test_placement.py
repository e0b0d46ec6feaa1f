import numpy as np
import pytest

from test.files.samples import tower
from view_path_planner.files import placement
from view_path_planner.files.scene_file import SceneFile

FLOOR = np.random.default_rng(2).uniform([-4, -4, 0], [4, 4, 0.01], (3000, 3))
YARD = np.concatenate([tower(), FLOOR])


@pytest.mark.parametrize("up", [*placement.AXES.values(), np.array([0.6, 0, -0.8])], ids=str)
def test_the_upright_turn_is_a_rotation_that_takes_up_to_z(up):
    rotation = placement.upright_turn(up).rotation
    np.testing.assert_allclose(rotation @ up, [0, 0, 1], atol=1e-12)
    np.testing.assert_allclose(rotation @ rotation.T, np.eye(3), atol=1e-12)
    assert np.linalg.det(rotation) > 0


@pytest.mark.parametrize(
    ("points", "hint"),
    [
        (YARD, None),
        (np.concatenate([YARD, [[9e4, 0, 0]]]), None),
        (YARD + np.array([0, 0, 100]), None),
        (100 * YARD + [512_700, 5_403_500, 300], None),
        (1000 * YARD, "--units mm"),
        (YARD[:, [0, 2, 1]], "--up y"),
        (YARD[:, [0, 2, 1]] * [1, -1, 1], "--up -y"),
        (tower()[:, [0, 2, 1]] + [0, -1, 3], "camera's own view"),
        (tower() * [1e-4, 1e-4, 5] + [13.2, 55.7, 0], "degrees"),
    ],
)
def test_hints(points, hint):
    hints = list(placement.hints(SceneFile(points), points, on_units=True, on_up=True))
    assert [hint in text for text in hints] == [True] if hint else not hints
