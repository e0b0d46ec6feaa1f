import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from view_path_planner.errors import InputError
from view_path_planner.pose import Pose, Poses


def test_angles_agree_with_scipy_and_a_positive_pitch_looks_up():
    pose = Pose.from_angles([0, 0, 0], yaw=0.7, pitch=0.3, roll=-0.2)
    assert np.allclose(pose.rotation, Rotation.from_euler("ZYX", [0.7, -0.3, -0.2]).as_matrix())
    assert pose.rotation[2, 0] > 0


def test_composition_and_inverse():
    outer, inner = Pose.from_angles([1, 2, 3], 1, 0.2), Pose.from_angles([0, -1, 2], -2, 0, 1)
    point = np.array([0.3, 0.4, 0.5])
    assert np.allclose((outer @ inner).apply(point), outer.apply(inner.apply(point)))
    assert np.allclose(outer.inverse().apply(outer.apply(point)), point)


@pytest.mark.parametrize(
    ("position", "orientation", "cause"),
    [([0, 0, 0], [0, 0, 0, 0], "zero quaternion"), ([np.nan, 0, 0], [0, 0, 0, 1], "NaN")],
)
def test_bad_poses_are_refused(position, orientation, cause):
    with pytest.raises(InputError, match=cause):
        Pose.from_quaternion(position, orientation)


def test_a_path_is_cut_and_sampled_by_distance():
    corners = [([0, 0, 0], 3.0), ([2, 0, 0], -3.0), ([2, 2, 0], -3.0)]
    path = Poses.of([Pose.from_angles(*corner) for corner in corners])
    assert np.allclose(path.between(1, 3).positions, [[1, 0, 0], [2, 0, 0], [2, 1, 0]])
    assert np.allclose(path.at(1).rotations[0, :, 0], [-1, 0, 0]), "the short way round"
    assert np.allclose(path.subdivided(0.3).corners().positions, path.positions)
