"""The error to expect of the surface after the pictures so far, and after those of a path."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.camera import Block, block_at, mounted, total_variance, total_variances
from view_path_planner.scene.landmarks import Samples
from view_path_planner.scene.visibility import Optics, Targets

_MOST_PICTURES = 400
_NORMALS_TO_TRY = 10


@dataclass(frozen=True, eq=False)
class Pictures:
    """Camera poses, each of which stands for `weight` pictures."""

    views: Poses
    weight: float = 1.0

    @classmethod
    def along(cls, path: Poses, first: float, spacing: float, mount: Pose) -> Pictures:
        """One picture after `first` metres of a path, and then one per `spacing`."""
        weight = max(1, math.ceil(path.length / spacing / _MOST_PICTURES))
        distances = np.arange(first, path.length + 1e-6, spacing * weight)
        return cls(mounted(path.at(distances), mount), weight)


@dataclass(frozen=True, eq=False)
class Accuracy:
    """The planner's model of the reconstruction."""

    optics: Optics
    mount: Pose
    patches: Targets
    past: tuple[Pictures, ...]
    picture_spacing: float
    unmeasured_error: float
    worst_case: bool
    """Whether the criterion is the worst error, and not the mean."""

    @property
    def prior(self) -> np.ndarray:
        """The information, (3, 3), with which an unseen point has the unmeasured error."""
        return 3 / self.unmeasured_error**2 * np.eye(3)

    def ahead(self, path: Poses, first: float | None = None) -> Pictures:
        """The pictures along a path that begins where the last one was taken."""
        first = self.picture_spacing if first is None else first
        return Pictures.along(path, first, self.picture_spacing, self.mount)

    def information(self, targets: Targets, *pictures: Pictures) -> np.ndarray:
        """Packed, (n, 6)."""
        total = np.zeros((len(targets.points), 6))
        for batch in pictures:
            total += batch.weight * self.optics.total_information(targets, batch.views)
        return total

    def errors(self, information: np.ndarray) -> np.ndarray:
        """The standard deviation in metres, from packed information; inf where not measured."""
        errors = np.sqrt(total_variances(information, 0.0))
        return np.where(errors <= self.unmeasured_error, errors, np.inf)

    def errors_at(self, points: np.ndarray, *pictures: Pictures) -> np.ndarray:
        """`errors` of any points (n, 3) of the surface.

        Each borrows the normal of its nearest patch. At an edge that may be the wrong face's, so
        a point that comes out as not measured tries the next few as well.
        """
        points, errors = np.array(points, float, order="C"), np.full(len(points), np.inf)
        ranks = range(1, min(_NORMALS_TO_TRY, len(self.patches.points)) + 1)
        for nearest in cKDTree(self.patches.points).query(points, ranks)[1].T:
            rows = np.flatnonzero(np.isinf(errors))
            targets = self.patches.select(nearest[rows])._replace(points=points[rows])
            errors[rows] = self.errors(self.information(targets, *pictures))
        return errors

    def losses(self, information: np.ndarray) -> np.ndarray:
        """`loss` of each packed block."""
        return _losses(information, self.unmeasured_error**2, self.worst_case)

    def cost(self, samples: Samples, path: Poses | None = None) -> float:
        """The criterion as a share of its value for nothing measured, on or off the graph."""
        gained = 0.0 if path is None else self.information(samples.targets, self.ahead(path))
        mean = np.average(self.losses(samples.known + gained), weights=samples.weights)
        return float(mean**0.25 if self.worst_case else mean)


@inner_kernel
def loss(block: Block, cap: float, worst_case: bool) -> float:
    """A point's variance as a share of `cap`, levelling off smoothly at 1.

    Unlike a prior, this gives no credit for a point that has been seen without parallax. The fourth
    power stands in for the worst case, which is flat almost everywhere.
    """
    share = cap / total_variance(block, 1e-3 / cap)
    squared = 1 / (1 + share * share)
    return squared * squared if worst_case else math.sqrt(squared)


@kernel
def _losses(information: np.ndarray, cap: float, worst_case: bool) -> np.ndarray:
    losses = np.empty(len(information))
    for row in range(len(losses)):
        losses[row] = loss(block_at(information, row), cap, worst_case)
    return losses
