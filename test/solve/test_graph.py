import numpy as np
import pytest

from test.solve.small_problems import feasible_paths, small_problem
from test.solve.workbench import lattice
from view_path_planner.solve.graph import prepare


def paths_of(graph, path=(0,)):
    if path[-1] == graph.end:
        yield np.array(path)
    for head in graph.heads[graph.tails == path[-1]]:
        if head not in path:
            yield from paths_of(graph, (*path, head))


@pytest.mark.parametrize("seed", range(40))
def test_the_graph_has_the_problems_feasible_paths_at_the_same_cost(seed):
    problem = small_problem(seed, max_nodes=6)
    graph = prepare(problem)
    paths = [path for path in paths_of(graph) if graph.length(path) <= graph.budget]
    assert sorted(map(graph.problem_path, paths)) == sorted(p for p, _ in feasible_paths(problem))
    for path in paths:
        expected = problem.cost(graph.problem_path(path))
        assert graph.cost(path) * graph.cost_unit == pytest.approx(expected)


def test_nodes_beyond_the_budget_are_pruned():
    assert prepare(lattice(target=2, budget=2.9)).problem_nodes.tolist() == [0, 1, 8, 2]
