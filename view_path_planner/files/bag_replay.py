"""Feed a bag to the replanner on the bag's own clock, and keep what it planned."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable
from typing import Any

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.bag_layout import BagLayout
from view_path_planner.files.bag_player import BagPlayer, Input
from view_path_planner.files.bags import Bag
from view_path_planner.files.results import plan_fields
from view_path_planner.mission import Plan, Replanner
from view_path_planner.pose import Pose
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics


class Replay:
    """Without a budget in the settings, each plan may go `horizon` metres from where it starts."""

    def __init__(self, bag: Bag, layout: BagLayout, settings: Settings, horizon: float) -> None:
        self._horizon = horizon if settings.budget is None else None
        found = {"map_frame": layout.map_frame, "robot_frame": layout.robot_frame}
        self.planner = Replanner(settings.updated(found))
        self.plans: list[dict[str, float]] = []
        self.last_plan: Plan | None = None
        self._layout, self._player = layout, BagPlayer(bag, layout, settings)
        self._used: Counter[str] = Counter()
        self._busy_until = 0.0

    def run(self, cancel: threading.Event, progress: Callable[[float], None]) -> None:
        time = 0.0
        for time, given in self._player:
            if cancel.is_set():
                return
            progress(time)
            self._feed(given)
            if time >= self._busy_until:
                self._plan(time, cancel)
        self._plan(time, cancel, force=True)

    def lack(self) -> str | None:
        """Why no plan could even be tried, if so."""
        for kind in ("poses", "clouds"):
            if not self._used[kind]:
                return "; ".join([f"none of its {kind} could be used", *self._skipped()])
        return None

    def notes(self) -> list[str]:
        notes = [*self._skipped(), *self.planner.status.notes]
        if self._player.uses_camera_mount:
            notes.append(
                f"the bag has no transform from '{self._layout.cloud_frame}' to the robot, "
                "so the clouds are placed by the robot's pose and camera_mount"
            )
        return notes

    def result(self) -> dict[str, Any]:
        planner, plan = self.planner, self.last_plan
        return {
            "clouds_used": self._used["clouds"],
            "poses_used": self._used["poses"],
            "map_points": len(planner.points),
            "travelled": planner.travelled,
            "replans": planner.replans,
            "state": planner.status.state.value,
            "message": planner.status.message,
            "notes": self.notes(),
            "plans": self.plans,
            **(plan_fields(plan, plan.poses) if plan else {}),
            "settings": planner.settings.to_dict(),
        }

    def _feed(self, given: Input) -> None:
        if isinstance(given, Pose):
            self.planner.set_pose(given)
            self._used["poses"] += 1
        elif isinstance(given, Intrinsics):
            self.planner.set_intrinsics(given)
        elif isinstance(given, OccupancyGrid):
            self.planner.set_grid(given)
        else:
            try:
                self.planner.add_cloud(given)
                self._used["clouds"] += 1
            except InputError as error:
                self._player.skipped[f"{self._layout.cloud_topic}: {error}"] += 1

    def _plan(self, time: float, cancel: threading.Event, force: bool = False) -> None:
        if self._horizon is not None:
            self.planner.set_remaining_budget(self._horizon)
        if not (force or self.planner.needs_replan(time)):
            return
        self.planner.step(time, force=force, cancel=cancel)
        # On a robot, the recording would have gone on while the planner worked.
        self._busy_until = time + self.planner.settings.time_limit
        if (plan := self.planner.plan) is not None and plan is not self.last_plan:
            self.last_plan = plan
            figures = ("length", "cost", "expected_rms_m", "expected_coverage")
            self.plans.append({"time": time} | {name: getattr(plan, name) for name in figures})

    def _skipped(self) -> list[str]:
        reasons = self._player.skipped.most_common(5)
        return [f"skipped {count} on {reason}" for reason, count in reasons]
