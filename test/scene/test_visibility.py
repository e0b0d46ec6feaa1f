import numpy as np
import pytest

from test.scene.shapes import box, wall
from view_path_planner.config import Settings
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.camera import Camera
from view_path_planner.scene.exposure import Probes
from view_path_planner.scene.frontier import guess_surface
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.landmarks import Samples
from view_path_planner.scene.occlusion import fill_occluders, hidden_from
from view_path_planner.scene.surface import find_surface
from view_path_planner.scene.visibility import Optics

SETTINGS = Settings(camera_mode="omnidirectional")
CAMERA = Camera.of(SETTINGS, Intrinsics.from_settings(SETTINGS), 50.0)
RING = np.array([[8 * np.cos(t), 8 * np.sin(t), 1] for t in np.arange(0, 6.28, 0.1)])


def oriented(points, reachable, visited):
    surface = find_surface(points, 0.05, SETTINGS)
    optics = Optics(CAMERA, surface.occluders)
    return surface, optics, Probes(optics, reachable, visited, (-1.5, 1.5)).orient(surface)[0]


def test_a_wall_hides_what_geometry_says_it_hides():
    corners = [[-5, -5, -1], [5, 5, 3]]
    occluders = fill_occluders(np.concatenate([wall((0, -2), (0, 2), step=0.04), corners]), 0.05)
    eye, ends = np.array([-7, 0.5, 1]), np.random.default_rng(0).uniform(-4, 4, (3000, 3))
    _, y, z = (eye + (ends - eye) * (7 / (ends[:, :1] + 7))).T
    depth = np.min([ends[:, 0], 2 - abs(y), 1 - abs(z - 1)], axis=0)
    clear_cut = abs(depth) > 0.12
    assert np.array_equal(hidden_from(occluders, eye, ends)[clear_cut], depth[clear_cut] > 0)


@pytest.mark.parametrize("remembering", [False, True])
@pytest.mark.parametrize("kept", [1.0, 0.1])
def test_only_the_near_side_of_a_box_is_seen_even_if_its_cloud_is_sparse(remembering, kept):
    random = np.random.default_rng(0)
    points = box(-3, -3, 3, 3, height=3)
    points = random.normal(points[random.random(len(points)) < kept], 0.02)
    _, optics, patches = oriented(points, RING, RING[:1])
    targets = patches.remembering() if remembering else patches
    seen = optics.total_information(targets, Poses.of([Pose.from_angles(RING[0])])).any(axis=1)
    assert seen[patches.points[:, 0] > 2.9].mean() > 0.9
    assert seen[patches.points[:, 0] < 2.0].mean() < 0.03


def test_each_face_of_a_thin_wall_looks_to_its_own_side():
    points = np.concatenate([wall((x, -3), (x, 3), step=0.25) for x in (-0.1, 0.1)])
    room = np.concatenate([points, wall((-20, 20), (20, 20), step=0.25)])
    _, _, patches = oriented(np.random.default_rng(0).normal(room, 0.01), RING, RING[:1])
    near = patches.points[:, 1] < 10
    outward = np.sign(patches.points[near, 0]) * patches.normals[near, 0]
    assert (outward > 0.7).mean() > 0.6 and (outward < 0).mean() < 0.05


def test_outliers_are_no_part_of_the_surface():
    strays = [[0, 9, 5], [7, 1, 1], [4e4, 0, 0]]
    surface = find_surface(np.concatenate([box(-2, -2, 2, 2), strays]), 0.05, SETTINGS)
    assert abs(surface.patches.points).max() < 2.1
    assert surface.areas.sum() == pytest.approx(32, rel=0.3)


def test_a_sparse_wall_weighs_about_as_much_as_a_dense_one():
    points = np.concatenate([wall((0, 0), (6, 0), 3, 0.06), wall((0, 5), (6, 5), 3, 0.15)])
    surface = find_surface(points, 0.05, SETTINGS)
    assert np.average(surface.patches.points[:, 1] > 2, weights=surface.areas) > 0.38


def test_guesses_lie_beyond_the_ends_of_a_wall_and_behind_it():
    surface, _, patches = oriented(wall((0, -3), (0, 3), 3), RING, RING[:1])
    guesses, area = guess_surface(surface, patches, np.ones(len(patches.points), bool))
    x, y, z = guesses.points.T
    assert area > 0 and ((abs(y) > 3) | (z > 3)).all() and (z > 0).all()
    assert (x < 0.01).all() and (x < -0.3).any()


def test_landmarks_share_out_the_surface_and_stay_as_the_cloud_grows():
    def landmarks(points, count):
        surface = find_surface(points, 0.05, SETTINGS)
        known = np.zeros((len(surface.areas), 6))
        samples = Samples(surface.patches, surface.areas, known, surface.priorities)
        drawn = samples.spread(count, np.ones(len(samples)))
        assert drawn.weights.sum() == pytest.approx(surface.areas.sum())
        return set(map(tuple, drawn.targets.points))

    first = wall((0, 0), (8, 0))
    before, after = (
        landmarks(first, 50),
        landmarks(np.concatenate([first, wall((9, 0), (17, 0))]), 100),
    )
    assert len(before & after) >= 40
