"""planner.launch.py with a preset, an argument over it and a remapping, under launch_testing."""

import os
import unittest
from unittest import mock

import numpy as np
import pytest

from test.ros.installed import WHY_NOT, including, launch_test
from test.ros.probe import Probe
from test.ros.rig import QUICK, ros_environment
from test.ros.shapes import tower

pytestmark = pytest.mark.skipif(bool(WHY_NOT), reason=str(WHY_NOT))


@launch_test
def generate_test_description():
    environment = ros_environment()
    own = {"params_file": "drone", "budget": 45, "goal": "[6, 0.5, 9]", "pose_topic": "mavros/pose"}
    return including("planner.launch.py", QUICK | own, environment), {"environment": environment}


class TestPresetLaunch(unittest.TestCase):
    def test_the_drone_flies_to_its_goal(self, environment=None):
        with mock.patch.dict(os.environ, environment), Probe() as probe:
            probe.publish("mavros/pose", probe.pose((0, -8, 3)))
            probe.send_cloud(tower(width=4, height=8))
            assert probe.wait_status("following").remaining_budget == 45
            assert np.allclose(probe.wait_path()[-1], (6, 0.5, 9))
