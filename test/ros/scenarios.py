"""All scenarios. Each takes a Rig; test_processes.py and test_launch.py both run them."""

from test.ros import scenarios_data, scenarios_inputs, scenarios_lifecycle, scenarios_mission

_GROUPS = (scenarios_inputs, scenarios_mission, scenarios_data, scenarios_lifecycle)
SCENARIOS = [scenario for group in _GROUPS for scenario in group.SCENARIOS]
