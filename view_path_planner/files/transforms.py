"""The tree of frames in a bag's TF messages."""

from __future__ import annotations

from view_path_planner.files.messages import IDENTITY
from view_path_planner.files.pose_buffer import PoseBuffer
from view_path_planner.pose import Pose


class TransformTree:
    """Each frame's recent poses in its parent."""

    def __init__(self) -> None:
        self._parents: dict[str, str] = {}
        self._poses: dict[str, PoseBuffer] = {}
        self._moving: set[str] = set()

    def add(self, parent: str, child: str, stamp: float, pose: Pose) -> None:
        """A static transform has the stamp 0, and so holds at all times."""
        if child in self._ancestry(parent):
            return
        if self._parents.get(child) != parent:
            self._parents[child], self._poses[child] = parent, PoseBuffer()
        self._poses[child].add(stamp, pose)
        if stamp:
            self._moving.add(child)

    def moving_link(self, frame: str) -> str | None:
        """The frame, or its nearest ancestor, that is not fixed to its parent."""
        return next((each for each in self._ancestry(frame) if each in self._moving), None)

    def root(self, frame: str) -> str:
        return self._ancestry(frame)[-1]

    def lookup(self, target: str, source: str, stamp: float) -> Pose | None:
        """The pose of `source` in `target`; None if nothing joins them at `stamp`."""
        above_target = self._ancestry(target)
        common = next((frame for frame in self._ancestry(source) if frame in above_target), None)
        if common is None:
            return None
        first, second = (self._in_ancestor(frame, common, stamp) for frame in (target, source))
        return None if first is None or second is None else first.inverse() @ second

    def _ancestry(self, frame: str) -> list[str]:
        frames = [frame]
        while frames[-1] in self._parents:
            frames.append(self._parents[frames[-1]])
        return frames

    def _in_ancestor(self, frame: str, ancestor: str, stamp: float) -> Pose | None:
        pose = IDENTITY
        while frame != ancestor:
            if (link := self._poses[frame].at(stamp)) is None:
                return None
            pose, frame = link @ pose, self._parents[frame]
        return pose
