"""What the planner answers: a plan, and a status in words."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from view_path_planner.pose import Poses


@dataclass(frozen=True, eq=False)
class Plan:
    """A safe path and what is expected of it.

    `nodes`, `cost`, `lower_bound`, `gap` and `optimal` speak of the best path found on the view
    graph, and of no path off that graph. `poses` may leave the graph, to do better still.
    """

    poses: Poses
    """From the robot to the end; x forward, z up."""
    nodes: list[int]
    cost: float
    """In m²: the surface's mean variance for `trace`, the worst one for `max_eigenvalue`."""
    lower_bound: float | None
    gap: float | None
    optimal: bool
    seconds: float
    expected_rms_m: float
    """The RMS error, at the end, of the surface that is then measured."""
    expected_coverage: float
    """The share of the known surface that is measured at the end."""
    landmarks: np.ndarray
    """(P, 3)"""
    covariances: np.ndarray
    """(P, 3, 3): the landmarks' at the end, in m²."""
    flow_edges: np.ndarray
    """(F, 2, 3): both ends of each edge that carries flow in the relaxation."""
    flows: np.ndarray
    """(F,), from 0 to 1."""
    view_count: int
    """The nodes of the graph."""
    set_aside: int
    """How many sampled surface points no reachable view can measure."""

    @property
    def length(self) -> float:
        return self.poses.length


class State(str, Enum):
    """What the planner is doing or waiting for."""

    NO_BUDGET = "no_budget"
    NO_CLOUD = "no_cloud"
    NO_POSE = "no_pose"
    PLANNING = "planning"
    FOLLOWING = "following"
    PATH_BLOCKED = "path_blocked"
    GOAL_BLOCKED = "goal_blocked"
    OVER_BUDGET = "over_budget"
    NOTHING_VISIBLE = "nothing_visible"
    TRAPPED = "trapped"
    FAILED = "failed"
    DONE = "done"


@dataclass(frozen=True)
class Status:
    state: State
    message: str
    """In words, with what to change."""
    notes: tuple[str, ...] = ()
    """What else the user should know, such as a coarsened map or a relocalisation."""
