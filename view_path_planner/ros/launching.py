"""What the two launch files share."""

from __future__ import annotations

from typing import Any

from ament_index_python.packages import get_package_share_path
from launch.actions import DeclareLaunchArgument
from launch.conditions import evaluate_condition_expression
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import LaunchContext
from view_path_planner.config import declarations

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


def rviz(fixed_frame: str | None, **options: Any) -> Node:
    arguments = ["-d", str(get_package_share_path(PACKAGE) / "config" / "planner.rviz")]
    arguments += ["-f", fixed_frame] if fixed_frame else []
    return Node(package="rviz2", executable="rviz2", arguments=arguments, **options)
