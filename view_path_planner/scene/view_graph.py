"""The graph of views: the roadmap's positions, each with the headings that the camera can take."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.config import Settings
from view_path_planner.pose import Poses, angles_of, rotations_from_angles, wrap_angle
from view_path_planner.scene.aiming import AT_POINT, TURNING, Rig
from view_path_planner.scene.headings import best_headings
from view_path_planner.scene.lattice import Roadmap
from view_path_planner.scene.visibility import Optics, Targets

_LATTICE_DIRECTIONS = 6
_TURNING_HEADINGS = {"planar": 3, "flying": 2}


@dataclass(frozen=True, eq=False)
class ViewGraph:
    """Node 0 is the start, and node 1 the goal if there is one.

    A path visits no node twice. So that it can still turn in a tight place or come back out of a
    dead end, some positions have a further, blind node that takes no picture.
    """

    roadmap: Roadmap
    places: np.ndarray  # (N,) the roadmap position of each node, in rising order
    rotations: np.ndarray  # (N, 3, 3) of the robot
    blind: np.ndarray  # (N,) bool
    edges: np.ndarray  # (E, 2)
    lengths: np.ndarray  # (E,)

    def __len__(self) -> int:
        return len(self.places)

    @property
    def poses(self) -> Poses:
        return Poses(self.roadmap.positions[self.places], self.rotations)

    def path(self, nodes: Sequence[int], first_rotation: np.ndarray) -> Poses:
        """The poses along a path of nodes. The camera turns evenly through the blind ones."""
        poses = self.poses.select(np.array(nodes))
        poses.rotations[0] = first_rotation
        aimed = ~self.blind[list(nodes)]
        aimed[0] = True
        along = poses.distances
        yaws, pitches = angles_of(poses.rotations[aimed, :, 0])
        angles = (np.interp(along, along[aimed], a) for a in (np.unwrap(yaws), pitches))
        return Poses(poses.positions, rotations_from_angles(*angles))

    def nearest_nodes(self, samples: Poses) -> list[int]:
        """The start, then the node most like each pose. They need not be joined by edges."""
        spacing = self.roadmap.spacing
        nodes = self.poses
        features = [
            np.hstack([p.positions, spacing * p.rotations[:, :, 0]]) for p in (nodes, samples)
        ]
        features[0][self.blind, 3:] = 0
        return [0, *dict.fromkeys(cKDTree(features[0]).query(features[1])[1].tolist())]


def nodes_per_position(settings: Settings) -> int:
    """At most; a position that sees little has fewer."""
    if settings.camera_mode == "turning":
        return _TURNING_HEADINGS[settings.motion] + (settings.motion == "planar")
    return _LATTICE_DIRECTIONS if settings.camera_mode == "forward" else 1


def build_view_graph(
    roadmap: Roadmap,
    end_count: int,
    optics: Optics,
    rig: Rig,
    targets: Targets,
    worth: np.ndarray,
    settings: Settings,
) -> ViewGraph:
    """The first `end_count` positions get one blind node each. `worth` ranks the targets."""
    places = np.arange(end_count, len(roadmap.positions))
    positions = roadmap.positions[places]
    passing = _narrow(roadmap)
    turn_limit = rig.max_turn * roadmap.spacing
    if rig.mode == TURNING:
        eyes, count = (
            positions + np.array([0, 0, rig.offset[2]]),
            _TURNING_HEADINGS[settings.motion],
        )
        rotations, eye = best_headings(optics, rig, targets, worth, eyes, count)
        places = places[eye]
        headings = np.bincount(places, minlength=len(passing))
        passing = (passing & (headings < 2)) | (headings == 0) | (turn_limit < math.pi / 2)
    elif settings.camera_mode == "forward":
        yaws = np.arange(_LATTICE_DIRECTIONS) * 2 * math.pi / _LATTICE_DIRECTIONS
        rotations = np.tile(rotations_from_angles(yaws), (len(places), 1, 1))
        places, passing = places.repeat(_LATTICE_DIRECTIONS), np.zeros_like(passing)
    elif rig.mode == AT_POINT:
        rotations = rig.toward(positions, np.array(rig.look_at))
    else:
        rotations = rotations_from_angles(np.zeros(len(places)))
    passing[:end_count] = True
    blind_places = np.flatnonzero(passing)
    order = np.argsort(np.concatenate([places, blind_places]), kind="stable")
    blind = order >= len(places)
    places = np.concatenate([places, blind_places])[order]
    rotations = np.concatenate([rotations, rotations_from_angles(0.0 * blind_places)])[order]

    tails, heads, steps = _all_pairs(roadmap, places)
    yaws = angles_of(rotations[:, :, 0])[0]
    allowed = blind[heads].copy()
    if rig.mode == TURNING:
        allowed |= blind[tails] | (abs(wrap_angle(yaws[heads] - yaws[tails])) <= turn_limit + 1e-9)
    elif settings.camera_mode == "forward":
        moves = np.diff(roadmap.positions[roadmap.steps], axis=1)[:, 0]
        # Climbing steps run midway between two headings; the offset gives each to one of them.
        travel = angles_of(moves)[0][steps] + 1e-6
        allowed |= abs(wrap_angle(yaws[heads] - travel)) <= math.pi / _LATTICE_DIRECTIONS
    else:
        allowed[:] = True
    edges = np.column_stack([tails[allowed], heads[allowed]])
    return ViewGraph(roadmap, places, rotations, blind, edges, roadmap.lengths[steps[allowed]])


def _narrow(roadmap: Roadmap) -> np.ndarray:
    """Whether each position has a step that no third position leads round."""
    joined = roadmap.matrix().astype(bool)
    bypassed = joined.multiply(joined @ joined)
    return np.diff(bypassed.tocsr().indptr) < np.diff(joined.indptr)


def _all_pairs(roadmap: Roadmap, places: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every pair of nodes whose positions are a step apart, and the row of that step."""
    counts = np.bincount(places, minlength=len(roadmap.positions))
    firsts = np.cumsum(counts) - counts
    origins, arrivals = roadmap.steps.T
    sizes = counts[origins] * counts[arrivals]
    steps = np.repeat(np.arange(len(sizes)), sizes)
    within = np.arange(len(steps)) - (np.cumsum(sizes) - sizes)[steps]
    tails, heads = np.divmod(within, counts[arrivals][steps])
    return firsts[origins][steps] + tails, firsts[arrivals][steps] + heads, steps
