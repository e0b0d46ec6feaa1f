import json
import threading

import numpy as np
import pytest

from test.solve.small_problems import brute_force, small_problem
from test.solve.workbench import assert_feasible, lattice
from view_path_planner.errors import InfeasibleError, InputError
from view_path_planner.files.problems import load_problem
from view_path_planner.problem import Problem
from view_path_planner.solve import methods, solve

METHODS = ("auto", "genetic", "stratified", "rounding", "linear", "exact")
SEARCHES = ("auto", "genetic", "stratified")
ENDS = [(0, 48), (0, -1), (24, 24), (-1, 48), (-1, -1)]
LONG = 600.0  # a time limit that no test waits for


def chain(views, **options):
    """Nodes in a row, 1 apart; node i gives `views[i]` times the prior."""
    edges = [(node, node + 1) for node in range(len(views) - 1)]
    edges += [edge[::-1] for edge in edges]
    information = np.reshape(views, (-1, 1, 1, 1)) * np.eye(3)
    return Problem(edges, np.ones(len(edges)), information, [np.eye(3)], **options)


def test_auto_finds_the_optimum_of_small_problems_of_every_kind():
    for seed in range(100):
        problem = small_problem(seed)
        solution, (optimum, _) = solve(problem, iterations=60), brute_force(problem)
        assert_feasible(problem, solution)
        assert solution.cost == pytest.approx(optimum), seed
        assert solution.lower_bound <= optimum * (1 + 1e-9), seed


@pytest.mark.parametrize("method", ["genetic", "stratified", "rounding"])
def test_the_papers_methods_stay_feasible_on_small_problems(method):
    for seed in range(40):
        problem = small_problem(seed)
        assert_feasible(problem, solve(problem, method=method, iterations=3))


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize(("source", "target"), ENDS)
def test_each_kind_of_end_gets_a_path_far_better_than_the_shortest(method, source, target):
    problem = lattice(source=source, target=target)
    solution = solve(problem, method=method, iterations=8)
    assert_feasible(problem, solution)
    assert solution.lower_bound <= solution.cost < 0.8 * solution.history[0][1]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("source", "target"), [(0, 0), (0, -1), (-1, 0), (-1, -1)])
def test_a_single_node_is_a_path(method, source, target):
    solution = solve(chain([1.0], source=source, target=target, budget=0), method=method)
    assert (solution.nodes, solution.length, solution.optimal) == ([0], 0, True)
    assert solution.cost == pytest.approx(1.5)


def test_a_closed_tour_counts_its_source_once():
    solution = solve(chain([1, 2, 0], source=0, target=0, budget=2), iterations=5)
    assert solution.nodes == [0, 1, 0]
    assert solution.cost == pytest.approx(3 / 4)


def test_a_path_has_no_tail_that_sees_nothing():
    assert solve(chain([0, 0, 1, 0, 0, 0], source=0, budget=5), iterations=5).nodes == [0, 1, 2]


def test_a_path_has_no_detour_that_sees_nothing():
    problem = lattice(target=6, budget=30)
    information = np.zeros((problem.node_count, problem.landmark_count, 3, 3))
    information[3] = np.eye(3)
    problem = problem.replace(information=information)
    winding = [0, 7, 14, 15, 16, 9, 3, 10, 17, 18, 12, 6]
    for method in SEARCHES:
        assert solve(problem, method=method, iterations=3, initial=[winding]).length == 6


@pytest.mark.parametrize("method", METHODS)
def test_a_count_of_iterations_repeats_for_a_seed(method):
    problem = lattice(side=5, target=24, budget=8)
    first, second = (solve(problem, method=method, iterations=6, seed=3) for _ in range(2))
    assert (first.nodes, first.lower_bound) == (second.nodes, second.lower_bound)
    assert [cost for _, cost in first.history] == [cost for _, cost in second.history]


def test_seeds_differ():
    paths = {tuple(solve(lattice(), iterations=1, seed=seed).nodes) for seed in range(5)}
    assert len(paths) > 1


@pytest.mark.parametrize("criterion", ["trace", "max_eigenvalue"])
@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_scaling_the_information_changes_only_the_scale_of_the_cost(criterion, factor):
    problem = lattice(criterion=criterion, budget=20)
    information = problem.information.scaled(np.full(problem.node_count, factor))
    scaled = problem.replace(information=information, prior=problem.prior * factor)
    plain, other = solve(problem, iterations=20), solve(scaled, iterations=20)
    assert other.nodes == plain.nodes
    assert other.cost * factor == pytest.approx(plain.cost)
    assert other.lower_bound * factor == pytest.approx(plain.lower_bound, rel=0.01)


