"""The online rules: what the robot is told between two rounds of planning, and when to replan."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.mission import messages
from view_path_planner.mission.course import Course
from view_path_planner.mission.decision import Decision, Situation
from view_path_planner.mission.known_map import KnownMap
from view_path_planner.mission.orders import Orders
from view_path_planner.mission.plan import State, Status
from view_path_planner.mission.track import Track
from view_path_planner.mission.triggers import Attempt
from view_path_planner.pose import Pose
from view_path_planner.scene.build import Scene
from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.intrinsics import Intrinsics

_RESERVE = 0.01
_MISSED_SHARE = 0.012
"""Between two poses the robot goes a little farther than the track can tell."""
_JUMP_NOTE_TRAVEL = 5.0
"""A relocalisation is mentioned until the robot has gone this much farther."""


class Pilot:
    """The mission's state. Not thread-safe, and quick in all that it does."""

    def __init__(self, settings: Settings, known: KnownMap) -> None:
        self.settings, self.map = settings, known
        self.track, self.orders = Track(), Orders()
        self.course: Course | None = None
        self.scene: Scene | None = None
        self.rounds = 0
        self._lens: Intrinsics | None = None
        self._free: FreeSpace | None = None
        self._status = messages.PLANNING
        self._last: Attempt | None = None
        self._running: Attempt | None = None
        self._outdated = True
        self._jump = (0.0, -math.inf)  # its length, and the travel when it happened

    @property
    def remaining(self) -> float | None:
        return self.orders.remaining(self.settings, self.track.travelled)

    @property
    def _has_end(self) -> bool:
        return self.settings.return_home or self.orders.destination(self.settings) is not None

    @property
    def _uncounted(self) -> float:
        """Travel that may have happened and is not charged. Before setting off there is none."""
        travelled = self.track.travelled
        return self.track.uncounted + _MISSED_SHARE * travelled if travelled else 0.0

    def waiting_for(self) -> Status | None:
        if len(self.map.points) == 0:
            return messages.NO_CLOUD
        if self.track.pose is None:
            return messages.NO_POSE
        if self.remaining is None:
            return messages.NO_BUDGET
        return messages.ARRIVED if self.orders.arrived else None

    def status(self) -> Status:
        status, (jump, travelled) = self.waiting_for() or self._status, self._jump
        if self.track.travelled - travelled < _JUMP_NOTE_TRAVEL:
            return replace(status, notes=(*status.notes, messages.relocalised(jump)))
        return status

    def outdate(self) -> None:
        """Plan again, and do not adopt a plan that is being made for how things were."""
        self._outdated = True
        self._abandon_round()
        if self.course is None:
            self._status = messages.PLANNING

    def configure(self, settings: Settings, known: KnownMap) -> None:
        self.orders.reconsider(self.settings, settings)
        self.settings = settings
        self.outdate()
        if self.remaining is None:
            self.course = None
        self.keep_budget()
        self.see(known, known)

    def calibrate(self, lens: Intrinsics) -> None:
        self._outdated |= lens != self._lens
        self._lens = lens

    def head_for(self, goal: np.ndarray | None) -> None:
        if self.orders.arrived or not np.array_equal(goal, self.orders.goal):  # type: ignore[arg-type]
            self.orders.goal, self.orders.arrived = goal, False
            self.outdate()

    def resume(self, track: Track, orders: Orders) -> None:
        self.track, self.orders, self.course = track, orders, None
        self.outdate()

    def see(self, known: KnownMap, added: KnownMap) -> None:
        """Take the newest map, and check the plan against the part of it that is new."""
        self.map = known
        if self.course and self._free:
            free = added.free_space(self._free.levels, self.settings)
            if not free.is_safe(self.course.rest().positions):
                self._withdraw(messages.PATH_BLOCKED)

    def move(self, pose: Pose) -> None:
        progress = 0.0
        if self.course and self._free:
            progress = self.course.advance(self._on_level(pose, self._free).position)
        if jump := self.track.update(pose, self.settings, progress):
            self._jump = jump, self.track.travelled
            self._abandon_round()
            self._withdraw(messages.PLANNING)
        elif self.course and self._free:
            self.keep_budget()
            if self.course.finished:
                self.orders.arrived = self._has_end and not self._outdated
                self._abandon_round()
                self._withdraw(messages.PLANNING)
            elif self.course.strayed and not self._can_join(self.course, self._free):
                self._withdraw(messages.PATH_BLOCKED)

    def keep_budget(self) -> None:
        """A free end comes sooner if need be, without waiting for a round of planning."""
        if self.course and not self._has_end and (remaining := self.remaining) is not None:
            self.course.end_within(remaining - self._uncounted)

    def needs_replan(self, now: float) -> bool:
        last, pose, remaining = self._last, self.track.pose, self.remaining
        if self.waiting_for() or pose is None or remaining is None:
            return False
        if self._outdated or last is None or last.budget_changed(self.track.travelled, remaining):
            return True
        if self._status.state is State.DONE:
            return last.map_changed(now, self.map, self.track.travelled)
        if self.course is None or last.decision is None:
            return last.worth_retrying(now, self.map, pose.position)
        shortfall = self.course.left - (remaining - self._uncounted)
        overspending = shortfall > self.settings.pose_tolerance / 2
        return (
            self.course.strayed
            or (overspending and self._status.state is not State.OVER_BUDGET)
            or last.far_behind(self.course.progress)
            or last.map_changed(now, self.map, self.track.travelled)
        )

    def begin(self, now: float) -> Attempt:
        """Freeze what the next round is planned from."""
        track, course, remaining = self.track, self.course, self.remaining
        assert track.pose is not None and track.home is not None and remaining is not None
        pose = self._on_level(track.pose, self._free) if self._free else track.pose
        on_course = course is not None and not course.strayed
        situation = Situation(
            settings=self.settings,
            lens=self._lens or Intrinsics.from_settings(self.settings),
            map=self.map,
            past=replace(track.past(), surveyed=self.scene.surveyed if self.scene else 0.0),
            pose=pose,
            home=track.home,
            goal=self.orders.destination(self.settings),
            budget=max(remaining - self._uncounted, 0.0),
            reserve=_RESERVE,
            current=course.rest() if course and on_course else None,
            graph_path=course.rest_on(self.scene.graph) if course and self.scene else None,
            committed=min(self._speed(now) * self.settings.time_limit, remaining),
        )
        self._outdated = False
        self._running = Attempt(situation, None, now, track.travelled, remaining)
        return self._running

    def conclude(self, attempt: Attempt, failure: Exception | None) -> None:
        if attempt is not self._running:
            return
        self._last, self._running = attempt, None
        if attempt.decision is not None:
            self.rounds += 1
            self._adopt(attempt.decision, attempt)
        elif failure is not None:
            self._status = messages.failed(failure)

    def _adopt(self, decision: Decision, attempt: Attempt) -> None:
        self._status, self._free, self.course = decision.status, decision.free, None
        self.scene = decision.scene or self.scene
        if decision.plan is None or self.track.pose is None:
            return
        if self.map is not attempt.situation.map:
            self._free = self.map.free_space(decision.free.levels, self.settings)
        course = Course(decision.plan, self.settings.pose_tolerance)
        position = self._on_level(self.track.pose, self._free).position
        course.advance(position, self.track.travelled - attempt.travelled)
        joinable = not course.strayed or self._can_join(course, self._free)
        if joinable and self._free.is_safe(course.rest().positions):
            self.course, self._outdated = course, self._outdated and self._lens_changed(attempt)
            self.keep_budget()
        else:
            self._withdraw(messages.PATH_BLOCKED)

    def _lens_changed(self, attempt: Attempt) -> bool:
        return self._lens is not None and self._lens != attempt.situation.lens

    def _abandon_round(self) -> None:
        if self._running is not None:
            self._running.obsolete.set()
        self._running = None

    def _withdraw(self, status: Status) -> None:
        self.course, self._status, self._outdated = None, status, True

    def _can_join(self, course: Course, free: FreeSpace) -> bool:
        assert self.track.pose is not None
        return free.is_safe(course.path_from(self.track.pose).positions[:2])

    def _on_level(self, pose: Pose, free: FreeSpace) -> Pose:
        """A planar robot's height wobbles; plans keep one height until it has really changed."""
        rise = pose.position[2] - free.levels.lowest
        if self.settings.motion != "planar" or abs(rise) > self.settings.pose_tolerance:
            return pose
        return Pose(np.append(pose.position[:2], free.levels.lowest), pose.rotation)

    def _speed(self, now: float) -> float:
        if self._last is None or now <= self._last.time or self.settings.iterations is not None:
            return 0.0
        return max(self.track.travelled - self._last.travelled, 0.0) / (now - self._last.time)
