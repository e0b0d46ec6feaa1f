"""Apart from the node, since `ros2 launch` reads them in a Python that has no numba."""

from view_path_planner.config_rules import NONE, Flag, Number, Omissible, Text
from view_path_planner.ros.parameters import Option
from view_path_planner.sim import SCENES

OPTIONS = {
    "scene": Option(
        "building_with_obstacle", Text(), f"A mesh or cloud file, or one of {', '.join(SCENES)}."
    ),
    "speed": Option(1.5, Number(0.001, 100), "How fast the robot moves, in m/s."),
    "survey": Option(True, Flag(), "Whether the cloud starts as a rough survey of the structure."),
    "obstacle_range": Option(
        3.0,
        Number(0, 1e4),
        "The reach, in m, of a rough all-round sensor whose points join the cloud; 0 for none.",
    ),
    "pose_noise": Option(0.0, Number(0, 10), "The published pose's standard deviation, in m."),
    "end_with_mission": Option(
        False, Flag(), "Print a summary and exit when the mission ends; with status 1 if it failed."
    ),
    "picture": Option(NONE, Omissible(Text(), NONE), "A PNG to draw with that summary."),
}
