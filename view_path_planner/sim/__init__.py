"""A simulator that really reconstructs: true worlds, a noisy camera and closed-loop missions.

Only the worlds are exported, since `ros2 launch` loads them in a Python that has no numba.
"""

from view_path_planner.sim.scenes import SCENES, load_world
from view_path_planner.sim.world import World

__all__ = ["SCENES", "World", "load_world"]
