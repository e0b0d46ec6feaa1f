import numpy as np
import pytest

from test.solve.awkward_problems import AWKWARD, awkward_problem, grid_problem
from test.solve.small_problems import KINDS, brute_force, feasible_paths, small_problem
from view_path_planner.solve import branching
from view_path_planner.solve.graph import prepare
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.proof.regions import most_steps
from view_path_planner.solve.stop import Count, Deadline

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def branch(problem, stop=None, **options):
    """With no search to help it."""
    graph, never = prepare(problem), Deadline(None)
    incumbent = Incumbent(graph, never)
    branching.branch_and_bound(graph, incumbent, stop or never, **options)
    return incumbent.solution()


def assert_proves_the_optimum(problem):
    found, (optimum, _) = branch(problem), brute_force(problem)
    assert found.optimal
    assert found.nodes in [nodes for nodes, _ in feasible_paths(problem)]
    assert found.cost == pytest.approx(optimum, rel=1e-6)
    assert found.lower_bound <= optimum


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_it_equals_brute_force(first):
    for seed in range(first, first + 50):
        assert_proves_the_optimum(small_problem(seed))


@pytest.mark.parametrize("name", AWKWARD)
def test_it_equals_brute_force_on_awkward_problems(name):
    for seed in range(20):
        assert_proves_the_optimum(awkward_problem(name, seed))


@pytest.mark.parametrize(("criterion", "form"), KINDS)
@pytest.mark.parametrize("target", [15, 0, -1])
def test_it_equals_brute_force_on_lattices(criterion, form, target):
    objective = {form: 9 if form == "budget" else 0.5}
    assert_proves_the_optimum(grid_problem(3, criterion=criterion, target=target, **objective))


@pytest.mark.parametrize("criterion", ["trace", "max_eigenvalue"])
def test_the_bound_is_valid_and_rises_wherever_it_is_stopped(criterion):
    problem = grid_problem(4, side=5, budget=10, criterion=criterion)
    optimum, _ = brute_force(problem)
    bounds = [branch(problem, Count(asked)).lower_bound for asked in (0, 2, 5, 10, 30, 60, 1000)]
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 2
    assert bounds[-1] <= optimum


def test_counted_rounds_repeat():
    problem = grid_problem(5, side=7, budget=18)
    first, second = branch(problem, rounds=5), branch(problem, rounds=5)
    assert not first.optimal
    assert (first.nodes, first.lower_bound) == (second.nodes, second.lower_bound)


def test_it_still_ends_when_short_of_memory(monkeypatch):
    monkeypatch.setattr(branching, "_MOST_OPEN_BYTES", 1)
    assert_proves_the_optimum(grid_problem(6, side=5, budget=12))


def test_a_graph_too_large_to_branch_on_keeps_a_valid_bound(monkeypatch):
    monkeypatch.setattr(branching, "_MOST_PLACES", 10)
    problem = grid_problem(6, budget=10)
    assert 0 < branch(problem).lower_bound < brute_force(problem)[0]


def test_no_feasible_path_has_more_steps_than_are_searched():
    for seed in range(60):
        problem = small_problem(seed)
        free_ends = (problem.source == -1) + (problem.target == -1)
        most = max(len(nodes) - 1 + free_ends for nodes, _ in feasible_paths(problem))
        assert most <= most_steps(prepare(problem), np.inf)
