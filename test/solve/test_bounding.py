import json
import threading

import numpy as np
import pytest

from test.solve.awkward_problems import grid_problem
from test.solve.small_problems import brute_force
from view_path_planner.errors import InfeasibleError, InputError
from view_path_planner.files.problems import load_problem
from view_path_planner.solve import bound, solve

SAMPLES = ["monument", "castle", "obstacles", "hall", "hall_acyclic", "cluster_tradeoff"]


def sample(shared, name):
    reference = json.loads((shared / "problems/reference.json").read_text())[name]
    return load_problem(shared / f"problems/{name}.npz"), reference


@pytest.mark.parametrize("name", SAMPLES)
def test_the_default_reaches_the_reference_relaxation(shared, name):
    problem, reference = sample(shared, name)
    assert 0.99 <= bound(problem).lower_bound / reference["relaxation"] <= 1.0001


@pytest.mark.parametrize("relaxation", ["scs", "clarabel"])
def test_the_conic_back_ends_reach_the_papers_bound(shared, relaxation):
    problem, _ = sample(shared, "monument")
    assert bound(problem, relaxation=relaxation).lower_bound == pytest.approx(1.7555, rel=0.005)


def test_the_acyclic_hall_is_solved_exactly(shared):
    problem, reference = sample(shared, "hall_acyclic")
    found = solve(problem, method="exact", time_limit=600)
    assert found.optimal
    assert found.cost == pytest.approx(reference["best_known"])


def test_tightening_without_a_limit_ends_at_the_optimum():
    problem = grid_problem(0, side=5, budget=10)
    optimum, _ = brute_force(problem)
    assert bound(problem).lower_bound < 0.95 * optimum
    assert optimum * (1 - 1e-6) <= bound(problem, tighten=True).lower_bound <= optimum


@pytest.mark.parametrize("tighten", [False, True])
def test_a_cancelled_bound_is_valid(tighten):
    problem, cancel = grid_problem(0, side=5, budget=10), threading.Event()
    cancel.set()
    found = bound(problem, tighten=tighten, cancel=cancel)
    assert 0 < found.lower_bound < 0.95 * bound(problem).lower_bound


@pytest.mark.parametrize("criterion", ["trace", "max_eigenvalue"])
@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_scaling_the_information_only_scales_the_bound(criterion, factor):
    problem = grid_problem(1, side=6, budget=14, criterion=criterion)
    information = problem.information.scaled(np.full(problem.node_count, factor))
    scaled = problem.replace(information=information, prior=factor * problem.prior)
    assert factor * bound(scaled).lower_bound == pytest.approx(bound(problem).lower_bound, rel=1e-6)


def test_progress_and_flow_are_in_the_problems_terms():
    problem, calls = grid_problem(2, budget=8), []
    found = bound(problem, progress=lambda *figures: calls.append(figures))
    assert calls[-1][1:] == (None, found.lower_bound)
    assert found.flow[problem.edges[:, 0] == problem.source].sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"relaxation": "none"}, "relaxation must be one of"),
        ({"relaxation": "none", "tighten": True}, "relaxation must be one of"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        bound(grid_problem(0, budget=8), **options)


def test_too_small_a_budget_says_what_would_do():
    with pytest.raises(InfeasibleError) as caught:
        bound(grid_problem(0, budget=5))
    assert caught.value.required_budget == 6
