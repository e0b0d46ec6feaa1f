import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from test.files.samples import POINTS, write, write_colmap
from view_path_planner.errors import InputError
from view_path_planner.files.clouds import read_scene
from view_path_planner.scene.intrinsics import Intrinsics

TILT = Rotation.from_rotvec([0.9, -0.4, 0.3]).as_matrix()


def model(folder, yaws=(0, 25, 50, 75), binary=False):
    """Cameras that are pitched down by 30° and not rolled, in a world that is tilted by TILT."""
    rotations = []
    for yaw in np.radians(yaws):
        forward = np.array([np.cos(yaw) * 0.75**0.5, np.sin(yaw) * 0.75**0.5, -0.5])
        right = np.array([np.sin(yaw), -np.cos(yaw), 0])
        rotations.append(TILT @ np.column_stack([right, np.cross(forward, right), forward]))
    write_colmap(folder, POINTS, POINTS[: len(yaws)], rotations, binary)
    return np.array(rotations)


@pytest.mark.parametrize("binary", [False, True])
def test_points_cameras_and_up_from_a_project_folder(tmp_path, binary):
    optical = model(tmp_path / "sparse/0", binary=binary)
    scene = read_scene(tmp_path)
    assert np.array_equal(scene.points, POINTS)
    assert scene.intrinsics == Intrinsics(500, 510, 400, 300, 800, 600)
    np.testing.assert_allclose(scene.views.positions, POINTS[:4])
    np.testing.assert_allclose(scene.views.rotations[:, :, 0], optical[:, :, 2], atol=1e-9)
    np.testing.assert_allclose(scene.views.rotations[:, :, 2], -optical[:, :, 1], atol=1e-9)
    assert scene.up @ TILT[:, 2] > np.cos(np.radians(2))


def test_cameras_that_all_look_one_way_give_their_own_up(tmp_path):
    optical = model(tmp_path / "m", yaws=(10, 10))
    np.testing.assert_allclose(read_scene(tmp_path / "m").up, -optical[0, :, 1], atol=1e-6)


@pytest.mark.parametrize("name", ["points3D.bin", "images.bin", "cameras.bin", "points3D.txt"])
def test_a_cut_part_is_named(tmp_path, name):
    model(tmp_path / "m", binary=name.endswith("bin"))
    write(part := tmp_path / "m" / name, part.read_bytes()[: part.stat().st_size // 2])
    with pytest.raises(InputError, match=f"{name}: it is cut short"):
        read_scene(tmp_path / "m")


def test_a_missing_part_is_named(tmp_path):
    model(tmp_path / "m")
    (tmp_path / "m/cameras.txt").unlink()
    with pytest.raises(InputError, match=r"no cameras\.txt"):
        read_scene(tmp_path / "m/points3D.txt")
