"""What the two launch files share."""

from __future__ import annotations

import atexit
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

import yaml
from ament_index_python.packages import get_package_share_path
from launch.actions import DeclareLaunchArgument
from launch.conditions import evaluate_condition_expression
from launch.launch_context import LaunchContext
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from view_path_planner.config import declarations
from view_path_planner.files.reading import open_text

PACKAGE = "view_path_planner"


def switch(name: str, default: bool, meaning: str) -> DeclareLaunchArgument:
    return DeclareLaunchArgument(name, default_value=str(default).lower(), description=meaning)


def is_on(context: LaunchContext, name: str) -> bool:
    return evaluate_condition_expression(context, [LaunchConfiguration(name)])


def setting_arguments() -> list[DeclareLaunchArgument]:
    """One for each setting. Left empty, it does not override the parameter file."""
    return [
        DeclareLaunchArgument(declared.name, default_value="", description=declared.meaning)
        for declared in declarations()
    ]


def given_settings(context: LaunchContext) -> dict[str, str]:
    given = context.launch_configurations
    return {each.name: given[each.name] for each in declarations() if given[each.name]}


def as_parameters(values: dict[str, Any]) -> dict[str, ParameterValue]:
    """As text, which the nodes convert: ROS itself refuses a list such as [1, 2.5, 0]."""
    return {name: ParameterValue(str(value), value_type=str) for name, value in values.items()}


def rewritten(file: Path, values: dict[str, str]) -> str:
    """The path of a copy of a parameter file, with these values in place of its own.

    ROS lets a later value override an earlier one, but not where text follows a number.
    """

    def replaced(tree: Any) -> Any:
        if not isinstance(tree, dict):
            return tree
        return {
            key: replaced(entry) if isinstance(entry, dict) else values.get(key, entry)
            for key, entry in tree.items()
        }

    with open_text(file) as text:
        content = replaced(yaml.safe_load(text))
    with NamedTemporaryFile("w", encoding="utf-8", suffix=".yaml", delete=False) as copy:
        atexit.register(Path(copy.name).unlink, missing_ok=True)
        yaml.safe_dump(content, copy, sort_keys=False)
    return copy.name


def rviz(fixed_frame: str | None, **options: Any) -> Node:
    arguments = ["-d", str(get_package_share_path(PACKAGE) / "config" / "planner.rviz")]
    arguments += ["-f", fixed_frame] if fixed_frame else []
    return Node(package="rviz2", executable="rviz2", arguments=arguments, **options)
