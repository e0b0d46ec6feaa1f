"""The goal and the budget, which settings give and messages may override."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.pose import checked_position


@dataclass
class Orders:
    """Whichever was said last holds: a message, or a changed setting."""

    goal: np.ndarray | None = None
    travel_limit: float | None = None
    """The total travel at which the budget that was last reported runs out."""
    arrived: bool = False

    def reconsider(self, former: Settings, settings: Settings) -> None:
        if (former.goal, former.return_home) != (settings.goal, settings.return_home):
            self.goal, self.arrived = None, False
        if former.budget != settings.budget:
            self.travel_limit, self.arrived = None, False

    def destination(self, settings: Settings) -> np.ndarray | None:
        if self.goal is None and settings.goal is not None:
            return np.array(settings.goal)
        return self.goal

    def remaining(self, settings: Settings, travelled: float) -> float | None:
        limit = settings.budget if self.travel_limit is None else self.travel_limit
        return None if limit is None else max(limit - travelled, 0.0)

    def report_remaining(self, metres: float, travelled: float) -> None:
        if not math.isfinite(metres) or not 0 <= metres <= 1e6:
            raise InputError(f"the remaining budget must be from 0 to 1000000 m, not {metres}")
        self.travel_limit = travelled + metres

    def record(self) -> dict[str, Any]:
        goal = None if self.goal is None else self.goal.tolist()
        return {"goal": goal, "travel_limit": self.travel_limit, "arrived": self.arrived}

    @classmethod
    def restored(cls, record: dict[str, Any]) -> Orders:
        goal, limit = record["goal"], record["travel_limit"]
        orders = cls(
            None if goal is None else checked_position(goal), None, bool(record["arrived"])
        )
        if limit is not None:
            orders.report_remaining(float(limit), 0.0)
        return orders
