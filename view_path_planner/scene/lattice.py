"""Free positions on a lattice that is fixed to the map frame, and the clear steps between them.

The lattice is hexagonal in the plane and close-packed in space, so that every step has the same
length, and each node stands for the same number of pictures.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from view_path_planner.scene.free_space import FreeSpace

_ROW = math.sqrt(3) / 2
_LAYER = math.sqrt(2 / 3)
_NUDGE = 0.35
_STEP_REACH = 1.36
"""In spacings: more than a step between nudged positions, less than the next ring's distance."""
_END_REACH = 2.1


@dataclass(frozen=True, eq=False)
class Roadmap:
    """Position 0 is the start, and position 1 the goal if there is one."""

    positions: np.ndarray  # (n, 3)
    steps: np.ndarray  # (m, 2), each in both directions
    spacing: float

    @property
    def lengths(self) -> np.ndarray:
        tails, heads = self.steps.T
        return np.linalg.norm(self.positions[tails] - self.positions[heads], axis=1)

    def matrix(self) -> csr_matrix:
        return csr_matrix((self.lengths, self.steps.T), shape=(len(self.positions),) * 2)

    def distances_from(self, position: int) -> np.ndarray:
        return dijkstra(self.matrix(), indices=position)

    def select(self, kept: np.ndarray) -> Roadmap:
        """With only the positions where `kept` is true."""
        steps = self.steps[kept[self.steps[:, 0]] & kept[self.steps[:, 1]]]
        return Roadmap(self.positions[kept], (np.cumsum(kept) - 1)[steps], self.spacing)


def spacing_for(count: int, low: np.ndarray, high: np.ndarray, share: float = 1.0) -> float:
    """The spacing that puts about `count` positions in this share of a box."""
    x, y, z = high - low
    one_layer = math.sqrt(share * x * y / (_ROW * count))
    return max(one_layer, (share * x * y * z / (_ROW * _LAYER * count)) ** (1 / 3), 1e-3)


def lattice_points(low: np.ndarray, high: np.ndarray, spacing: float) -> np.ndarray:
    """The lattice within a box. A box that lies between two layers gets one at half its height."""
    first, last = math.ceil(low[2] / (_LAYER * spacing)), math.floor(high[2] / (_LAYER * spacing))
    layers = [(layer % 3, layer * _LAYER * spacing) for layer in range(first, last + 1)]
    columns = np.arange(math.floor(low[0] / spacing) - 2, math.ceil(high[0] / spacing) + 1)
    rows = np.arange(math.floor(low[1] / _ROW / spacing) - 1, math.ceil(high[1] / _ROW / spacing))
    column, row = (axis.ravel() for axis in np.meshgrid(columns, rows))
    sheets = []
    for shift, z in layers if high[2] > low[2] and layers else [(0, (low[2] + high[2]) / 2)]:
        x, y = (column + row % 2 / 2 + shift / 2) * spacing, (row + shift / 3) * _ROW * spacing
        inside = (x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])
        sheets.append(np.column_stack([x[inside], y[inside], np.full(inside.sum(), z)]))
    return np.concatenate(sheets)


def connect(
    free: FreeSpace, ends: np.ndarray, points: np.ndarray, spacing: float, margin: float
) -> Roadmap:
    """Join `ends`, which keep their numbers, and the free ones of the lattice points."""
    positions = np.concatenate([ends, _nudged(free, points, spacing, margin)])
    tree = cKDTree(positions)
    pairs = tree.query_pairs(_STEP_REACH * spacing, output_type="ndarray")
    near = cKDTree(ends).sparse_distance_matrix(tree, _END_REACH * spacing, output_type="ndarray")
    from_ends = np.column_stack([near["i"], near["j"]])[near["i"] < near["j"]]
    steps = np.concatenate([pairs[pairs[:, 0] >= len(ends)], from_ends]).astype(np.int64)
    # An end may lie within the safety margin, and must still be joined.
    needed = np.full(len(positions), margin)
    needed[: len(ends)] = np.maximum(free.margins_at(ends, margin), 0.0) / 2
    margins = free.margins(positions[steps[:, 0]], positions[steps[:, 1]], margin)
    steps = steps[margins >= needed[steps].min(axis=1)]
    return Roadmap(positions, np.concatenate([steps, steps[:, ::-1]]), spacing)


def _nudged(free: FreeSpace, points: np.ndarray, spacing: float, margin: float) -> np.ndarray:
    """The free points. Cramped ones move to where there is most room, which finds doorways."""
    roomy = margin + 0.15 * spacing
    margins = free.margins_at(points, roomy)
    cramped = np.flatnonzero(margins < roomy)
    yaws = np.arange(6) * math.pi / 3 + math.pi / 6
    ring = np.column_stack([np.cos(yaws), np.sin(yaws), np.zeros(6)]) * _NUDGE * spacing
    options = points[cramped, None] + np.concatenate([np.zeros((1, 3)), ring / 2, ring])
    option_margins = free.margins_at(options.reshape(-1, 3), roomy).reshape(options.shape[:2])
    best = np.arange(len(cramped)), option_margins.argmax(axis=1)
    points = points.copy()
    points[cramped], margins[cramped] = options[best], option_margins[best]
    return points[margins >= margin]
