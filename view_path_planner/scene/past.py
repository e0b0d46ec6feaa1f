"""Where the camera has been."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.accuracy import Pictures
from view_path_planner.scene.camera import mounted


@dataclass(frozen=True, eq=False)
class Past:
    stretches: tuple[Poses, ...]
    """The robot's track, split where it was relocalised."""
    glances: Poses
    """The robot's poses where it turned on the spot to a new direction."""
    views: Poses
    """The camera poses of pictures from before the mission."""
    surveyed: float = 0.0
    """The greatest share of the known surface, at any time, that no picture had shown."""

    def pictures(self, spacing: float, mount: Pose) -> tuple[Pictures, ...]:
        """One where each stretch begins and one per `spacing`, so standing still adds none."""
        driven = [Pictures.along(stretch, 0.0, spacing, mount) for stretch in self.stretches]
        return (*driven, Pictures(mounted(self.glances, mount) + self.views))

    @property
    def length(self) -> float:
        return math.fsum(stretch.length for stretch in self.stretches)


def all_views(pictures: tuple[Pictures, ...]) -> Poses:
    return Poses(
        np.concatenate([batch.views.positions for batch in pictures]),
        np.concatenate([batch.views.rotations for batch in pictures]),
    )
