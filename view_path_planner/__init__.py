"""Where to go and where to look, within a travel budget, for the best 3D reconstruction.

The names below and those of `view_path_planner.solve` are the public interface. They are imported
on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import Any

_MODULES = {
    "config": ("Settings",),
    "errors": ("InfeasibleError", "InputError", "PlannerError", "SolverError"),
    "files.clouds": ("read_cloud",),
    "files.problems": ("load_problem", "save_problem"),
    "information": ("Information",),
    "mission": ("Outcome", "Plan", "Replanner", "State", "Status", "load_kernels", "plan_once"),
    "pose": ("Pose", "Poses"),
    "problem": ("Problem",),
    "scene.grid": ("OccupancyGrid",),
    "scene.intrinsics": ("Intrinsics",),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
