"""What `solve` and `bound` return."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

OPTIMALITY_GAP = 1e-6
"""A path whose cost is within this share of a lower bound counts as proven optimal."""


@dataclass(frozen=True, eq=False)
class Bound:
    """No path on the problem's graph costs less than `lower_bound`.

    Attributes:
        flow: the relaxation's flow on each row of `problem.edges`, if there is one.
    """

    lower_bound: float
    seconds: float
    flow: np.ndarray | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible path, and what is known about how good it is.

    Attributes:
        nodes: the path. A closed tour lists its first node again at the end, unless it stays there.
        lower_bound: no path on the graph costs less; None if no bound was computed.
        flow: the relaxation's flow on each row of `problem.edges`, if there is one.
        history: (seconds, cost) of each improvement.
    """

    nodes: list[int]
    cost: float
    length: float
    lower_bound: float | None
    seconds: float
    flow: np.ndarray | None = field(default=None, repr=False)
    history: list[tuple[float, float]] = field(default_factory=list, repr=False)

    @property
    def gap(self) -> float | None:
        """cost / lower_bound − 1, or None without a bound above 0."""
        return self.cost / self.lower_bound - 1 if self.lower_bound else None

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no path is better, to one part in a million."""
        return self.gap is not None and self.gap <= OPTIMALITY_GAP
