"""The paper's linear formulation (P5): gather the greatest trace of information.

With a trade-off it minimises length − trace / λ; with a budget it maximises the trace within it.
"""

from __future__ import annotations

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.prices import Knapsack
from view_path_planner.solve.shortest import Adjacency, branch
from view_path_planner.solve.stop import Stop

_BEAM_WIDTH = 300


def linear_path(graph: Graph, stop: Stop, *, rounds: int | None = None) -> np.ndarray:
    """The best path of P5, or the best found within `stop` and `rounds` of adding loop cuts."""
    weights = _edge_weights(graph)
    acyclic, parents = _shortest_if_acyclic(graph.outgoing, weights)
    if acyclic and graph.length(path := branch(parents, graph.end)) <= graph.budget:
        return path
    from view_path_planner.solve.integer_program import cheapest_path

    return cheapest_path(graph, weights, _beam_search(graph, weights, stop), stop, rounds)


def _edge_weights(graph: Graph) -> np.ndarray:
    """The objective of P5 as a weight per edge, scaled so that the largest is about 1."""
    seen, tradeoff = graph.information, graph.problem.tradeoff
    traces = np.bincount(seen.nodes(), seen.blocks[:, [0, 3, 5]].sum(axis=1), graph.node_count)
    weights = -traces[graph.heads].astype(float)
    if tradeoff is not None:
        # The graph's information is the problem's times cost_unit * λ.
        weights += graph.length_weight * (graph.cost_unit * tradeoff) ** 2 * graph.lengths
    return weights / (np.abs(weights).max() or 1.0)


def _beam_search(graph: Graph, weights: np.ndarray, stop: Stop) -> np.ndarray:
    """A good feasible path, since the integer program may take long to find its first."""
    best = graph.shortest_path()
    least = weights[graph.edges_of(best)].sum()
    rewards = np.zeros(graph.node_count)
    rewards[graph.heads] = -weights
    price = Knapsack(graph).price(rewards, graph.budget)
    paths, weight, length = np.array([[graph.start]]), np.zeros(1), np.zeros(1)
    while len(paths) and not stop():
        visited = np.zeros((len(paths), graph.node_count), bool)
        np.put_along_axis(visited, paths, True, axis=1)
        first, after = graph.outgoing.offsets[[paths[:, -1], paths[:, -1] + 1]]
        rows = np.repeat(np.arange(len(paths)), after - first)
        edges = np.arange(len(rows)) + (after - np.cumsum(after - first))[rows]
        heads = graph.heads[edges]
        weight, length = weight[rows] + weights[edges], length[rows] + graph.lengths[edges]
        open_ = ~visited[rows, heads] & (length + graph.to_end[heads] <= graph.budget)
        for done in np.flatnonzero(open_ & (heads == graph.end) & (weight < least)):
            if weight[done] < least:
                best, least = np.append(paths[rows[done]], graph.end), weight[done]
        # Keep the best way to each node, and of those the best few.
        order = np.flatnonzero(open_)[np.argsort((weight + price * length)[open_])]
        kept = order[np.sort(np.unique(heads[order], return_index=True)[1])][:_BEAM_WIDTH]
        paths = np.column_stack([paths[rows[kept]], heads[kept]])
        weight, length = weight[kept], length[kept]
    return best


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
