"""demo.launch.py, under launch_testing."""

import unittest

import pytest

from test.ros.installed import WHY_NOT, including, launch_test
from test.ros.probe import PATIENCE
from test.ros.rig import QUICK, ros_environment

pytestmark = pytest.mark.skipif(bool(WHY_NOT), reason=str(WHY_NOT))


@launch_test
def generate_test_description():
    own = {"rviz": False, "budget": 8, "domain_id": ros_environment()["ROS_DOMAIN_ID"]}
    return including("demo.launch.py", QUICK | own)


class TestDemoLaunch(unittest.TestCase):
    def test_the_mission_ends(self, proc_output=None):
        proc_output.assertWaitFor("mission: done", timeout=3 * PATIENCE, stream="stdout")
