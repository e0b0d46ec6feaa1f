"""The simple path of least weight, where cycles may be negative: an integer program on HiGHS."""

from __future__ import annotations

import itertools
import math
from typing import Any

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.flows import incidence, two_cycles
from view_path_planner.solve.shortest import branch
from view_path_planner.solve.stop import Stop

_FRACTIONAL_ROUNDS = 60


def cheapest_path(
    graph: Graph, weights: np.ndarray, known: np.ndarray, stop: Stop, rounds: int | None
) -> np.ndarray:
    """Solve, forbid the loops in the answer, and solve again until there are none.

    The first rounds leave out integrality, since they find most of the loops far sooner.
    `known` is a feasible path, and the answer is never worse.
    """

    def weigh(path: np.ndarray) -> float:
        return float(weights[graph.edges_of(path)].sum())

    if stop():
        return known
    best, program = known, _Program(graph, weights, stop)
    for done in itertools.count() if rounds is None else range(rounds):
        flows = program.solve(best)
        if program.integral:
            paths = [branch(_parents(graph, flow), graph.end) for flow in flows]
            best = min([best, *(p for p in paths if graph.length(p) <= graph.budget)], key=weigh)
        if stop():
            break
        cuts = [program.cut_off(flow) for flow in flows]
        if program.integral and not (cuts and cuts[-1]):
            break
        if not any(cuts) or done == _FRACTIONAL_ROUNDS:
            program.require_integers()
    return best


class _Program:
    """Its variables are each edge's flow, and then each node's."""

    def __init__(self, graph: Graph, weights: np.ndarray, stop: Stop) -> None:
        self._graph, self._stop, self.integral = graph, stop, False
        # The callback must not hold `self`: a cycle through HiGHS would never be freed.
        found: list[np.ndarray] = []
        self._found = found
        self._highs = highs = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("mip_rel_gap", 1e-6)):
            highs.setOptionValue(option, value)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop()))
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(stop()))
        highs.cbMipImprovingSolution.subscribe(
            lambda event: found.append(np.array(event.data_out.mip_solution))
        )

        edges, nodes = len(weights), graph.node_count
        lower = np.zeros(edges + nodes)
        lower[edges + graph.start] = 1
        highs.addVars(len(lower), lower, np.ones(len(lower)))
        # With negative weights on many edges, HiGHS's first pivot takes seconds. Nodes are fewer.
        on_nodes = np.zeros(nodes)
        np.minimum.at(on_nodes, graph.heads, weights)
        costs = np.append(weights - on_nodes[graph.heads], on_nodes)
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        visits = sparse.identity(nodes, format="csr")
        self._add_rows(incidence(graph.tails, nodes)[:-1], visits[:-1], 0, 0)
        self._add_rows(incidence(graph.heads, nodes)[1:], visits[1:], 0, 0)
        self._add_rows([graph.lengths], (1, nodes), -math.inf, graph.budget)
        self._pairs = two_cycles(graph, np.arange(edges))

    def require_integers(self) -> None:
        edges = np.arange(len(self._graph.tails), dtype=np.int32)
        self._highs.changeColsIntegrality(len(edges), edges, np.ones(len(edges), np.uint8))
        self.integral = True

    def solve(self, known: np.ndarray) -> list[np.ndarray]:
        """The flows that it came across, the best last. `known` is a feasible path."""
        graph, highs = self._graph, self._highs
        self._found.clear()
        if self.integral:
            start = highspy.HighsSolution()
            used = np.append(graph.edges_of(known), len(graph.tails) + known)
            start.col_value = np.bincount(used, minlength=highs.getNumCol()).astype(float)
            highs.setSolution(start)
        spent = 0.0 if self.integral else highs.getRunTime()  # an LP's clock is never reset
        highs.setOptionValue("time_limit", spent + self._stop.seconds_left())
        highs.run()
        if (solution := highs.getSolution()).value_valid:
            self._found.append(np.array(solution.col_value))
        flows = [values[: len(graph.tails)] for values in self._found]
        return [flow.round() for flow in flows] if self.integral else flows

    def cut_off(self, flow: np.ndarray) -> bool:
        """Add rows that every path keeps and this flow does not. Says whether there were any."""
        graph, edges = self._graph, len(flow)
        visits = np.bincount(graph.heads, flow, graph.node_count)
        rows: list[tuple[np.ndarray, np.ndarray]] = []
        for ends in graph.tails, graph.heads:
            # A path does not come to a node and leave it between the same two nodes.
            nodes = ends[self._pairs[0]]
            broken = flow[self._pairs].sum(axis=0) > visits[nodes] + 1e-3
            rows += zip(self._pairs.T[broken], nodes[broken], strict=True)
        for loop in _loops(graph, flow):
            # A path that visits k of these nodes uses at most k − 1 edges among them.
            inside = np.flatnonzero(loop[graph.tails] & loop[graph.heads])
            nodes = np.flatnonzero(loop)
            others = np.delete(nodes, np.argmax(visits[nodes]))
            if flow[inside].sum() > visits[others].sum() + 1e-3:
                rows.append((inside, others))
        for some_edges, some_nodes in rows:
            columns = np.append(some_edges, edges + some_nodes).astype(np.int32)
            signs = np.where(columns < edges, 1.0, -1.0)
            self._highs.addRow(-math.inf, 0, len(columns), columns, signs)
        if self.integral and not rows and graph.lengths @ flow > graph.budget:
            # The solver's tolerance is wider than the budget's.
            used = np.flatnonzero(flow).astype(np.int32)
            self._highs.addRow(-math.inf, len(used) - 1, len(used), used, np.ones(len(used)))
            return True
        return bool(rows)

    def _add_rows(self, on_edges: Any, on_nodes: Any, lower: float, upper: float) -> None:
        """Rows of the form lower ≤ on_edges · flow − on_nodes · visits ≤ upper."""
        rows = sparse.hstack([sparse.csr_matrix(on_edges), -sparse.csr_matrix(on_nodes)], "csr")
        count = rows.shape[0]
        least, most = np.full(count, float(lower)), np.full(count, float(upper))
        self._highs.addRows(count, least, most, rows.nnz, rows.indptr, rows.indices, rows.data)


def _loops(graph: Graph, flow: np.ndarray) -> list[np.ndarray]:
    """Sets of nodes, each as a mask, within which much of the flow circles."""
    loops = {}
    for least in 1e-6, 0.15, 0.3, 0.45, 0.7:
        used = flow > least
        support = sparse.csr_matrix(
            (flow[used], (graph.tails[used], graph.heads[used])), shape=(graph.node_count,) * 2
        )
        _, labels = connected_components(support, connection="strong")
        for label in np.flatnonzero(np.bincount(labels) > 2):
            loop = labels == label
            loops[loop.tobytes()] = loop
    return list(loops.values())


def _parents(graph: Graph, flow: np.ndarray) -> np.ndarray:
    parents = np.full(graph.node_count, -1)
    parents[graph.heads[flow > 0]] = graph.tails[flow > 0]
    return parents
