"""A simulator that really reconstructs: true worlds, a noisy camera and closed-loop missions."""

from view_path_planner.sim.moment import Moment
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scenes import SCENES, load_world
from view_path_planner.sim.scoring import Score, score
from view_path_planner.sim.world import World

__all__ = ["SCENES", "Moment", "Robot", "Score", "World", "load_world", "score"]
