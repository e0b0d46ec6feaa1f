"""When to plan again."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass, field

import numpy as np

from view_path_planner.mission.decision import Decision, Situation
from view_path_planner.mission.known_map import KnownMap

_RETRY_SECONDS = 1.0
_MAP_CHECK_SECONDS = 0.2
_TRAVEL_SHARE = 0.08
_BUDGET_SHARE = 0.05
_NEWS_SHARE = 0.25


@dataclass(eq=False)
class Attempt:
    """The last round of planning, with which the present is compared."""

    situation: Situation
    decision: Decision | None
    """None if it failed."""
    time: float
    travelled: float
    remaining: float
    obsolete: threading.Event = field(default_factory=threading.Event)
    """Set when its result is no longer wanted."""
    _compared: KnownMap | None = None
    _judged: KnownMap | None = None
    _judged_after: float = 0.0  # metres of travel
    _compared_at: float = -math.inf
    _map_changed: bool = False

    def worth_retrying(self, now: float, known: KnownMap, position: np.ndarray) -> bool:
        """After a round that gave no plan: soon, if anything at all is different."""
        before = self.situation
        moved = math.dist(position, before.pose.position) > before.settings.pose_tolerance
        different = self.decision is None or moved or known is not before.map
        return different and abs(now - self.time) >= _RETRY_SECONDS

    def budget_changed(self, travelled: float, remaining: float) -> bool:
        """Other than by travel."""
        surprise = remaining - max(self.remaining - (travelled - self.travelled), 0.0)
        tolerance = self.situation.settings.pose_tolerance
        return abs(surprise) > max(_BUDGET_SHARE * self.remaining, 2 * tolerance)

    def far_behind(self, progress: float) -> bool:
        """Whether the robot has come so far along this round's plan that another is due."""
        if self.decision is None or self.decision.scene is None or self.decision.plan is None:
            return False
        stride = _TRAVEL_SHARE * (self.travelled + self.decision.plan.length)
        return progress >= max(stride, self.decision.scene.graph.roadmap.spacing)

    def map_changed(self, now: float, known: KnownMap, travelled: float) -> bool:
        if self._map_changed or known is self.situation.map or known is self._compared:
            return self._map_changed
        if abs(now - self._compared_at) >= _MAP_CHECK_SECONDS:
            scene = self.decision and self.decision.scene
            resolution = 3 * known.voxel
            if scene:
                resolution = max(
                    resolution, scene.surface.patch_size, 2 * scene.surface.point_spacing
                )
            self._compared, self._compared_at = known, now
            # The change is an estimate from a sample. If a robot at rest asked again and again
            # about the same world, it would sooner or later pass the threshold by chance.
            same_place = self._judged if travelled == self._judged_after else None
            if same_place is None or known.change_since(same_place, resolution) > _NEWS_SHARE:
                self._judged, self._judged_after = known, travelled
                self._map_changed = known.change_since(self.situation.map, resolution) > 1
        return self._map_changed
