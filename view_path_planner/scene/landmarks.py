"""Choose a few targets to stand for the whole surface."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.jit import kernel
from view_path_planner.scene.visibility import Targets


@dataclass(frozen=True, eq=False)
class Samples:
    """Targets with the share of the surface that each stands for, and what is known of them."""

    targets: Targets
    weights: np.ndarray  # (n,)
    known: np.ndarray  # (n, 6) packed information from the pictures so far
    priorities: np.ndarray  # (n,) hashed from each one's place

    def __len__(self) -> int:
        return len(self.weights)

    def select(self, rows: np.ndarray) -> Samples:
        rest = self.weights[rows], self.known[rows], self.priorities[rows]
        return Samples(self.targets.select(rows), *rest)

    def join(self, more: Samples) -> Samples:
        return Samples(
            self.targets.join(more.targets),
            np.concatenate([self.weights, more.weights]),
            np.concatenate([self.known, more.known]),
            np.concatenate([self.priorities, more.priorities]),
        )

    def spread(self, count: int, need: np.ndarray) -> Samples:
        """`count` samples that are evenly spread, but denser where `need` is greater.

        Those that are farthest from any of higher priority are chosen. That depends only on their
        surroundings, so the choice holds as the cloud grows elsewhere. Each takes on the weight of
        the samples that are most like it.
        """
        if count >= len(self):
            return replace(self, targets=self.targets.remembering())
        rows = np.sort(np.argsort(-need * self._elbow_room, kind="stable")[:count])
        points = self.targets.points
        # The two faces of a corner are near each other but seen from different places.
        turn_distance = 0.7 * np.sqrt(np.median(self._elbow_room[rows]))
        features = np.hstack([points, turn_distance * self.targets.normals])
        owners = cKDTree(features[rows]).query(features)[1]
        owners[rows] = np.arange(count)
        weights = np.bincount(owners, self.weights, count)
        return Samples(
            self.targets.select(rows).remembering(),
            weights,
            self.known[rows],
            self.priorities[rows],
        )

    @cached_property
    def _elbow_room(self) -> np.ndarray:
        order = np.argsort(-self.priorities, kind="stable")
        points = self.targets.points[order]
        room = np.empty(len(self))
        room[order] = _squared_distance_to_earlier(np.ascontiguousarray(points.T))
        return room


@kernel
def _squared_distance_to_earlier(coordinates: np.ndarray) -> np.ndarray:
    x, y, z = coordinates[0], coordinates[1], coordinates[2]
    distances = np.empty(len(x))
    for row in range(len(x)):
        nearest = 1e18
        for other in range(row):
            squared = (x[row] - x[other]) ** 2 + (y[row] - y[other]) ** 2 + (z[row] - z[other]) ** 2
            if squared < nearest:
                nearest = squared
        distances[row] = nearest
    return distances
