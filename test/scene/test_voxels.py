import numpy as np
import pytest
from scipy.spatial import cKDTree

from view_path_planner.errors import InputError
from view_path_planner.scene.points import usable_points
from view_path_planner.scene.voxels import VoxelMap, hashed_priorities, thin

POINTS = np.random.default_rng(0).normal(size=(5000, 3)) + np.array([512_700, 5_403_547, 300])


def test_the_map_holds_the_first_point_of_each_voxel():
    voxels = VoxelMap(0.25, 10_000)
    first, second = voxels.add(POINTS[:2000]), voxels.add(POINTS)
    rows = np.sort(np.unique(np.floor(POINTS * 4), axis=0, return_index=True)[1])
    assert np.array_equal(voxels.points, POINTS[rows])
    assert np.array_equal(np.concatenate([first, second]), voxels.points)


def test_a_full_map_is_coarsened_and_loses_no_place():
    voxels = VoxelMap(0.01, 1000)
    for part in np.split(POINTS, 10):
        voxels.add(part)
    assert len(voxels.points) <= 1000
    assert cKDTree(voxels.points).query(POINTS, p=np.inf)[0].max() < voxels.size < 1


def test_thinning_does_not_depend_on_the_order_of_points():
    chosen = []
    for points in (POINTS, POINTS[::-1].copy()):
        rows, members, _ = thin(points, hashed_priorities(points, 1e-4), 0.01, 300)
        assert 100 < len(rows) <= 300 and members.sum() == len(points)
        chosen.append(set(map(tuple, points[rows])))
    assert chosen[0] == chosen[1]


def test_invalid_points_are_dropped_and_wrong_shapes_refused():
    cloud = [[0, 0, 0], [np.nan, 1, 1], [1, np.inf, 1], [1e30, 0, 0], [0, 0, 1]]
    assert usable_points(cloud).tolist() == [[0, 0, 1]]
    with pytest.raises(InputError, match="shape"):
        usable_points(np.ones((4, 2)))
