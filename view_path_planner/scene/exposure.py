"""From which side, and how easily, each patch can be seen."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.jit import kernel
from view_path_planner.scene.obstacles import vector
from view_path_planner.scene.surface import Surface
from view_path_planner.scene.visibility import Optics, Targets, ray_to, sight

_ENOUGH_PROBES = 16
_MOST_PROBES = 100
_VOTING_NEIGHBOURS = 8
_THIN_WALL_BALANCE = 0.25
_CLEAR_BULGE = 1.0


@dataclass(frozen=True, eq=False)
class Probes:
    """The places where the camera can be and has been, and the lowest and highest it can look."""

    optics: Optics
    reachable: np.ndarray
    visited: np.ndarray
    elevations: tuple[float, float]

    def exposure(self, targets: Targets) -> np.ndarray:
        """The share of reachable places that see each target, from its front and its back."""
        sines = math.sin(self.elevations[0]), math.sin(self.elevations[1])
        return _shares(self.optics, targets, _shuffled(self.reachable), sines, _MOST_PROBES)

    def orient(self, surface: Surface) -> tuple[Targets, np.ndarray]:
        """The patches with each normal turned to its open side, and their exposure on that side.

        A cloud does not say which side of a surface is the outside, so the probes vote. Sight leaks
        through gaps in the cloud, but seldom to a whole neighbourhood, so neighbours pool votes.
        """
        patches = surface.patches
        exposure = self.exposure(patches)
        seen = _shares(self.optics, patches, _shuffled(self.visited), (-1.0, 1.0), _ENOUGH_PROBES)
        ranks = range(1, min(_VOTING_NEIGHBOURS, len(exposure)) + 1)
        near = cKDTree(patches.points).query(patches.points, ranks)[1]
        agreement = np.einsum("ij,ikj->ik", patches.normals, patches.normals[near])
        open_sides = _pooled(exposure, near, agreement)
        votes = open_sides + _pooled(seen, near, agreement)
        # A thin wall is open on both sides; each of its faces stands out toward its own.
        thin = open_sides.min(axis=1) > _THIN_WALL_BALANCE * open_sides.max(axis=1)
        standing_out = np.column_stack([surface.bulges, -surface.bulges]) > _CLEAR_BULGE
        front, back = np.where((thin & standing_out.any(axis=1))[:, None], standing_out, votes).T
        turned = back > front
        oriented = patches._replace(
            normals=np.where(turned[:, None], -patches.normals, patches.normals),
            two_sided=np.minimum(front, back) >= 0.75 * np.maximum(front, back),
        )
        return oriented, np.where(turned, exposure[:, 1], exposure[:, 0])


def _shuffled(places: np.ndarray) -> np.ndarray:
    return np.random.default_rng(0).permutation(places)


def _pooled(shares: np.ndarray, near: np.ndarray, agreement: np.ndarray) -> np.ndarray:
    """The mean over each patch's neighbours, whose normals may point the other way."""
    aligned = np.where(agreement[..., None] < 0, shares[near, ::-1], shares[near])
    weights = agreement[..., None] ** 4
    return (aligned * weights).sum(axis=1) / np.maximum(weights.sum(axis=1), 1e-9)


@kernel
def _shares(
    optics: Optics, patches: Targets, eyes: np.ndarray, sines: tuple[float, float], most: int
) -> np.ndarray:
    """The share of the eyes in range that see each patch from its front and from its back."""
    shares = np.zeros((len(patches.points), 2))
    for row in range(len(shares)):
        front = back = probes = 0
        for turn in range(len(eyes)):
            if probes >= most or (probes >= _ENOUGH_PROBES and front + back >= 3):
                break
            # Each patch starts at another eye, so that they do not all share one sample's luck.
            ray = ray_to(patches.points, row, vector(eyes, (row * 7 + turn) % len(eyes)))
            distance = math.sqrt(ray[0] ** 2 + ray[1] ** 2 + ray[2] ** 2)
            if distance <= optics.camera.max_range:
                probes += 1
                if sines[0] * distance <= ray[2] <= sines[1] * distance:
                    cosine = sight(optics, patches, row, ray)
                    front += cosine > 0
                    back += cosine < 0
        shares[row, 0], shares[row, 1] = front / max(probes, 1), back / max(probes, 1)
    return shares
