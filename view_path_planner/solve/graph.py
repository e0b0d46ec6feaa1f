"""The one form of a problem that every method works on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from view_path_planner.errors import InfeasibleError
from view_path_planner.information import Information, pack, unpack
from view_path_planner.jit import kernel
from view_path_planner.problem import BUDGET_TOLERANCE, FREE, Problem
from view_path_planner.solve.shortest import Adjacency, adjacency, branch, shortest_tree


@dataclass(frozen=True, eq=False)
class Graph:
    """Minimise criterion + length_weight * length over simple paths from `start` to `end`.

    A path is an int64 array of nodes that includes both, and is at most `budget` long.
    `start` is node 0 and `end` the last. They differ, even for a closed tour; no edge enters
    `start` or leaves `end`; and they see nothing, since what a fixed end sees is in `prior`.
    Every node and edge lies on some walk from `start` to `end` within the budget.

    Units are normalised: the mean edge has length 1, and the criterion of all nodes together is 1.
    A cost on this graph times `cost_unit` is the problem's cost.
    """

    problem: Problem
    tails: np.ndarray  # (E,) int64; edges are sorted by tail, then head
    heads: np.ndarray  # (E,) int64
    lengths: np.ndarray  # (E,)
    information: Information
    prior: np.ndarray  # (P, 6), packed
    budget: float  # with its tolerance; inf for a trade-off
    length_weight: float  # 0 under a budget
    cost_unit: float
    from_start: np.ndarray  # (N,) shortest distances
    to_end: np.ndarray  # (N,)
    problem_nodes: np.ndarray  # (N,) each node's number in the problem; -1 for a free end
    problem_edges: np.ndarray  # (E,) each edge's row of problem.edges; -1 for an added edge

    start = 0

    @property
    def end(self) -> int:
        return self.node_count - 1

    @property
    def node_count(self) -> int:
        return len(self.problem_nodes)

    @property
    def criterion(self) -> str:
        return self.problem.criterion

    @cached_property
    def outgoing(self) -> Adjacency:
        """Its slots are the edges' numbers."""
        return adjacency(self.tails, self.heads, self.lengths, self.node_count)

    @cached_property
    def incoming(self) -> Adjacency:
        return adjacency(self.heads, self.tails, self.lengths, self.node_count)

    @cached_property
    def _edge_keys(self) -> np.ndarray:
        return self.tails * self.node_count + self.heads

    def edges_of(self, path: np.ndarray) -> np.ndarray:
        """The numbers of the edges along a path."""
        return np.searchsorted(self._edge_keys, path[:-1] * self.node_count + path[1:])

    def length(self, path: np.ndarray) -> float:
        return float(self.lengths[self.edges_of(path)].sum())

    def cost(self, path: np.ndarray) -> float:
        """The objective of a path, in this graph's units."""
        total = self.prior + self.information.select(path).total(len(self.prior))
        return spread(total, self.criterion) + self.length_weight * self.length(path)

    def shortest_path(self, weights: np.ndarray | None = None) -> np.ndarray:
        """The path of least length, which is feasible, or of least `weights` (E,), each >= 0."""
        links = self.outgoing if weights is None else self.outgoing._replace(lengths=weights)
        return branch(shortest_tree(links, self.start)[1], self.end)

    def problem_path(self, path: np.ndarray) -> list[int]:
        """A path in the problem's node numbers."""
        nodes = [int(node) for node in self.problem_nodes[path] if node != FREE]
        return nodes[:1] if self.problem.closed and len(nodes) == 2 else nodes

    def problem_flow(self, flow: np.ndarray) -> np.ndarray:
        """Values per edge of this graph as values per row of `problem.edges`."""
        rows = np.zeros(len(self.problem.edges))
        real = self.problem_edges >= 0
        rows[self.problem_edges[real]] = flow[real]
        return rows


def spread(total: np.ndarray, criterion: str) -> float:
    """The criterion of packed information (P, 6)."""
    variances = 1 / np.linalg.eigvalsh(unpack(total))
    return float(variances.sum() if criterion == "trace" else variances.max())


