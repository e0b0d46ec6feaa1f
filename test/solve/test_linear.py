import numpy as np
import pytest

from test.solve.awkward_problems import grid_problem
from test.solve.small_problems import feasible_paths, small_problem
from view_path_planner.problem import Problem
from view_path_planner.solve import integer_program, make_acyclic
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.linear import _edge_weights, linear_path
from view_path_planner.solve.stop import Count, Deadline


def linear_costs(problem):
    """P5's objective for every feasible path."""
    dense = problem.information.to_dense(problem.landmark_count)
    traces = np.einsum("npii->n", dense)

    def cost(nodes, length):
        trace = traces[sorted(set(nodes))].sum()
        return -trace if problem.tradeoff is None else length - trace / problem.tradeoff

    return {tuple(nodes): cost(nodes, length) for nodes, length in feasible_paths(problem)}


def assert_best(problem, graph, path):
    costs = linear_costs(problem)
    assert costs[tuple(graph.problem_path(path))] == pytest.approx(min(costs.values()), abs=1e-4)


def test_it_equals_brute_force():
    for seed in range(60):
        graph = prepare(problem := small_problem(seed))
        assert_best(problem, graph, linear_path(graph, Deadline(None)))


def test_the_integer_program_needs_no_good_path_to_start_from():
    lattices = [grid_problem(0, target=-1, budget=7), grid_problem(1, target=0, tradeoff=9)]
    for problem in [*lattices, *map(small_problem, range(60, 120))]:
        graph = prepare(problem)
        path = integer_program.cheapest_path(
            graph, _edge_weights(graph), graph.shortest_path(), Deadline(None), None
        )
        assert_best(problem, graph, path)


@pytest.mark.parametrize("objective", [{"tradeoff": 2}, {"budget": 8}])
def test_an_acyclic_graph_needs_no_integer_program(monkeypatch, objective):
    monkeypatch.delattr(integer_program, "cheapest_path")
    problem = make_acyclic(grid_problem(2, side=5, **objective))
    graph = prepare(problem)
    assert_best(problem, graph, linear_path(graph, Deadline(0)))


def test_a_path_a_hair_over_the_budget_is_not_taken():
    information = np.array([0, 1, 2, 0])[:, None, None, None] * np.eye(3)
    edges, lengths = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [1, 1, 1e-9, 1, 1]
    problem = Problem(edges, lengths, information, [np.eye(3)], source=0, target=3, budget=2)
    assert linear_path(prepare(problem), Deadline(None)).tolist() == [0, 2, 3]


@pytest.mark.parametrize("asked", [0, 3, 12, 40])
def test_the_path_is_feasible_wherever_it_is_stopped(asked):
    problem = grid_problem(3, target=-1, budget=7)
    graph = prepare(problem)
    assert tuple(graph.problem_path(linear_path(graph, Count(asked)))) in linear_costs(problem)
