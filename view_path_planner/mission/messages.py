"""Every status of the planner, in words that say what to change."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.mission.plan import State, Status
from view_path_planner.scene.build import Scene

NO_BUDGET = Status(
    State.NO_BUDGET, "No budget: set budget to the metres that the robot may travel."
)
NO_CLOUD = Status(State.NO_CLOUD, "No cloud yet: waiting for points of the structure.")
NO_POSE = Status(State.NO_POSE, "No pose yet: waiting for the robot's pose.")
PLANNING = Status(State.PLANNING, "Planning.")
FOLLOWING = Status(State.FOLLOWING, "Following the plan.")
TO_GOAL = Status(State.FOLLOWING, "Taking the shortest way to the goal: no detour is worth it.")
PATH_BLOCKED = Status(State.PATH_BLOCKED, "The path is blocked and was withdrawn; planning anew.")
TRAPPED = Status(
    State.TRAPPED,
    "The robot is within robot_radius of obstacles, and no move leads out. Check robot_radius and "
    "floor_height, and remove the robot's own body from the cloud.",
)
NO_ROOM = Status(
    State.TRAPPED,
    "No view can be reached from here. Check robot_radius, safety_margin, floor_height and the "
    "geofence, or raise max_views for a finer graph.",
)
NO_STRUCTURE = Status(
    State.NOTHING_VISIBLE,
    "Nothing visible: the cloud has no points above the floor in the region of interest. Check "
    "region_of_interest and floor_height; to reconstruct the ground itself, set motion to flying.",
)
OUT_OF_SIGHT = Status(
    State.NOTHING_VISIBLE,
    "Nothing visible: no view within the budget can measure the structure. Check the cloud's frame "
    "and units, budget, max_range, camera_mount and pitch_range_deg.",
)
BUDGET_SPENT = Status(State.DONE, "Done: the budget is spent. Raise budget to go on.")
NOTHING_TO_GAIN = Status(State.DONE, "Done: no further path lowers the error by min_gain.")
ARRIVED = Status(State.DONE, "Done: the robot is at its goal.")


def goal_blocked(goal: np.ndarray) -> Status:
    return Status(
        State.GOAL_BLOCKED,
        f"Goal blocked: {_place(goal)} is within robot_radius of an obstacle, or on closed "
        "ground. Move the goal.",
    )


def no_way_to(goal: np.ndarray) -> Status:
    return Status(
        State.GOAL_BLOCKED,
        f"Goal blocked: no safe way to {_place(goal)} is known. Move the goal, or check "
        "robot_radius, unknown_space and the geofence.",
    )


def over_budget(required: float, remaining: float) -> Status:
    return Status(
        State.OVER_BUDGET,
        f"The goal is beyond the budget: the shortest way needs a budget of "
        f"{math.ceil(100 * required) / 100:.2f} m, and {max(remaining, 0):.2f} m is left.",
    )


def failed(error: Exception) -> Status:
    return Status(State.FAILED, f"Planning failed and will be tried again: {error!r}")


def relocalised(distance: float) -> str:
    return f"The pose jumped by {distance:.1f} m: a relocalisation, not counted as travel."


def notes(scene: Scene, voxel: float, settings: Settings) -> tuple[str, ...]:
    said, spacing = [], scene.graph.roadmap.spacing
    if voxel > settings.voxel_size:
        said.append(
            f"The map was coarsened to voxels of {voxel:g} m, to stay within "
            f"max_voxels ({settings.max_voxels:,})."
        )
    if settings.view_spacing is not None and spacing > settings.view_spacing:
        said.append(
            f"The views were coarsened to {spacing:.2f} m apart, to stay within "
            f"max_views ({settings.max_views:,})."
        )
    return tuple(said)


def _place(position: np.ndarray) -> str:
    return "({:.2f}, {:.2f}, {:.2f})".format(*position)