def prepare(problem: Problem) -> Graph:
    """Give a problem one start and one end, prune it by the budget, and normalise its units.

    Raises:
        InfeasibleError: if no path has the right ends and keeps the budget.
    """
    nodes, tails, heads, lengths, rows = _with_start_and_end(problem)
    count = len(nodes)
    from_start, _ = shortest_tree(adjacency(tails, heads, lengths, count), 0)
    to_end, _ = shortest_tree(adjacency(heads, tails, lengths, count), count - 1)
    budget = np.inf if problem.budget is None else problem.budget * (1 + BUDGET_TOLERANCE)
    _check_feasible(problem, from_start[-1], budget)

    through = from_start[tails] + lengths + to_end[heads]
    edges = np.flatnonzero(through <= min(budget, np.finfo(float).max))
    tails, heads, lengths, rows = tails[edges], heads[edges], lengths[edges], rows[edges]
    kept = np.zeros(count, dtype=bool)
    kept[tails] = kept[heads] = True
    number = np.cumsum(kept) - 1

    length_unit = float(lengths.sum() / max(1, np.count_nonzero(lengths))) or 1.0
    information, prior, spread_unit = _normalised_information(problem, nodes[kept])
    cost_unit = spread_unit / (problem.tradeoff or 1.0)
    return Graph(
        problem=problem,
        tails=number[tails],
        heads=number[heads],
        lengths=lengths / length_unit,
        information=information,
        prior=prior,
        budget=budget / length_unit,
        length_weight=0.0 if problem.tradeoff is None else length_unit / cost_unit,
        cost_unit=cost_unit,
        from_start=from_start[kept] / length_unit,
        to_end=to_end[kept] / length_unit,
        problem_nodes=nodes[kept],
        problem_edges=rows,
    )


def _with_start_and_end(problem: Problem) -> tuple[np.ndarray, ...]:
    """The problem's number of each node; and the sorted edges' tails, heads, lengths and rows."""
    source, target = problem.source, problem.target
    everything = np.arange(problem.node_count)
    inner = everything[(everything != source) & (everything != target)]
    nodes = np.concatenate([[source], inner, [target]])
    end = len(nodes) - 1
    # The spare last entry takes the writes for a free end.
    as_tail, as_head = np.full((2, problem.node_count + 1), -1)
    as_tail[nodes[:-1]], as_head[nodes[1:]] = np.arange(end), np.arange(1, end + 1)
    tails, heads = as_tail[problem.edges[:, 0]], as_head[problem.edges[:, 1]]
    rows = np.flatnonzero((tails >= 0) & (heads >= 0))

    firsts = np.arange(1, end if source == FREE else 1)
    lasts = np.arange(1, end if target == FREE else 1)
    if problem.closed or (source == FREE) != (target == FREE):
        lasts = np.append(0, lasts)  # staying at the fixed end is a path
    tails = np.concatenate([np.zeros_like(firsts), tails[rows], lasts])
    heads = np.concatenate([firsts, heads[rows], np.full_like(lasts, end)])
    lengths = np.concatenate([np.zeros(len(firsts)), problem.lengths[rows], np.zeros(len(lasts))])
    rows = np.concatenate([np.full_like(firsts, -1), rows, np.full_like(lasts, -1)])
    order = np.argsort(tails * len(nodes) + heads, kind="stable")
    return nodes, tails[order], heads[order], lengths[order], rows[order]


def _check_feasible(problem: Problem, least_length: float, budget: float) -> None:
    if least_length == np.inf:
        raise InfeasibleError(
            f"target {problem.target} is unreachable from source {problem.source}"
        )
    if least_length > budget:
        raise InfeasibleError(
            f"the budget {problem.budget:.12g} is too small: the shortest path to the target "
            f"needs a budget of {least_length:.12g}",
            required_budget=float(least_length),
        )


def _normalised_information(
    problem: Problem, nodes: np.ndarray
) -> tuple[Information, np.ndarray, float]:
    """The information of `nodes`, the prior with that of the fixed ends, and their unit."""
    seen = problem.information
    prior = pack(problem.prior)
    add_views(prior, seen, np.setdiff1d(nodes[[0, -1]], [FREE]))
    total = prior.copy()
    add_views(total, seen, nodes[1:-1])
    unit = spread(total, problem.criterion)

    offsets = np.cumsum(np.concatenate([[0, 0], np.diff(seen.offsets)[nodes[1:-1]], [0]]))
    scaled = Information(offsets, np.empty(offsets[-1], np.int32), np.empty((offsets[-1], 6)))
    _copy_views(scaled, seen, nodes, unit)
    return scaled, prior * unit, unit


@kernel
def add_views(total: np.ndarray, information: Information, nodes: np.ndarray) -> None:
    """Add what `nodes` see to packed information (P, 6)."""
    for node in nodes:
        for row in range(information.offsets[node], information.offsets[node + 1]):
            for entry in range(6):
                total[information.landmarks[row], entry] += information.blocks[row, entry]


@kernel
def _copy_views(into: Information, seen: Information, nodes: np.ndarray, factor: float) -> None:
    for node in range(1, len(nodes) - 1):
        shift = seen.offsets[nodes[node]] - into.offsets[node]
        for row in range(into.offsets[node], into.offsets[node + 1]):
            into.landmarks[row] = seen.landmarks[row + shift]
            for entry in range(6):
                into.blocks[row, entry] = factor * seen.blocks[row + shift, entry]
