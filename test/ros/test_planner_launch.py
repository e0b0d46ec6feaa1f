"""The scenarios on planner.launch.py, under launch_testing."""

import os
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import pytest

from test.ros.installed import WHY_NOT, including, launch_test
from test.ros.rig import Rig, fault_environment, planner_parameters, ros_environment
from test.ros.scenarios import SCENARIOS

pytestmark = pytest.mark.skipif(bool(WHY_NOT), reason=str(WHY_NOT))


@launch_test
def generate_test_description():
    from launch.actions import RegisterEventHandler
    from launch.event_handlers import OnProcessExit, OnProcessStart

    folder, environment = tempfile.TemporaryDirectory(), ros_environment()
    variables = environment | fault_environment(Path(folder.name))
    starts, exits = [], []
    first = [
        RegisterEventHandler(OnProcessStart(on_start=lambda event, _: starts.append(event))),
        RegisterEventHandler(OnProcessExit(on_exit=lambda event, _: exits.append(event))),
    ]
    arguments = planner_parameters(Path(folder.name)) | {"respawn": True}
    context = {"folder": folder, "environment": environment, "starts": starts, "exits": exits}
    return including("planner.launch.py", arguments, variables, first), context


class TestPlannerLaunch(unittest.TestCase):
    def test_scenarios(self, folder=None, environment=None, starts=None, exits=None):
        def bounce(stop_signal):
            count = len(starts)
            os.kill(starts[-1].pid, stop_signal)
            rig.wait(lambda: len(starts) > count)
            return exits[-1].returncode

        with mock.patch.dict(os.environ, environment), Rig(Path(folder.name), bounce) as rig:
            for scenario in SCENARIOS:
                with self.subTest(scenario.__name__):
                    try:
                        scenario(rig)
                    except pytest.skip.Exception as reason:
                        self.skipTest(str(reason))
