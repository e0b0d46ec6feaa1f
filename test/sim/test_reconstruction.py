import numpy as np
import pytest
from scipy.optimize import least_squares

from view_path_planner.config import Settings
from view_path_planner.pose import Pose
from view_path_planner.sim.camera import Camera
from view_path_planner.sim.reconstruction import Reconstruction
from view_path_planner.sim.shapes import blocks
from view_path_planner.sim.surface import Surface

WALL = Surface(blocks([(5, -3, 0, 6, 3, 3)]))
SIDEWAYS = [Pose.from_angles((0.1 * y, y, 1.5), yaw=-0.1 * y) for y in np.linspace(-2, 2, 7)]


def reconstruct(settings, poses, points, acceptable_error=0.1):
    camera, random = Camera(settings, WALL), np.random.default_rng(1)
    normals = np.tile([-1.0, 0, 0], (len(points), 1))
    pictures = [camera.take_picture(pose, points, normals, random) for pose in poses]
    reconstruction = Reconstruction(len(points), acceptable_error, settings.min_range)
    for picture in pictures:
        reconstruction.add(picture)
    return reconstruction, pictures


def wall_points(count):
    return np.random.default_rng(0).uniform([5, -2, 0.5], [5, 2, 2.5], (count, 3))


@pytest.mark.parametrize("mode", ["turning", "omnidirectional"])
@pytest.mark.parametrize("sensor", ["monocular", "stereo", "depth"])
def test_its_own_error_estimate_matches_its_real_error(sensor, mode):
    points = wall_points(3000)
    found, _ = reconstruct(Settings(sensor=sensor, camera_mode=mode), SIDEWAYS, points)
    misses = found.points - points
    assert found.measured.all()
    assert (misses**2).sum() == pytest.approx((found.errors**2).sum(), rel=0.08)
    assert abs(misses.mean(axis=0)).max() < 0.1 * found.errors.mean()


def test_it_agrees_with_a_general_least_squares_solver():
    points = wall_points(5)
    found, pictures = reconstruct(Settings(sensor="depth"), SIDEWAYS, points)

    def residuals(point, track):
        rows = []
        for picture in pictures:
            x, y, z = (point - picture.centre) @ picture.axes[track]
            rows.append(([y / x, z / x, x] - picture.values[track]) / picture.sigmas[track])
        return np.concatenate(rows)

    for track, point in enumerate(points):
        best = least_squares(residuals, point, args=(track,))
        assert np.linalg.norm(best.x - found.points[track]) < 0.1 * found.errors[track]
        error = np.sqrt(np.trace(np.linalg.inv(best.jac.T @ best.jac)))
        assert found.errors[track] == pytest.approx(error, rel=0.05)


def test_one_camera_measures_nothing_without_parallax():
    turning_on_the_spot = [Pose.from_angles((0, 0, 1.5), yaw) for yaw in np.linspace(0, 0.3, 30)]
    found, _ = reconstruct(Settings(pixel_noise=4), turning_on_the_spot, wall_points(2000))
    assert not found.measured.any()


def test_the_least_parallax_holds_even_for_a_perfect_camera():
    for baseline, measured in ((0.2, False), (0.3, True)):
        poses = [Pose.from_angles((0, y, 1.5)) for y in (0, baseline)]
        found, _ = reconstruct(Settings(pixel_noise=0.001), poses, np.array([[5, 0, 1.5]]))
        assert found.measured[0] == measured


def test_driving_straight_at_a_wall_leaves_no_phantoms():
    points = wall_points(4000)
    ahead = [Pose.from_angles((x, 0, 1.5)) for x in np.arange(0, 3.1, 0.25)]
    found, _ = reconstruct(Settings(), ahead, points)
    assert 0.3 < found.measured.mean() < 1
    assert np.linalg.norm(found.points - points, axis=1)[found.measured].max() < 0.5


def test_depth_enters_only_once_it_is_good_enough():
    settings, point = Settings(sensor="depth", depth_noise=0.006), np.array([[5, 0, 1.5]])
    for pictures, measured in ((2, False), (3, True)):  # 0.15 m for one picture
        found, _ = reconstruct(settings, [Pose.from_angles((0, 0, 1.5))] * pictures, point)
        assert found.measured[0] == measured
