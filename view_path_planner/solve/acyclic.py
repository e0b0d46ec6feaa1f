"""The paper's reduction of a graph to an acyclic one (section 4.1)."""

from __future__ import annotations

from view_path_planner.errors import InputError
from view_path_planner.problem import FREE, Problem
from view_path_planner.solve.shortest import adjacency, shortest_tree


def make_acyclic(problem: Problem) -> Problem:
    """A copy with only the edges that lead closer to the target, or away from the source if free.

    Distance is measured along the graph, and a shortest path always survives. The copy is much
    quicker to solve exactly, but a bound on it says nothing about the original.

    Raises:
        InputError: for a closed tour, or if both ends are free.
    """
    if problem.source == problem.target:
        kind = "a closed tour" if problem.closed else "a path with two free ends"
        raise InputError(f"{kind} has no direction in which to make the graph acyclic")
    if problem.target == FREE:
        root, (inner, outer) = problem.source, problem.edges.T.copy()
    else:
        root, (outer, inner) = problem.target, problem.edges.T.copy()
    links = adjacency(inner, outer, problem.lengths, problem.node_count)
    distances, parents = shortest_tree(links, root)
    # Equal distances differ by rounding. The tree's own edges may have no length.
    kept = (distances[inner] * (1 + 1e-12) < distances[outer]) | (parents[outer] == inner)
    return problem.replace(edges=problem.edges[kept], lengths=problem.lengths[kept])
