"""The launch files of the installed package, for launch_testing."""

import importlib.util
import os

import pytest


def _why_not():
    # The package's own launch/ folder imports as `launch`, so that name proves nothing.
    if importlib.util.find_spec("launch_testing") is None:
        return "launch_testing is not installed; test_processes.py runs the same scenarios"
    folders = os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep)
    if not any(os.path.isdir(f"{folder}/share/view_path_planner/launch") for folder in folders):
        return "the package is not built with colcon, or its workspace is not sourced"
    return None


WHY_NOT = _why_not()


def launch_test(describe):
    """Marks `generate_test_description`, which launch_testing must not find if it cannot run."""
    return None if WHY_NOT else pytest.mark.launch_test(describe)


def including(name, arguments, environment=None, first=()):
    from ament_index_python.packages import get_package_share_path
    from launch.actions import IncludeLaunchDescription, SetEnvironmentVariable
    from launch_testing.actions import ReadyToTest

    from launch import LaunchDescription

    path = str(get_package_share_path("view_path_planner") / "launch" / name)
    texts = [(key, str(value)) for key, value in arguments.items()]
    included = IncludeLaunchDescription(path, launch_arguments=texts)
    variables = [SetEnvironmentVariable(*pair) for pair in (environment or {}).items()]
    return LaunchDescription([*variables, *first, included, ReadyToTest()])
