import json
import os

import numpy as np
import pytest

from test.files.samples import UTM
from view_path_planner.errors import InputError
from view_path_planner.files.atomic import check_writable, write_atomically
from view_path_planner.files.exports import write_coloured_cloud, write_trajectory
from view_path_planner.files.results import json_text
from view_path_planner.pose import Pose, Poses


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_atomically(file := tmp_path / "new/plan.json", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(file, "new")
    assert file.read_text() == "old"
    assert list(file.parent.iterdir()) == [file]


def test_a_link_and_the_permissions_survive(tmp_path):
    (target := tmp_path / "target").touch(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_atomically(pipe, "through")
        assert reader.read() == "through"


def test_a_hopeless_place_is_refused_beforehand(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="is a folder"):
        check_writable(tmp_path)
    with pytest.raises(InputError, match="is not a folder"):
        check_writable(tmp_path / "file/plan.json")


def test_json_is_strict_and_versioned():
    result = {"gap": np.inf, "at": np.array([1e-7, -2]), "text": "[\n 1,\n 2]", "n": np.int64(3)}
    expected = {"format_version": 1, "gap": None, "at": [1e-7, -2], "text": "[\n 1,\n 2]", "n": 3}
    assert json.loads(json_text(result)) == expected


def test_a_trajectory_has_rising_times_even_where_it_turns_on_the_spot(tmp_path):
    poses = [Pose.from_angles([x, 0, 0], yaw) for x, yaw in ((0, 0), (2, 0), (2, np.pi))]
    write_trajectory(tmp_path / "t.txt", Poses.of(poses))
    table = np.loadtxt(tmp_path / "t.txt")
    assert table[:, 0].tolist() == [0, 2, 2.001]
    assert table[2, 1:].tolist() == [2, 0, 0, 0, 0, 1, 0]


def test_open3d_reads_the_coloured_cloud_without_loss(tmp_path):
    import open3d

    colours = np.tile([0.2, 0.4, 1, 1], (len(UTM), 1))
    write_coloured_cloud(tmp_path / "c.ply", UTM, np.full(len(UTM), 0.25), colours)
    cloud = open3d.t.io.read_point_cloud(str(tmp_path / "c.ply")).point
    assert np.array_equal(cloud.positions.numpy(), UTM)
    assert cloud.colors.numpy()[0].tolist() == [51, 102, 255]
    assert (cloud.expected_error.numpy() == 0.25).all()
