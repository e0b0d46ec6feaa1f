"""Symmetric 3x3 information blocks, stored only for the pairs of view and landmark that exist."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_ROWS = (0, 0, 0, 1, 1, 2)
_COLUMNS = (0, 1, 2, 1, 2, 2)
_SQUARE = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])


def pack(matrices: np.ndarray) -> np.ndarray:
    """Symmetric matrices (..., 3, 3) as (..., 6), in the order xx, xy, xz, yy, yz, zz."""
    return np.ascontiguousarray(matrices[..., _ROWS, _COLUMNS], dtype=np.float64)


def unpack(blocks: np.ndarray) -> np.ndarray:
    """The inverse of `pack`."""
    return blocks[..., _SQUARE]


class Information(NamedTuple):
    """What each node measures, in compressed rows.

    Node i sees `landmarks[offsets[i]:offsets[i + 1]]`, in rising order, and the same rows of
    `blocks` hold the packed information about them.
    """

    offsets: np.ndarray  # (N + 1,) int64
    landmarks: np.ndarray  # (K,) int32
    blocks: np.ndarray  # (K, 6) float64

    @classmethod
    def from_dense(cls, dense: np.ndarray) -> Information:
        """From (N, P, 3, 3), leaving out the blocks that are zero."""
        seen = dense.any(axis=(2, 3))
        offsets = np.concatenate([[0], np.cumsum(seen.sum(axis=1))]).astype(np.int64)
        return cls(offsets, np.nonzero(seen)[1].astype(np.int32), pack(dense[seen]))

    def to_dense(self, landmark_count: int) -> np.ndarray:
        """As (N, P, 3, 3)."""
        dense = np.zeros((self.node_count, landmark_count, 3, 3))
        dense[self.nodes(), self.landmarks] = unpack(self.blocks)
        return dense

    @property
    def node_count(self) -> int:
        return len(self.offsets) - 1

    def nodes(self) -> np.ndarray:
        """The node of each block, (K,)."""
        return np.repeat(np.arange(self.node_count), np.diff(self.offsets))

    def select(self, nodes: Sequence[int] | np.ndarray) -> Information:
        """The rows of `nodes`, in that order."""
        chosen = np.asarray(nodes, dtype=np.int64)
        counts = self.offsets[chosen + 1] - self.offsets[chosen]
        offsets = np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)
        rows = np.repeat(self.offsets[chosen] - offsets[:-1], counts) + np.arange(offsets[-1])
        return Information(offsets, self.landmarks[rows], self.blocks[rows])

    def about(self, kept: np.ndarray) -> Information:
        """Only about the landmarks where `kept`, (P,), is true; they are numbered anew."""
        rows = kept[self.landmarks]
        offsets = np.concatenate([[0], np.cumsum(rows)])[self.offsets]
        numbers = (np.cumsum(kept) - 1).astype(np.int32)
        return Information(offsets, numbers[self.landmarks[rows]], self.blocks.compress(rows, 0))

    def scaled(self, node_factors: np.ndarray) -> Information:
        """With each node's blocks multiplied by its factor."""
        factors = np.repeat(node_factors, np.diff(self.offsets))
        return self._replace(blocks=self.blocks * factors[:, None])

    def total(self, landmark_count: int) -> np.ndarray:
        """The sum over all nodes, packed, (P, 6)."""
        sums = [np.bincount(self.landmarks, entry, landmark_count) for entry in self.blocks.T]
        return np.stack(sums, axis=1).astype(np.float64)
