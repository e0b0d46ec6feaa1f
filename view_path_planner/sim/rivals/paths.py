"""What the rivals share: ways round obstacles, cutting corners, and aiming the camera."""

from __future__ import annotations

import numpy as np
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from view_path_planner.pose import Poses, rotations_from_angles
from view_path_planner.scene.aiming import TURNING
from view_path_planner.scene.build import Scene
from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.headings import best_headings
from view_path_planner.scene.routes import straightened

_SWEEP = np.radians(25)
AIMS = ("middle", "left of the middle", "right of the middle", "most to see")


class Router:
    """Joins any free positions, over the scene's roadmap where the straight line is blocked."""

    def __init__(self, scene: Scene) -> None:
        self._free, self._roadmap = scene.free, scene.graph.roadmap
        self._tree, self._matrix = cKDTree(self._roadmap.positions), self._roadmap.matrix()

    def entries(self, positions: np.ndarray) -> np.ndarray:
        """For each position, a near one of the roadmap with a clear line to it; -1 if none."""
        count = min(4, self._tree.n)
        near = self._tree.query(positions, count)[1].reshape(len(positions), count)
        ends = self._roadmap.positions[near.ravel()]
        clear = self._free.margins(positions.repeat(count, axis=0), ends, 0.0) >= 0
        clear = clear.reshape(near.shape)
        return np.where(clear.any(axis=1), near[np.arange(len(near)), clear.argmax(axis=1)], -1)

    def through(self, stops: Poses) -> Poses:
        """A clear path through the stops, each of which must have an entry."""
        places, margin = stops.positions, self._free.safety_margin
        blocked = np.flatnonzero(self._free.margins(places[:-1], places[1:], margin) < margin)
        for row in blocked[::-1]:
            corners = self._detour(places[row : row + 2])[1:-1]
            turns = np.linspace(0, 1, len(corners) + 2)[1:-1]
            direct = stops.select(slice(row, row + 2))
            detour = Poses(corners, direct.at(turns * direct.length).rotations)
            stops = stops.select(slice(row + 1)) + detour + stops.select(slice(row + 1, None))
        return stops.select(np.append(True, np.diff(stops.positions, axis=0).any(axis=1)))

    def distances_to_goal(self, positions: np.ndarray) -> np.ndarray:
        """At most this long is the way that `through` finds; the positions must have entries."""
        entries = self.entries(positions)
        links = np.linalg.norm(positions - self._roadmap.positions[entries], axis=1)
        return links + self._roadmap.distances_from(1)[entries]

    def _detour(self, ends: np.ndarray) -> np.ndarray:
        first, last = self.entries(ends)
        toward_last = dijkstra(self._matrix, indices=last, return_predecessors=True)[1]
        route = [first]
        while route[-1] != last:
            route.append(toward_last[route[-1]])
        return straightened(
            self._free, np.vstack([ends[0], self._roadmap.positions[route], ends[1]])
        )


def with_corners_cut(free: FreeSpace, path: Poses) -> Poses:
    """Smooth a lattice path's zigzag, wherever that keeps the margin. Its ends stay."""
    positions, margin = path.positions.copy(), free.safety_margin
    for first in (1, 2):
        rows = np.arange(first, len(positions) - 1, 2)
        before, here, after = positions[rows - 1], positions[rows], positions[rows + 1]
        moved = here / 2 + (before + after) / 4
        clear = np.minimum(free.margins(before, moved, margin), free.margins(moved, after, margin))
        turns_back = ((here - before) * (after - here)).sum(axis=1) < 0
        cut = (clear >= margin) & ~turns_back
        positions[rows[cut]] = moved[cut]
    return Poses(positions, path.rotations)


def aimed(scene: Scene, positions: np.ndarray, aim: str) -> np.ndarray:
    """The robot's rotation at each position, for one of `AIMS`."""
    rig, landmarks = scene.rig, scene.landmarks
    rotations = rig.toward(positions, np.array(scene.scales.look_at))
    if aim == "most to see":
        worth = landmarks.weights * scene.accuracy.losses(landmarks.known)
        best, rows = best_headings(
            scene.accuracy.optics, rig, landmarks.targets, worth, positions, 1
        )
        rotations[rows] = best
        return rotations
    return rotations_from_angles((0, _SWEEP, -_SWEEP)[AIMS.index(aim)]) @ rotations


def aims_of(scene: Scene) -> tuple[str, ...]:
    """Only a turning camera has a choice."""
    return AIMS if scene.rig.mode == TURNING else AIMS[:1]
