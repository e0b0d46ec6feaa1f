"""The planner, the simulated camera and RViz. Without RViz, it ends when the mission does."""

from __future__ import annotations

from launch.actions import (
    DeclareLaunchArgument,
    LogInfo,
    OpaqueFunction,
    SetEnvironmentVariable,
    Shutdown,
)
from launch_ros.actions import Node

from launch import Action, LaunchContext, LaunchDescription
from view_path_planner.ros.demo import demo_parameters
from view_path_planner.ros.isolation import isolated_environment
from view_path_planner.ros.launching import (
    PACKAGE,
    as_parameters,
    given_settings,
    is_on,
    rviz,
    setting_arguments,
    switch,
)
from view_path_planner.ros.simulated_camera_options import OPTIONS

_CAMERA_ARGUMENTS = [name for name in OPTIONS if name != "end_with_mission"]


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            switch("rviz", True, "Start RViz, and run until it is closed."),
            DeclareLaunchArgument(
                "domain_id",
                default_value="77",
                description="The demo's own ROS domain, away from any real robot.",
            ),
            *(
                DeclareLaunchArgument(
                    name,
                    default_value=str(OPTIONS[name].default),
                    description=OPTIONS[name].meaning,
                )
                for name in _CAMERA_ARGUMENTS
            ),
            *setting_arguments(),
            OpaqueFunction(function=_nodes),
        ]
    )


def _nodes(context: LaunchContext) -> list[Action]:
    given, with_rviz = context.launch_configurations, is_on(context, "rviz")
    settings = demo_parameters(given["scene"], given_settings(context))
    options = {name: given[name] for name in _CAMERA_ARGUMENTS} | {
        "end_with_mission": not with_rviz
    }
    environment = isolated_environment(int(given["domain_id"]))
    parameters = {"planner_node": settings, "simulated_camera_node": settings | options}
    return [
        LogInfo(msg=f"Running on this computer alone, with ROS_DOMAIN_ID={given['domain_id']}."),
        *(SetEnvironmentVariable(name, value) for name, value in environment.items()),
        *(
            Node(
                package=PACKAGE,
                executable=executable,
                parameters=[as_parameters(values)],
                output="screen",
                on_exit=Shutdown(),
            )
            for executable, values in parameters.items()
        ),
        *([rviz(settings["map_frame"], on_exit=Shutdown())] if with_rviz else []),
    ]
