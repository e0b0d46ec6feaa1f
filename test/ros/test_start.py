"""What planner_node does with its parameters and files at the start."""

import subprocess

import numpy as np
import pytest

from test.ros.depth_camera import depth_camera
from test.ros.probe import PATIENCE, Probe
from test.ros.rig import QUICK
from test.ros.shapes import START, clearance, tower
from view_path_planner.ros.isolation import node_process

pytestmark = pytest.mark.usefixtures("isolated")
SMALL = QUICK | {"budget": 20}


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"robot_radius": -1}, "robot_radius must be a number from"),
        ({"map_file": "no such.ply"}, "no such.ply: there is no such file"),
    ],
)
def test_a_bad_parameter_ends_the_node_with_its_cause(parameters, cause):
    with node_process("planner_node", parameters, stderr=subprocess.PIPE, text=True) as planner:
        complaint = planner.communicate(timeout=PATIENCE)[1]
    assert planner.returncode == 2
    assert cause in complaint
    assert "Traceback" not in complaint


def test_a_first_map_a_misspelt_parameter_and_a_damaged_state_file(tmp_path):
    cloud, state = tower(), tmp_path / "state.json"
    np.savetxt(tmp_path / "tower.xyz", cloud)
    state.write_text('{"kind": "view_path_pl')
    files = {"map_file": str(tmp_path / "tower.xyz"), "state_file": str(state)}
    with node_process("planner_node", SMALL | files | {"robot_raduis": 1}), Probe() as probe:
        probe.send_pose(START)
        assert clearance(probe.wait_path(), cloud) >= 0.3
        status = probe.wait_status("following", saying="It is kept as state.json.unused-1")
        assert status.level == 1
        assert "'robot_raduis'; the nearest is 'robot_radius'" in status.message
        probe.wait(state.exists)
    assert (tmp_path / "state.json.unused-1").read_text() == '{"kind": "view_path_pl'


def test_the_shipped_profile_delivers_large_best_effort_clouds():
    with node_process("planner_node", SMALL), depth_camera(5, PATIENCE), Probe() as probe:
        probe.wait_status(such_that=lambda status: status.cloud_points == 640 * 480)
