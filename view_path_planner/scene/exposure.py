"""From which side, and how easily, each patch can be seen."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.scene.obstacles import vector
from view_path_planner.scene.visibility import Optics, Targets, ray_to, sight

_ENOUGH_PROBES = 16
_MOST_PROBES = 100
_CLEAR_BULGE = 1.5
_BULGE_VOTES = 8


def orient(
    optics: Optics,
    patches: Targets,
    bulges: np.ndarray,
    reachable: np.ndarray,
    visited: np.ndarray,
    elevations: tuple[float, float],
) -> tuple[Targets, np.ndarray]:
    """Turn each normal to its open side, and return the share of places that see each patch.

    A cloud does not say which side of a surface is the outside, and sight leaks through its gaps.
    So the places where the camera can be, and where it has been, vote. `elevations` are the lowest
    and highest angles that it can see.
    """
    sines = math.sin(elevations[0]), math.sin(elevations[1])
    shuffle = np.random.default_rng(0).permutation
    open_shares = _shares(optics, patches, shuffle(reachable), sines, _MOST_PROBES)
    seen_shares = _shares(optics, patches, shuffle(visited), (-1.0, 1.0), _ENOUGH_PROBES)
    front, back = (open_shares + seen_shares).T
    # A thin wall is open on both sides; each of its faces stands out toward its own.
    front = front * np.where(bulges > _CLEAR_BULGE, _BULGE_VOTES, 1)
    back = back * np.where(bulges < -_CLEAR_BULGE, _BULGE_VOTES, 1)
    normals = np.where((back > front)[:, None], -patches.normals, patches.normals)
    undecided = np.minimum(front, back) >= 0.75 * np.maximum(front, back)
    exposure = np.where(back > front, open_shares[:, 1], open_shares[:, 0])
    return patches._replace(normals=normals, two_sided=undecided), exposure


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
