"""The reduced graph of section 5 of the paper: a few important nodes, joined by shortest paths."""

from __future__ import annotations

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.search.legs import Legs, join
from view_path_planner.solve.search.network import Network
from view_path_planner.solve.search.workshop import Workshop
from view_path_planner.solve.shortest import adjacency, shortest_tree

_NODES = 25
_SAMPLES = 50


def reduce_graph(graph: Graph, flow: np.ndarray, workshop: Workshop) -> tuple[Legs, Network]:
    """The legs between the important nodes, and the complete graph that has them as edges."""
    nodes = [graph.start, *_important_nodes(graph, flow, workshop), graph.end]
    trees = [shortest_tree(graph.outgoing, node)[1] for node in nodes[:-1]]
    legs = join(graph.outgoing, nodes, trees)
    tails, heads = np.array(np.nonzero(legs.lengths < np.inf), order="C")
    lengths = legs.lengths[tails, heads]
    return legs, workshop.network._replace(
        outgoing=adjacency(tails, heads, lengths, len(nodes)),
        incoming=adjacency(heads, tails, lengths, len(nodes)),
        from_start=graph.from_start[nodes],
        to_end=graph.to_end[nodes],
    )


def _important_nodes(graph: Graph, flow: np.ndarray, workshop: Workshop) -> list[int]:
    """Of several samples drawn in proportion to the flow through them, the one that sees best."""
    weights = np.bincount(graph.heads, flow, graph.node_count)[1:-1].clip(1e-9)
    # Sorting by these keys draws without replacement.
    keys = workshop.random.exponential(size=(_SAMPLES, len(weights))) / weights
    samples = 1 + np.argsort(keys, axis=1)[:, :_NODES]
    return min(samples, key=lambda sample: workshop.spreads(sample)[1]).tolist()
