from pathlib import Path

import pytest

from test.files.samples import write
from view_path_planner.errors import InputError
from view_path_planner.files.parameters import read_parameters

VALUES = "    budget: 030\n    depth_noise: 5e-06\n    goal: [1, 2, 3]\n"
CLEAN = f"view_path_planner:\n  ros__parameters:\n{VALUES}"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        VALUES,
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        "\ufeff" + CLEAN.replace("  ", "\t"),
        CLEAN.replace("view_path_planner", "/**") + "    use_sim_time: true\n",
        CLEAN.replace("view_path_planner", "renamed"),
        CLEAN.replace("view", "/robot/view") + "amcl:\n  ros__parameters:\n    alpha1: 0.2\n",
        CLEAN + "/**:\n  ros__parameters:\n    budget: 1\n",
        "robot:\n" + "".join(f"  {line}" for line in CLEAN.splitlines(True)),
    ],
)
def test_forms_of_one_file(tmp_path, content):
    expected = {"budget": 30, "depth_noise": 5e-6, "goal": (1, 2, 3)}
    assert read_parameters(write(tmp_path / "p.yaml", content)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("budget", "bugdet"), "nearest is 'budget'"),
        (CLEAN.replace("030", "30,5"), "budget must be a number"),
        (CLEAN + "    budget: 5\n", "line 6 sets budget again"),
        (CLEAN + "  landmarks: 5\n", "landmarks must be indented"),
        (CLEAN + "landmarks: 5\n", "landmarks must be indented"),
        (CLEAN.replace("__", "_"), "two underscores"),
        (CLEAN.replace("3]", "3"), "not valid YAML"),
        ("a:\n  ros__parameters: {}\nb:\n  ros__parameters: {}\n", "only for a, b"),
        ("just words", "key: value"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"p\.yaml: .*{cause}"):
        read_parameters(write(tmp_path / "p.yaml", content))


@pytest.mark.parametrize("name", ["drone", "ground_robot", "monocular_slam", "planner"])
def test_the_shipped_files_are_read(name):
    assert read_parameters(Path(__file__).parents[2] / f"config/{name}.yaml")
