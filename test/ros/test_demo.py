import subprocess
import sys

import pytest

from test.ros.probe import PATIENCE
from test.ros.rig import QUICK
from view_path_planner.ros.demo import demo_parameters, run_demo


def test_a_short_mission_ends_by_itself_with_a_summary_and_a_picture(tmp_path, capfd):
    picture = tmp_path / "demo.png"
    options = {"scene": "building", "speed": 1, "picture": str(picture)}
    exit_status = run_demo(demo_parameters("building", QUICK | {"budget": 6}), options)
    lines = dict(
        line.split(": ", 1) for line in capfd.readouterr().out.splitlines() if ": " in line
    )
    assert (exit_status, lines["mission"], lines["collisions"]) == (0, "done", "0")
    assert 3 < float(lines["travelled"].split()[0]) <= 6.25
    assert int(lines["replans"].split(",")[0]) > 1
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "exit_status", "words"),
    [
        (["--budget", "0"], 1, "FAILED: the robot never moved"),
        (["--scene", "nowhere"], 2, "neither a file nor one of building"),
    ],
)
def test_a_failure_is_told_by_the_exit_status(tmp_path, arguments, exit_status, words):
    command = [sys.executable, "-m", "view_path_planner.ros.demo", *arguments]
    command += ["--plot", str(tmp_path / "demo.png")]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=3 * PATIENCE)
    assert ended.returncode == exit_status
    assert words in ended.stdout + ended.stderr
