"""The relaxation as one would first write it in CVXPY. It shares no code with the solvers."""

import cvxpy as cp
import networkx as nx
import numpy as np
from scipy import sparse


def plain_relaxation(problem):
    """The approximate value of P3 or P4, with 2-cycle rows and pruning, by Clarabel."""
    graph = _pruned_graph(problem)
    nodes, edges = list(graph), list(graph.edges)
    number = {edge: index for index, edge in enumerate(edges)}
    incidence = sparse.csr_matrix(nx.incidence_matrix(graph, nodes, edges, oriented=True))
    supply = np.array([(node == "end") - (node == "start") for node in nodes])
    flow, visits = cp.Variable(len(edges), nonneg=True), cp.Variable(len(nodes))
    rows = [incidence @ flow == supply, visits == incidence.maximum(0) @ flow, visits <= 1]
    pairs = np.array([(i, number[e[::-1]]) for e, i in number.items() if e[::-1] in number])
    if len(pairs):
        pairs = pairs[pairs[:, 0] < pairs[:, 1]]
        rows.append(flow[pairs[:, 0]] + flow[pairs[:, 1]] <= 1)

    dense = problem.information.to_dense(problem.landmark_count)
    blocks = np.array([0 * dense[0] if node in ("start", "end") else dense[node] for node in nodes])
    fixed = sorted({problem.source, problem.target} - {-1})
    totals = [
        prior + cp.reshape(blocks[:, p].reshape(-1, 9).T @ visits, (3, 3), order="C")
        for p, prior in enumerate(problem.prior + dense[fixed].sum(axis=0))
    ]
    if problem.criterion == "trace":
        spread = sum(cp.matrix_frac(np.eye(3), total) for total in totals)
    else:
        weakest = cp.Variable()
        rows += [total >> weakest * np.eye(3) for total in totals]
        spread = cp.inv_pos(weakest)
    length = np.array([graph.edges[edge]["length"] for edge in edges]) @ flow
    if problem.budget is None:
        return cp.Problem(cp.Minimize(length + spread / problem.tradeoff), rows).solve("CLARABEL")
    return cp.Problem(cp.Minimize(spread), [*rows, length <= problem.budget]).solve("CLARABEL")


def _pruned_graph(problem):
    """From "start" to "end", which stand for the fixed ends or are joined to every node."""
    graph = nx.DiGraph()
    for (tail, head), length in zip(problem.edges.tolist(), problem.lengths, strict=True):
        tail = "start" if tail == problem.source else tail
        head = "end" if head == problem.target else head
        if tail != problem.target and head != problem.source:
            graph.add_edge(tail, head, length=length)
    inner = [n for n in range(problem.node_count) if n not in (problem.source, problem.target)]
    if problem.source == -1:
        graph.add_edges_from((("start", node) for node in inner), length=0.0)
    if problem.target == -1:
        graph.add_edges_from(((node, "end") for node in inner), length=0.0)
    if problem.closed or (problem.source == -1) != (problem.target == -1):
        graph.add_edge("start", "end", length=0.0)
    there = nx.single_source_dijkstra_path_length(graph, "start", weight="length")
    back = nx.single_source_dijkstra_path_length(graph.reverse(), "end", weight="length")
    limit = 1e300 if problem.budget is None else problem.budget * (1 + 1e-10)
    return graph.edge_subgraph(
        (tail, head)
        for tail, head, length in graph.edges(data="length")
        if there.get(tail, np.inf) + length + back.get(head, np.inf) <= limit
    )
