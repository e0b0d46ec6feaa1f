"""Guess the surface beyond the edge of the known, to draw the robot there.

A guess is a target like any other, so once the robot has looked at it, it draws no more.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.scene.surface import Surface
from view_path_planner.scene.visibility import Targets

_NEIGHBOURS = 16
_LOPSIDED = 0.3
"""At an edge, the neighbours' centre lies this share of their reach to one side."""
_DEPTH = 0.08
"""How far beyond the edge to guess, as a share of the structure's size."""


def guess_surface(surface: Surface, patches: Targets, seen: np.ndarray) -> tuple[Targets, float]:
    """Targets beyond the edges among the oriented patches that were `seen`, and the area of each.

    Beyond an edge the surface either goes on, or turns a corner away from the camera.
    """
    rows = np.flatnonzero(seen & ~patches.two_sided & patches.normals.any(axis=1))
    if len(patches.points) < _NEIGHBOURS or len(rows) == 0:
        return patches.select(rows[:0]), 0.0
    tree = cKDTree(patches.points)
    points, normals = patches.points[rows], patches.normals[rows]
    gaps, neighbours = tree.query(points, _NEIGHBOURS)
    outward = points - patches.points[neighbours].mean(axis=1)
    outward -= normals * np.einsum("ij,ij->i", outward, normals)[:, None]
    offsets = np.linalg.norm(outward, axis=1)
    edge = offsets > _LOPSIDED * gaps[:, -1]
    points, normals, outward = points[edge], normals[edge], outward[edge] / offsets[edge, None]

    width = float(np.sqrt(np.median(surface.areas)))
    depth = max(_DEPTH * surface.size, 3 * width)
    places = np.concatenate([points + depth * outward, points + depth * (outward / 4 - normals)])
    lifts = np.full(len(places), surface.occluders.cell)
    guesses = Targets(
        places, np.concatenate([normals, outward]), np.zeros(len(places), bool), lifts
    )
    unknown = np.isinf(tree.query(places, distance_upper_bound=0.6 * depth)[0])
    above_ground = places[:, 2] > surface.low[2]
    return guesses.select(unknown & above_ground), depth * width
