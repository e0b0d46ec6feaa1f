"""Plan from a cloud: once, or again and again as the robot moves and the cloud grows."""

from view_path_planner.mission.kernels import load_kernels
from view_path_planner.mission.once import Outcome, plan_once
from view_path_planner.mission.plan import Plan, State, Status
from view_path_planner.mission.replanner import Replanner

__all__ = ["Outcome", "Plan", "Replanner", "State", "Status", "load_kernels", "plan_once"]
