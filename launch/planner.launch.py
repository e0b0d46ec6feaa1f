"""The planner for a robot. Every setting is an argument, as in `budget:=30 robot_radius:=0.4`."""

from __future__ import annotations

from pathlib import Path

from ament_index_python.packages import get_package_share_path
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node

from launch import Action, LaunchContext, LaunchDescription
from view_path_planner.ros import topics
from view_path_planner.ros.launching import (
    PACKAGE,
    as_parameters,
    given_settings,
    is_on,
    rewritten,
    rviz,
    setting_arguments,
    switch,
)


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "params_file",
                default_value="",
                description="A parameter file, or a preset: ground_robot, drone or monocular_slam. "
                "Settings that are given as arguments override it.",
            ),
            DeclareLaunchArgument("namespace", default_value="", description="Of the nodes."),
            switch("use_sim_time", False, "Stamp messages by /clock."),
            switch("rviz", False, "Start RViz."),
            switch("nav2", False, "Start nav2_follower, which drives the robot."),
            switch("respawn", False, "Start the planner again if it exits; see state_file."),
            *(
                DeclareLaunchArgument(
                    f"{topic.name}_topic", default_value=topic.name, description=topic.meaning
                )
                for topic in topics.SENSORS
            ),
            *setting_arguments(),
            OpaqueFunction(function=_nodes),
        ]
    )


def _nodes(context: LaunchContext) -> list[Action]:
    given, settings = context.launch_configurations, given_settings(context)
    clock = [{"use_sim_time": True}] if is_on(context, "use_sim_time") else []
    name = given["params_file"]
    files = [rewritten(_parameter_file(name), settings)] if name else []
    shared = {
        "namespace": given["namespace"] or None,
        "remappings": [(topic.name, given[f"{topic.name}_topic"]) for topic in topics.SENSORS],
    }
    nodes = [
        Node(
            package=PACKAGE,
            executable="planner_node",
            parameters=[*files, as_parameters(settings), *clock],
            respawn=is_on(context, "respawn"),
            output="screen",
            **shared,
        )
    ]
    if is_on(context, "nav2"):
        nodes.append(
            Node(
                package=PACKAGE,
                executable="nav2_follower",
                parameters=[*files, *clock],
                output="screen",
                **shared,
            )
        )
    if is_on(context, "rviz"):
        nodes.append(rviz(settings.get("map_frame"), parameters=clock, **shared))
    return nodes


def _parameter_file(name: str) -> Path:
    """launch_ros would only warn of a missing file, and start the robot on the defaults."""
    for path in (Path(name).expanduser(), get_package_share_path(PACKAGE) / f"config/{name}.yaml"):
        if path.is_file():
            return path
    raise FileNotFoundError(f"params_file {name!r} is neither a file nor a preset")
