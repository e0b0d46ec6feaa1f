"""The scenarios on planner_node as a separate process, over real DDS."""

import os
from contextlib import ExitStack

import pytest

from test.ros.probe import PATIENCE
from test.ros.rig import Rig, fault_environment, planner_parameters
from test.ros.scenarios import SCENARIOS
from view_path_planner.mission import load_kernels
from view_path_planner.ros.isolation import node_process


@pytest.fixture(scope="module")
def rig(isolated, tmp_path_factory):
    load_kernels()
    folder = tmp_path_factory.mktemp("planner")
    environment, processes = os.environ | fault_environment(folder), []
    with ExitStack() as stack:

        def start():
            planner = node_process("planner_node", planner_parameters(folder), env=environment)
            processes.append(stack.enter_context(planner))

        def bounce(stop_signal):
            processes[-1].send_signal(stop_signal)
            exit_status = processes[-1].wait(PATIENCE)
            start()
            return exit_status

        start()
        yield stack.enter_context(Rig(folder, bounce))
    assert processes[-1].returncode == 0


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.__name__)
def test_scenario(rig, scenario):
    scenario(rig)
