"""A view path problem: a directed graph whose nodes carry information about landmarks."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from view_path_planner import problem_checks as checks
from view_path_planner.errors import InputError
from view_path_planner.information import Information, unpack

FREE = -1
CRITERIA = ("trace", "max_eigenvalue")
BUDGET_TOLERANCE = 1e-10
"""The share by which a sum of lengths may pass the budget, so that rounding rules out no path."""


class Problem:
    """Problem P1 (with `tradeoff`) or P2 (with `budget`) of Haner and Heyden. Do not modify it.

    Args:
        edges: (E, 2) directed edges between nodes counted from 0.
        lengths: (E,) their lengths, each at least 0.
        information: (N, P, 3, 3) blocks per node and landmark, or an `Information`.
        prior: (P, 3, 3) positive definite blocks.
        source, target: node numbers, or -1 for a free end. Equal numbers ask for a closed tour.
        criterion: "trace" or "max_eigenvalue" of the covariance.
        budget: the greatest length; the cost is then the criterion.
        tradeoff: λ; the cost is then length + criterion / λ.
        positions, points: (N, 3) and (P, 3), for pictures.

    Raises:
        InputError: if any of these is malformed.
    """

    def __init__(
        self,
        edges: ArrayLike,
        lengths: ArrayLike,
        information: ArrayLike | Information,
        prior: ArrayLike,
        *,
        source: int = FREE,
        target: int = FREE,
        criterion: str = "trace",
        budget: float | None = None,
        tradeoff: float | None = None,
        positions: ArrayLike | None = None,
        points: ArrayLike | None = None,
    ) -> None:
        if criterion not in CRITERIA:
            raise InputError(f"criterion must be {' or '.join(CRITERIA)}, not {criterion!r}")
        self.criterion = str(criterion)
        self.budget, self.tradeoff = checks.objective(budget, tradeoff)
        self.prior = checks.prior(prior)
        self.landmark_count = len(self.prior)
        self.information = checks.information(information, self.landmark_count)
        self.node_count = self.information.node_count
        self.edges, self.lengths = checks.edges(edges, lengths, self.node_count)
        self.source = checks.end("source", source, self.node_count)
        self.target = checks.end("target", target, self.node_count)
        self.positions = checks.coordinates("positions", positions, self.node_count)
        self.points = checks.coordinates("points", points, self.landmark_count)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        prior: ArrayLike,
        *,
        source: Hashable | None = None,
        target: Hashable | None = None,
        **options: Any,
    ) -> Problem:
        """From a graph whose edges have a `length` and whose nodes have `information`, (P, 3, 3).

        Node i of the problem is `list(graph)[i]`. A node without `information` sees nothing, an
        undirected edge goes both ways, and None leaves an end free.
        """
        number = {node: index for index, node in enumerate(graph)}
        for name, node in (("source", source), ("target", target)):
            if node is not None and node not in number:
                raise InputError(f"{name} {node!r} is not a node of the graph")
        shortest: dict[tuple[int, int], float] = {}
        for tail, head, length in graph.to_directed(as_view=True).edges(data="length"):
            if length is None:
                raise InputError(f"edge ({tail!r}, {head!r}) has no 'length'")
            edge = number[tail], number[head]
            shortest[edge] = min(length, shortest.get(edge, length))
        blind = np.zeros_like(checks.prior(prior))
        return cls(
            list(shortest),
            list(shortest.values()),
            [blocks for _, blocks in graph.nodes(data="information", default=blind)],
            prior,
            source=FREE if source is None else number[source],
            target=FREE if target is None else number[target],
            **options,
        )

    @property
    def closed(self) -> bool:
        """Whether the path must return to its first node."""
        return self.source == self.target != FREE

    def replace(self, **changes: Any) -> Problem:
        """A copy with some of the constructor's arguments changed."""
        arguments = dict(vars(self))
        del arguments["node_count"], arguments["landmark_count"]
        return Problem(**(arguments | changes))

    def discounted(self, half_distance: float) -> Problem:
        """A copy whose information halves with every `half_distance` of travel from the source."""
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        if self.source == FREE:
            raise InputError("weighting by distance needs a source, and this problem's is free")
        if not 0 < half_distance < np.inf:
            raise InputError(f"half_distance must be a number above 0, not {half_distance}")
        graph = csr_matrix((self.lengths, self.edges.T), shape=(self.node_count,) * 2)
        factors = 0.5 ** (dijkstra(graph, indices=self.source) / half_distance)
        return self.replace(information=self.information.scaled(factors))

    def length(self, nodes: Sequence[int]) -> float:
        """The length of a path. Raises InputError if it uses an edge that the graph lacks."""
        keys = self.edges[:, 0] * self.node_count + self.edges[:, 1]
        total = 0.0
        for tail, head in pairwise(nodes):
            edge = np.searchsorted(keys, tail * self.node_count + head)
            if edge == len(keys) or tuple(self.edges[edge]) != (tail, head):
                raise InputError(f"the graph has no edge from {tail} to {head}")
            total += float(self.lengths[edge])
        return total

    def cost(self, nodes: Sequence[int]) -> float:
        """The objective of a path, whether or not it has the right ends and keeps the budget."""
        gained = self.information.select(np.unique(nodes)).total(self.landmark_count)
        variances = 1 / np.linalg.eigvalsh(self.prior + unpack(gained))
        spread = float(variances.sum() if self.criterion == "trace" else variances.max())
        return spread if self.tradeoff is None else self.length(nodes) + spread / self.tradeoff
