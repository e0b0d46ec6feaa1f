"""The reduced graph of section 5 of the paper: a few important nodes, joined by shortest paths."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.search.network import Network
from view_path_planner.solve.search.workshop import Workshop
from view_path_planner.solve.shortest import adjacency, branch, shortest_tree

_NODES = 25
_SAMPLES = 50


def important_nodes(graph: Graph, node_flow: np.ndarray, workshop: Workshop) -> np.ndarray:
    """Of several samples drawn in proportion to the flow, the one that sees best."""
    weights = np.clip(node_flow[1:-1], 1e-9, None)
    count = min(_NODES, len(weights))
    # Sorting by these keys draws without replacement.
    keys = workshop.random.exponential(size=(_SAMPLES, len(weights))) / weights
    samples = 1 + np.argsort(keys, axis=1)[:, :count]
    best = min(samples, key=lambda sample: workshop.spreads(sample)[1])
    return np.concatenate([[graph.start], np.sort(best), [graph.end]])


class ReducedGraph:
    """The complete graph on `nodes`, which begin with the start and finish with the end."""

    def __init__(self, graph: Graph, nodes: np.ndarray) -> None:
        trees = [shortest_tree(graph.outgoing, node) for node in nodes]
        distances = np.array([distances[nodes] for distances, _ in trees])
        np.fill_diagonal(distances, np.inf)
        tails, heads = np.array(np.nonzero(distances < np.inf), order="C")
        lengths = distances[tails, heads]
        self.network = Network(
            adjacency(tails, heads, lengths, len(nodes)),
            adjacency(heads, tails, lengths, len(nodes)),
            graph.from_start[nodes],
            graph.to_end[nodes],
            float(graph.budget),
            float(graph.length_weight),
        )
        self._ways = {
            (tail, head): branch(trees[tail][1], nodes[head])[1:].tolist()
            for tail, head in zip(tails.tolist(), heads.tolist(), strict=True)
        }

    def expand(self, path: np.ndarray) -> np.ndarray:
        """The path on the full graph, with its loops erased."""
        walk = [0, *(node for edge in pairwise(path.tolist()) for node in self._ways[edge])]
        last_visit = {node: place for place, node in enumerate(walk)}
        simple, place = [], 0
        while place < len(walk):
            simple.append(walk[place])
            place = last_visit[walk[place]] + 1
        return np.array(simple, dtype=np.int64)