def test_the_unit_of_length_does_not_matter():
    problem = lattice()
    in_millimetres = problem.replace(lengths=problem.lengths * 1024, budget=problem.budget * 1024)
    assert solve(in_millimetres, iterations=20).nodes == solve(problem, iterations=20).nodes


def test_a_warm_start_is_never_lost():
    problem = lattice()
    good = solve(problem, iterations=100)
    for method in SEARCHES:
        warm = solve(problem, method=method, iterations=0, seed=1, initial=[good.nodes])
        assert warm.cost <= good.cost


@pytest.mark.parametrize("method", METHODS)
def test_cancelling_returns_the_best_so_far(method):
    problem, cancel = lattice(side=14, landmarks=60, target=195, budget=45), threading.Event()
    solution = solve(
        problem, method=method, time_limit=LONG, cancel=cancel, progress=lambda *_: cancel.set()
    )
    assert_feasible(problem, solution)
    assert solution.seconds < LONG / 10


def test_without_any_time_auto_still_moves():
    problem = lattice()
    solution = solve(problem, time_limit=0)
    assert_feasible(problem, solution)
    assert solution.length > problem.budget / 2
    assert solution.lower_bound > 0


def test_auto_stops_once_its_path_is_proven():
    problem = lattice(side=4, budget=5)
    solution = solve(problem, time_limit=LONG)
    assert solution.optimal
    assert solution.cost == pytest.approx(brute_force(problem)[0])
    assert solution.seconds < LONG / 10


def test_progress_comes_on_the_calling_thread_in_the_problems_units():
    calls, cancel = [], threading.Event()

    def progress(*values):
        calls.append((threading.current_thread(), *values))
        if len(calls) == 3:
            cancel.set()

    solution = solve(lattice(side=14, budget=45), time_limit=LONG, cancel=cancel, progress=progress)
    threads, _, costs, bounds = zip(*calls, strict=True)
    assert set(threads) == {threading.current_thread()}
    assert set(costs) <= {cost for _, cost in solution.history}
    assert 0 < bounds[-1] <= solution.lower_bound


def test_a_failure_on_the_second_thread_is_raised(monkeypatch):
    def fail(*_, **__):
        raise ZeroDivisionError

    monkeypatch.setattr(methods, "relax", fail)
    with pytest.raises(ZeroDivisionError):
        solve(lattice(), time_limit=LONG)


def test_without_a_relaxation_there_is_no_bound():
    solution = solve(lattice(), relaxation="none", time_limit=0.05)
    assert (solution.lower_bound, solution.gap, solution.flow) == (None, None, None)
    assert not solution.optimal


def test_the_flow_is_given_per_row_of_the_problems_edges():
    problem = lattice(target=48, budget=10)
    flow = solve(problem, iterations=1).flow
    tails, heads = problem.edges.T
    surplus = np.bincount(heads, flow, 49) - np.bincount(tails, flow, 49)
    assert surplus == pytest.approx([-1, *[0] * 47, 1], abs=1e-6)


def test_too_small_a_budget_says_what_would_do():
    with pytest.raises(InfeasibleError, match="budget of 3") as caught:
        solve(chain([1] * 4, source=0, target=3, budget=2.5))
    assert caught.value.required_budget == 3


def test_the_least_budget_suffices():
    problem = lattice(target=48, budget=6 * 2**0.5)
    assert solve(problem, iterations=5).nodes == list(range(0, 49, 8))


@pytest.mark.parametrize("objective", [{"budget": 9}, {"tradeoff": 1}])
def test_an_unreachable_target_is_named(objective):
    problem = chain([1] * 3, source=0, target=2, **objective).replace(edges=[(0, 1)], lengths=[1])
    with pytest.raises(InfeasibleError, match="target 2 is unreachable") as caught:
        solve(problem)
    assert caught.value.required_budget is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "best"}, "method must be one of auto"),
        ({"relaxation": "mosek"}, "relaxation must be one of"),
        ({"method": "rounding", "relaxation": "none"}, "starts from a relaxation"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"iterations": 1.5}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"initial": [0, 1, 2]}, "list of paths"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(lattice(), **options)


@pytest.mark.parametrize(
    "name", ["monument", "castle", "obstacles", "hall", "hall_acyclic", "cluster_tradeoff"]
)
def test_auto_comes_near_the_best_known_paths(shared, name):
    reference = json.loads((shared / "problems" / "reference.json").read_text())[name]
    problem = load_problem(shared / "problems" / f"{name}.npz")
    solution = solve(problem, iterations=300)
    assert_feasible(problem, solution)
    assert solution.cost <= 1.04 * reference["best_known"]
    assert solution.lower_bound >= 0.99 * reference["relaxation"]
