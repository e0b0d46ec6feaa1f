"""Triangles (n, 3, 3) of simple solids that stand on the ground, z = 0. They have no underside."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

Box = tuple[float, float, float, float, float, float]
"""x0, y0, z0, x1, y1, z1"""


def blocks(solid: Sequence[Box], hollow: Sequence[Box] = ()) -> np.ndarray:
    """The outside of the union of the `solid` boxes, less the `hollow` ones."""
    corners = np.array([*solid, *hollow], dtype=float).reshape(-1, 2, 3)
    planes = [np.unique(corners[:, :, axis]) for axis in range(3)]
    filled = np.zeros([len(plane) - 1 for plane in planes], dtype=bool)
    for number, box in enumerate(corners):
        spans = (slice(*np.searchsorted(planes[axis], box[:, axis])) for axis in range(3))
        filled[tuple(spans)] = number < len(solid)
    quads = []
    for axis in range(3):
        steps = np.roll([[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1]], axis, axis=1)
        faces = np.argwhere(np.diff(filled, axis=axis, prepend=False, append=False))
        cells = faces[:, None] + steps
        quads.append(np.stack([planes[k][cells[..., k]] for k in range(3)], axis=-1))
    triangles = _halved(np.concatenate(quads))
    return triangles[triangles[:, :, 2].max(axis=1) > 0]


def turned(
    x: float, y: float, profile: Sequence[tuple[float, float]], sides: int, yaw: float = 0.0
) -> np.ndarray:
    """A solid of revolution about (x, y). The profile is pairs of radius and height, upward."""
    angles = yaw + np.linspace(0, 2 * np.pi, sides + 1)
    rings = [
        np.column_stack(
            [x + radius * np.cos(angles), y + radius * np.sin(angles), np.full_like(angles, z)]
        )
        for radius, z in [*profile, (0.0, profile[-1][1])]
    ]
    quads = [np.stack([a[:-1], a[1:], b[1:], b[:-1]], axis=1) for a, b in pairwise(rings)]
    return _halved(np.concatenate(quads))


def _halved(quads: np.ndarray) -> np.ndarray:
    return quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
