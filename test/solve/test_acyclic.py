import networkx as nx
import numpy as np
import pytest

from test.solve.awkward_problems import grid_problem
from test.solve.small_problems import small_problem
from view_path_planner.errors import InputError
from view_path_planner.files.problems import load_problem
from view_path_planner.solve import make_acyclic


def as_networkx(problem):
    graph = nx.empty_graph(problem.node_count, nx.DiGraph)
    graph.add_weighted_edges_from(zip(*problem.edges.T.tolist(), problem.lengths, strict=True))
    return graph


def distances_to_fixed_end(problem):
    source, target = (None, problem.target) if problem.target >= 0 else (problem.source, None)
    return nx.shortest_path_length(as_networkx(problem), source, target, weight="weight")


def test_no_cycle_is_left_and_no_distance_grows():
    for problem in map(small_problem, range(100)):
        if problem.source != problem.target:
            reduced = make_acyclic(problem)
            assert nx.is_directed_acyclic_graph(as_networkx(reduced))
            assert distances_to_fixed_end(reduced) == pytest.approx(distances_to_fixed_end(problem))


def test_every_edge_toward_the_target_is_kept():
    problem = grid_problem(0, budget=9)
    onward = problem.edges[problem.edges[:, 0] < problem.edges[:, 1]]
    np.testing.assert_array_equal(make_acyclic(problem).edges, onward)


@pytest.mark.parametrize(("end", "cause"), [(0, "closed tour"), (-1, "two free ends")])
def test_a_problem_without_a_direction_is_refused(end, cause):
    with pytest.raises(InputError, match=cause):
        make_acyclic(grid_problem(0, source=end, target=end, budget=9))


def test_the_hall_becomes_the_acyclic_hall(shared):
    hall, acyclic = (load_problem(shared / f"problems/{n}.npz") for n in ("hall", "hall_acyclic"))
    np.testing.assert_array_equal(make_acyclic(hall).edges, acyclic.edges)
