"""With this folder on PYTHONPATH, a planner's solver fails while the file $SOLVER_FAULT exists."""

import os
import sys

if "SOLVER_FAULT" in os.environ and any(word.endswith("planner_node") for word in sys.orig_argv):
    import importlib

    from view_path_planner.errors import SolverError

    package = importlib.import_module("view_path_planner.solve")
    real_solve = package.solve

    def solve(*arguments, **options):
        if os.path.exists(os.environ["SOLVER_FAULT"]):
            raise SolverError("injected fault")
        return real_solve(*arguments, **options)

    package.solve = solve
