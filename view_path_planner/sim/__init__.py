"""A simulator that really reconstructs: true worlds, a noisy camera and closed-loop missions.

What needs numba is imported on first use, since `ros2 launch` loads the worlds without it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from view_path_planner.sim.scenes import SCENES, load_world
from view_path_planner.sim.world import World

if TYPE_CHECKING:
    from view_path_planner.sim.moment import Moment
    from view_path_planner.sim.robot import Robot
    from view_path_planner.sim.scoring import Score, score

__all__ = ["SCENES", "Moment", "Robot", "Score", "World", "load_world", "score"]
_HOMES = {"Moment": "moment", "Robot": "robot", "Score": "scoring", "score": "scoring"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
