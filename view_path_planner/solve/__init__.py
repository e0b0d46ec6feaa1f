"""Find a good path for a `Problem`, and prove how much better any other could be."""

from view_path_planner.solve.acyclic import make_acyclic
from view_path_planner.solve.bounding import bound
from view_path_planner.solve.results import Bound, Solution
from view_path_planner.solve.solving import load_kernels, solve

__all__ = ["Bound", "Solution", "bound", "load_kernels", "make_acyclic", "solve"]
