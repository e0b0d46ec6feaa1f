"""The recent poses of one frame, for looking up where it was at a cloud's stamp."""

from __future__ import annotations

import bisect

from scipy.spatial.transform import Rotation

from view_path_planner.pose import Pose

_CAPACITY = 10_000
_JUMP_BACK_SECONDS = 1.0
_SLACK_SECONDS = 0.2


class PoseBuffer:
    """Stamped poses, interpolated in time. Not thread-safe."""

    def __init__(self) -> None:
        self._stamps: list[float] = []
        self._poses: list[Pose] = []

    def add(self, stamp: float, pose: Pose) -> None:
        """A little out of order is fine; a jump back in time, as when a bag loops, starts anew."""
        if self._stamps and stamp < self._stamps[-1] - _JUMP_BACK_SECONDS:
            self.clear()
        index = bisect.bisect_right(self._stamps, stamp)
        self._stamps.insert(index, stamp)
        self._poses.insert(index, pose)
        if len(self._stamps) > _CAPACITY:
            del self._stamps[: _CAPACITY // 4], self._poses[: _CAPACITY // 4]

    def reaches(self, stamp: float) -> bool:
        """Whether a pose at or after `stamp` has come, so that waiting would not change `at`."""
        return bool(self._stamps) and (self._stamps[-1] >= stamp or self._stamps[-1] == 0)

    def at(self, stamp: float) -> Pose | None:
        """The pose at `stamp`, or None if that is before the oldest pose.

        A zero stamp asks for the newest. So does a later one, since AMCL is silent at rest.
        """
        if not self._stamps or 0 < stamp < self._stamps[0] - _SLACK_SECONDS:
            return None
        if stamp == 0 or stamp >= self._stamps[-1]:
            return self._poses[-1]
        later = bisect.bisect_right(self._stamps, stamp)
        if later == 0:
            return self._poses[0]
        start, end = self._stamps[later - 1 : later + 1]
        return _between(self._poses[later - 1], self._poses[later], (stamp - start) / (end - start))

    def clear(self) -> None:
        self._stamps.clear()
        self._poses.clear()


def _between(first: Pose, second: Pose, share: float) -> Pose:
    turn = Rotation.from_matrix(first.rotation.T @ second.rotation).as_rotvec()
    return Pose(
        first.position + share * (second.position - first.position),
        first.rotation @ Rotation.from_rotvec(share * turn).as_matrix(),
    )
