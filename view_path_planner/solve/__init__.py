"""Find a good path for a `Problem`, and prove how much better any other could be."""

from view_path_planner.solve.results import Bound, Solution

__all__ = ["Bound", "Solution"]
