import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from benchmarks.problems import site
from test.solve.small_problems import small_problem
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.proof.assignment import cheapest_flow
from view_path_planner.solve.stop import Deadline


def least_by_scipy(graph, costs):
    matrix = np.full((graph.node_count,) * 2, np.inf)
    np.fill_diagonal(matrix, 0)
    matrix[graph.tails, graph.heads] = costs
    matrix = matrix[:-1, 1:]
    return matrix[linear_sum_assignment(matrix)].sum()


def test_the_flow_is_the_cheapest_and_its_bound_is_its_cost():
    for seed in range(100):
        graph = prepare(small_problem(seed, max_nodes=25))
        costs = np.random.default_rng(seed).normal(seed % 3 - 1, 1, len(graph.tails)).round(1)
        least, edges = cheapest_flow(graph.outgoing, costs, Deadline(None))

        assert least == pytest.approx(least_by_scipy(graph, costs))
        assert costs[edges].sum() == pytest.approx(least)
        assert sorted([*graph.tails[edges], graph.end]) == sorted([0, *graph.heads[edges]])


def test_the_bound_holds_when_stopped_half_way():
    graph = prepare(site(0, size=(26, 26, 1), landmarks=5, budget=100))
    costs = -graph.from_start[graph.heads] * graph.from_start[graph.tails]
    stopped, edges = cheapest_flow(graph.outgoing, costs, Deadline(0))
    assert edges is None
    assert stopped < costs[cheapest_flow(graph.outgoing, costs, Deadline(None))[1]].sum()
