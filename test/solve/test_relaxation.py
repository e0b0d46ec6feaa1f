import numpy as np
import pytest

from benchmarks.problems import roadmap
from test.solve.awkward_problems import AWKWARD, awkward_problem, grid_problem
from test.solve.plain_model import plain_relaxation
from test.solve.small_problems import brute_force, small_problem
from view_path_planner.errors import InputError
from view_path_planner.problem import Problem
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.proof import conic
from view_path_planner.solve.relaxation import RELAXATIONS, relax
from view_path_planner.solve.stop import Count, Deadline

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def bounds_by_round(problem):
    graph, rounds = prepare(problem), []
    relax(graph, Deadline(None), report=rounds.append)
    return np.array([relaxed.lower_bound for relaxed in rounds]) * graph.cost_unit


def test_every_round_gives_a_valid_bound():
    for seed in range(200):
        problem = small_problem(seed)
        bounds = bounds_by_round(problem)
        assert bounds[0] > 0, seed
        assert np.all(np.diff(bounds) >= 0), seed
        assert bounds[-1] <= brute_force(problem)[0], seed


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_problems_get_valid_bounds(name):
    for seed in range(20):
        problem = awkward_problem(name, seed)
        assert 0 < bounds_by_round(problem)[-1] <= brute_force(problem)[0], seed


@pytest.mark.parametrize("seed", range(20))
def test_each_back_end_reaches_the_plain_model(seed):
    problem = small_problem(seed, max_nodes=20)
    graph, expected = prepare(problem), plain_relaxation(problem)
    for backend in RELAXATIONS:
        found = relax(graph, Deadline(None), backend=backend).lower_bound * graph.cost_unit
        share = 0.99 if backend == "cutting_plane" else 0.998
        assert share * expected <= found <= expected * (1 + 1e-4), backend


@pytest.mark.parametrize("backend", RELAXATIONS)
def test_two_cycles_are_forbidden(backend):
    """Nodes 1 and 2 are too far away for a path, and a loop between them may carry only ½."""
    information = np.array([0, 1, 1, 0])[:, None, None, None] * np.eye(3)
    edges = [(0, 3), (0, 1), (1, 3), (0, 2), (2, 3), (1, 2), (2, 1)]
    lengths = [1, 50, 50, 50, 50, 0.01, 0.01]
    problem = Problem(edges, lengths, information, [np.eye(3)], source=0, target=3, tradeoff=1)
    graph = prepare(problem)
    found = relax(graph, Deadline(None), backend=backend).lower_bound * graph.cost_unit
    assert found == pytest.approx(1.01 + 3 / 2, rel=0.006)


@pytest.mark.parametrize("backend", RELAXATIONS)
def test_the_flow_is_a_unit_from_start_to_end_within_the_budget(backend):
    graph = prepare(grid_problem(0, side=5, budget=12))
    _, flow, visits = relax(graph, Deadline(None), backend=backend)
    np.testing.assert_allclose(np.bincount(graph.tails, flow), visits[:-1], atol=1e-3)
    assert visits[graph.end] == pytest.approx(1, abs=1e-3)
    assert visits.max() <= 1.001
    assert flow @ graph.lengths <= 1.02 * graph.budget


@pytest.mark.parametrize("backend", RELAXATIONS)
def test_without_any_time_there_is_still_a_bound(backend):
    problem = grid_problem(1, budget=8)
    graph = prepare(problem)
    found = relax(graph, Deadline(0), backend=backend).lower_bound * graph.cost_unit
    assert found == pytest.approx(problem.cost(range(16)))


def test_a_loosely_solved_conic_program_still_proves_its_bound(monkeypatch):
    monkeypatch.setitem(conic._SETTINGS, "scs", {"max_iters": 30})
    for seed in range(12):
        problem = small_problem(seed)
        graph = prepare(problem)
        found = relax(graph, Deadline(None), backend="scs").lower_bound * graph.cost_unit
        assert 0 < found <= brute_force(problem)[0]


def test_counted_rounds_repeat():
    graph = prepare(grid_problem(2, side=7, budget=16))
    first, second = relax(graph, Deadline(None), rounds=4), relax(graph, Deadline(None), rounds=4)
    assert first.lower_bound == second.lower_bound < relax(graph, Count(100)).lower_bound
    np.testing.assert_array_equal(first.edge_flow, second.edge_flow)


def test_a_conic_back_end_refuses_a_huge_problem():
    graph = prepare(roadmap(0, views=1000, landmarks=400, share=0.8, budget=1000))
    with pytest.raises(InputError, match="use cutting_plane"):
        relax(graph, Deadline(None), backend="clarabel", rounds=0)
