from itertools import pairwise

import numpy as np

from test.solve.workbench import lattice, new_run
from view_path_planner.solve.rounding import round_flow, tour_flow

WINDING = [0, 7, 14, 21, 22, 23, 16, 9, 2]


def rounded(problem, shares, way=round_flow):
    """Of the flow that sends each share along its path."""
    run = new_run(problem)
    graph, flow = run.graph, np.zeros(len(run.graph.tails))
    tails, heads = graph.problem_nodes[graph.tails], graph.problem_nodes[graph.heads]
    for share, nodes in shares:
        for tail, head in pairwise(nodes):
            flow[(tails == tail) & (heads == head)] += share
    return graph.problem_path(way(graph, flow, run.workshop()))


def test_the_path_with_most_flow_is_followed():
    assert rounded(lattice(target=2), [(0.9, WINDING), (0.1, [0, 1, 2])]) == WINDING


def test_a_flow_that_is_too_long_is_followed_within_the_budget():
    problem = lattice(target=2, budget=7.5)
    nodes = rounded(problem, [(0.9, WINDING), (0.1, [0, 1, 2])])
    assert 5 < problem.length(nodes) <= 7.5
    assert nodes[:3] == WINDING[:3]


def test_a_tour_reaches_flow_that_circles_far_from_the_source():
    loop = [32, 33, 40, 39, 32]
    assert rounded(lattice(), [(1.0, loop)]) == [0]
    assert set(loop) & set(rounded(lattice(), [(1.0, loop)], tour_flow))
