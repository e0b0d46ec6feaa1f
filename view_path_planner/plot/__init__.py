"""Pictures of plans and solutions. No screen is needed, and Matplotlib's state is left alone."""

from view_path_planner.plot.canvas import new_figure, save_figure
from view_path_planner.plot.colours import ErrorScale
from view_path_planner.plot.error_scene import ErrorScene
from view_path_planner.plot.pictures import draw_plan, draw_solution, draw_sweep

__all__ = [
    "ErrorScale",
    "ErrorScene",
    "draw_plan",
    "draw_solution",
    "draw_sweep",
    "new_figure",
    "save_figure",
]
