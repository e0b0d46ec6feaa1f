"""The paper's linear formulation (P5): gather the greatest trace of information.

With a trade-off it minimises length − trace / λ; with a budget it maximises the trace within it.
"""

from __future__ import annotations

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.graph import Graph
from view_path_planner.solve.shortest import Adjacency, branch
from view_path_planner.solve.stop import Stop


def linear_path(graph: Graph, stop: Stop, *, rounds: int | None = None) -> np.ndarray:
    """The best path of P5, or the best found within `stop` and `rounds` of adding loop cuts."""
    weights = _edge_weights(graph)
    acyclic, parents = _shortest_if_acyclic(graph.outgoing, weights)
    if acyclic and graph.length(path := branch(parents, graph.end)) <= graph.budget:
        return path
    from view_path_planner.solve.integer_program import cheapest_path

    return cheapest_path(graph, weights, stop, rounds)


def _edge_weights(graph: Graph) -> np.ndarray:
    """The objective of P5 as a weight per edge, scaled so that the largest is about 1."""
    seen, tradeoff = graph.information, graph.problem.tradeoff
    traces = np.bincount(seen.nodes(), seen.blocks[:, [0, 3, 5]].sum(axis=1), graph.node_count)
    weights = -traces[graph.heads].astype(float)
    if tradeoff is not None:
        # The graph's information is the problem's times cost_unit * λ.
        weights += graph.length_weight * (graph.cost_unit * tradeoff) ** 2 * graph.lengths
    return weights / (np.abs(weights).max() or 1.0)


@kernel
def _shortest_if_acyclic(links: Adjacency, weights: np.ndarray) -> tuple[bool, np.ndarray]:
    """Whether the graph is acyclic; and if so, the tree of least weight from node 0."""
    count = len(links.offsets) - 1
    waiting, order = np.zeros(count, np.int64), np.zeros(count, np.int64)
    distances, parents = np.full(count, np.inf), np.full(count, -1)
    for head in links.neighbours:
        waiting[head] += 1
    distances[0], done, ready = 0.0, 0, 1
    while done < ready:
        node = order[done]
        done += 1
        for edge in range(links.offsets[node], links.offsets[node + 1]):
            head = links.neighbours[edge]
            if distances[node] + weights[edge] < distances[head]:
                distances[head], parents[head] = distances[node] + weights[edge], node
            waiting[head] -= 1
            if waiting[head] == 0:
                order[ready] = head
                ready += 1
    return done == count, parents
