import numpy as np

from view_path_planner.files.pose_buffer import PoseBuffer
from view_path_planner.pose import Pose


def buffer_of(*stamps):
    buffer = PoseBuffer()
    for stamp in stamps:
        buffer.add(stamp, Pose.from_angles([stamp, 0, 0]))
    return buffer


def test_a_turn_is_interpolated_the_short_way():
    buffer = PoseBuffer()
    buffer.add(10, Pose.from_angles([0, 0, 0], np.radians(170)))
    buffer.add(11, Pose.from_angles([4, 0, 0], np.radians(-150)))
    np.testing.assert_allclose(buffer.at(10.25).position, [1, 0, 0])
    np.testing.assert_allclose(buffer.at(10.25).rotation[:, 0], [-1, 0, 0], atol=1e-12)


def test_stamps_outside_the_buffer():
    buffer = buffer_of(10, 11, 10.5)
    assert buffer.at(5) is None
    assert [buffer.at(stamp).position[0] for stamp in (0, 9.9, 10.75, 99)] == [11, 10, 10.75, 11]
    assert buffer.reaches(11)
    assert not buffer.reaches(11.1)


def test_a_jump_back_forgets_the_future():
    assert buffer_of(100, 101, 5).at(100).position[0] == 5


def test_old_poses_are_forgotten():
    buffer, pose = PoseBuffer(), Pose.from_angles([0, 0, 0])
    for stamp in range(1, 20_000):
        buffer.add(stamp, pose)
    assert buffer.at(1) is None
