import numpy as np
import pytest

from view_path_planner.config import Settings
from view_path_planner.information import pack, unpack
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.camera import Camera, total_variances
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.occlusion import fill_occluders
from view_path_planner.scene.visibility import Optics, Targets

LENS = Intrinsics(500, 450, 300, 250, 640, 480)
NOTHING = fill_occluders(np.array([[1e3, 1e3, 1e3]]), 0.1)


def information(settings, pose, point, normal):
    optics = Optics(Camera.of(settings, LENS, 20.0), NOTHING)
    targets = Targets(np.array([point]), np.array([normal]), np.array([False]), np.array([0.1]))
    return unpack(optics.total_information(targets, Poses.of([pose]))[0])


def jacobian(function, point):
    return np.column_stack(
        [(function(point + d) - function(point - d)) / 2e-6 for d in 1e-6 * np.eye(3)]
    )


@pytest.mark.parametrize("sensor", ["monocular", "stereo", "depth"])
@pytest.mark.parametrize("seed", range(4))
def test_information_is_that_of_the_finite_difference_jacobian(sensor, seed):
    random = np.random.default_rng(seed)
    settings = Settings(sensor=sensor, pixel_noise=0.7)
    pose = Pose.from_angles(random.normal(size=3), *random.normal(size=3))
    point = pose.apply(np.array([4, *random.uniform(-1.5, 1.5, 2)]))
    ray = (pose.position - point) / np.linalg.norm(pose.position - point)
    normal = ray + 0.3 * random.normal(size=3)
    normal /= np.linalg.norm(normal)

    def measure(place):
        x, y, z = pose.inverse().apply(place)
        third = {"monocular": 0.0, "stereo": LENS.fx * settings.stereo_baseline / x, "depth": x}
        return np.array([LENS.cx - LENS.fx * y / x, LENS.cy - LENS.fy * z / x, third[sensor]])

    sigmas = np.array([0.7, 0.7, settings.depth_noise * 4**2 if sensor == "depth" else 0.7])
    rows = jacobian(measure, point) / (sigmas / (normal @ ray))[:, None]
    assert np.allclose(information(settings, pose, point, normal), rows.T @ rows, rtol=1e-6)


def test_an_omnidirectional_rig_measures_bearing_and_range_behind_it():
    settings = Settings(camera_mode="omnidirectional", sensor="depth")
    point = np.array([-3.0, 0.0, 4.0])
    bearing = jacobian(lambda p: p / np.linalg.norm(p), point) * LENS.fx
    reach = jacobian(lambda p: np.linalg.norm(p, keepdims=True), point) / (0.003 * 25)
    found = information(settings, Pose.from_angles([0, 0, 0]), point, -point / 5)
    assert np.allclose(found, bearing.T @ bearing + reach.T @ reach, rtol=1e-6, atol=1e-4)


@pytest.mark.parametrize(
    ("point", "normal", "seen"),
    [
        ((5.0, 2.9, 0.0), (-1.0, 0.0, 0.0), True),
        ((5.0, 3.1, 0.0), (-1.0, 0.0, 0.0), False),
        ((5.0, -3.3, 0.0), (-1.0, 0.0, 0.0), True),
        ((5.0, 0.0, -2.6), (-1.0, 0.0, 0.0), False),
        ((-5.0, 0.0, 0.0), (1.0, 0.0, 0.0), False),
        ((21.0, 0.0, 0.0), (-1.0, 0.0, 0.0), False),
        ((0.2, 0.0, 0.0), (-1.0, 0.0, 0.0), False),
        ((5.0, 0.0, 0.0), (1.0, 0.0, 0.0), False),
        ((5.0, 0.0, 0.0), (-0.2, 0.98, 0.0), False),
    ],
)
def test_image_range_and_incidence_limit_what_is_seen(point, normal, seen):
    assert information(Settings(), Pose.from_angles([0, 0, 0]), point, normal).any() == seen


def test_total_variance_is_the_trace_of_the_inverse():
    factors = np.random.default_rng(0).normal(size=(50, 3, 3))
    matrices = factors @ factors.transpose(0, 2, 1)
    expected = np.trace(np.linalg.inv(matrices + 0.1 * np.eye(3)), axis1=1, axis2=2)
    assert np.allclose(total_variances(pack(matrices), 0.1), expected)
    flat = factors[:, :, :2] @ factors[:, :, :2].transpose(0, 2, 1)
    assert (total_variances(pack(flat), 0.0) > 1e9).all()
