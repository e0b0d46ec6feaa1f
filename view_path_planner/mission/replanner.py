"""The online planner: takes clouds and poses as they come, and keeps a safe, good plan."""

from __future__ import annotations

import logging
import threading
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.mission.decision import decide
from view_path_planner.mission.mapping import Mapper
from view_path_planner.mission.orders import Orders
from view_path_planner.mission.pilot import Pilot
from view_path_planner.mission.plan import Plan, Status
from view_path_planner.mission.strategy import Progress, Strategy, optimise
from view_path_planner.mission.track import Track
from view_path_planner.pose import Pose, Poses, checked_position
from view_path_planner.scene.grid import OccupancyGrid
from view_path_planner.scene.intrinsics import Intrinsics

_log = logging.getLogger(__name__)


class Replanner:
    """Give it inputs from any thread, and call `step` from one.

    All coordinates are in the map frame. An input that blocks the plan withdraws it at once, even
    while `step` is solving. Bad input raises InputError and changes nothing.
    """

    def __init__(self, settings: Settings, *, strategy: Strategy = optimise) -> None:
        """`strategy` is for the simulator's rivals, and is not part of the stable interface."""
        self._strategy = strategy
        self._mapper = Mapper(settings)
        self._pilot = Pilot(settings, self._mapper.known)
        # Two locks, so that a huge cloud holds up neither poses nor the status.
        self._mapping, self._lock = threading.Lock(), threading.Lock()

    def configure(self, settings: Settings) -> None:
        with self._mapping:
            if settings != self.settings:
                self._mapper.configure(settings)
                with self._lock:
                    self._pilot.configure(settings, self._mapper.known)

    def add_cloud(self, points: ArrayLike) -> None:
        """Points (n, 3): the whole map or a part of it, as `cloud_mode` says."""
        with self._mapping:
            added = self._mapper.add_cloud(points)
            with self._lock:
                self._pilot.see(self._mapper.known, added)

    def set_grid(self, grid: OccupancyGrid | None) -> None:
        with self._mapping:
            self._mapper.set_grid(grid)
            known = self._mapper.known
            with self._lock:
                self._pilot.see(known, replace(known, points=known.points[:0]))

    def set_pose(self, pose: Pose) -> None:
        with self._lock:
            self._pilot.move(pose)

    def set_intrinsics(self, intrinsics: Intrinsics) -> None:
        with self._lock:
            self._pilot.calibrate(intrinsics)

    def set_goal(self, position: ArrayLike | None) -> None:
        """Overrides the `goal` setting until that changes, or until None is given."""
        goal = None if position is None else checked_position(position)
        with self._lock:
            self._pilot.head_for(goal)

    def set_remaining_budget(self, metres: float) -> None:
        """Replaces what is left of the `budget` setting, until that changes."""
        with self._lock:
            self._pilot.orders.report_remaining(metres, self._pilot.track.travelled)
            self._pilot.keep_budget()

    def add_past_views(self, views: Poses) -> None:
        """The camera poses of pictures that exist already."""
        with self._lock:
            self._pilot.track.views += views
            self._pilot.outdate()

    def reset(self) -> None:
        """Begin a new mission: forget the cloud, the pose, the history, the goal and the plan."""
        with self._mapping, self._lock:
            self._pilot.outdate()
            self._mapper = Mapper(self.settings)
            self._pilot = Pilot(self.settings, self._mapper.known)

    def needs_replan(self, now: float) -> bool:
        """Whether `step` would plan. `now` is in seconds, on any steady clock."""
        with self._lock:
            return self._pilot.needs_replan(now)

    def step(
        self,
        now: float,
        force: bool = False,
        cancel: threading.Event | None = None,
        progress: Progress | None = None,
    ) -> Status:
        """Plan again if enough has changed, or if forced. That takes about `time_limit`."""
        with self._lock:
            pilot = self._pilot
            due = pilot.waiting_for() is None and (force or pilot.needs_replan(now))
            attempt = pilot.begin(now) if due else None
        if attempt is not None:
            failure, stop = None, _AnyEvent(attempt.obsolete, cancel)
            try:
                attempt.decision = decide(attempt.situation, self._strategy, stop, progress)
            except Exception as error:  # Whatever went wrong, the robot must hear of it.
                _log.exception("planning failed")
                failure = error
            with self._lock:
                pilot.conclude(attempt, failure)
        return self.status

    @property
    def settings(self) -> Settings:
        return self._pilot.settings

    @property
    def status(self) -> Status:
        with self._lock:
            return self._pilot.status()

    @property
    def plan(self) -> Plan | None:
        """None when the robot should stand still."""
        course = self._pilot.course
        return None if course is None else course.plan

    @property
    def path(self) -> Poses:
        """What is left of the plan, from the robot's pose; empty without a plan."""
        with self._lock:
            course, pose = self._pilot.course, self._pilot.track.pose
            return course.path_from(pose) if course and pose else Poses.of([])

    def next_leg(self) -> Poses:
        """The first stretch of `path` that does not come near itself, with poses 5 cm apart."""
        with self._lock:
            course, pose = self._pilot.course, self._pilot.track.pose
            return course.next_leg(pose) if course and pose else Poses.of([])

    @property
    def remaining_budget(self) -> float | None:
        return self._pilot.remaining

    @property
    def travelled(self) -> float:
        return self._pilot.track.travelled

    @property
    def driven(self) -> Poses:
        with self._lock:
            return self._pilot.track.driven()

    @property
    def points(self) -> np.ndarray:
        """The map, as one point per voxel."""
        return self._pilot.map.points

    @property
    def replans(self) -> int:
        """The rounds of planning so far, those that kept the path included."""
        return self._pilot.rounds

    def expected_errors(self, points: ArrayLike, planned: bool = True) -> np.ndarray:
        """The error in metres to expect of surface points (n, 3); inf where not measured.

        It counts the pictures so far and, if `planned`, those of the rest of the plan.
        """
        places = np.asarray(points, dtype=float).reshape(-1, 3)
        with self._lock:
            scene, past, course = self._pilot.scene, self._pilot.track.past(), self._pilot.course
            rest = course.rest() if planned and course else None
        if scene is None:
            return np.full(len(places), np.inf)
        accuracy = scene.accuracy
        pictures = past.pictures(accuracy.picture_spacing, accuracy.mount)
        return accuracy.errors_at(places, *pictures, *([accuracy.ahead(rest)] if rest else []))

    def record(self) -> dict[str, Any]:
        """The history, travel, home, goal and budget, as plain JSON values for `restore`."""
        with self._lock:
            return self._pilot.track.record() | self._pilot.orders.record()

    def restore(self, record: dict[str, Any]) -> None:
        try:
            track, orders = Track.restored(record), Orders.restored(record)
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            reason = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(f"the mission's record is damaged: {reason}") from None
        with self._lock:
            self._pilot.resume(track, orders)


class _AnyEvent(threading.Event):
    """Reads as set when one of several events is."""

    def __init__(self, *events: threading.Event | None) -> None:
        super().__init__()
        self._events = [event for event in events if event is not None]

    def is_set(self) -> bool:
        return any(event.is_set() for event in self._events)
