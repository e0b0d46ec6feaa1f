import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from test.solve.small_problems import brute_force
from view_path_planner.files.problems import save_problem
from view_path_planner.problem import Problem


@pytest.fixture
def problem(tmp_path):
    random = np.random.default_rng(0)
    positions, factors = random.random((6, 3)), random.normal(size=(6, 2, 3, 2))
    edges = np.argwhere(~np.eye(6, dtype=bool))
    information, prior = factors @ factors.transpose(0, 1, 3, 2), [np.eye(3)] * 2
    options = {"source": 0, "target": 5, "budget": 3, "positions": positions}
    problem = Problem(edges, np.ones(len(edges)), information, prior, **options)
    save_problem(problem, tmp_path / "p.npz")
    return problem


def test_solve_and_bound_enclose_the_optimum(run, problem):
    optimum, _ = brute_force(problem)
    result = run("solve p.npz --method exact --time-limit 100 --plot p.png").result
    assert (result["cost"], result["optimal"]) == (pytest.approx(optimum), True)
    assert problem.cost(result["nodes"]) == pytest.approx(optimum)
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")
    assert 0 < run("bound p.npz").result["lower_bound"] <= optimum
    assert run("bound p.npz --tighten").result["lower_bound"] == pytest.approx(optimum, rel=1e-5)


def test_without_a_relaxation_the_bound_is_null(run, problem):
    result = run("solve p.npz --relaxation none --iterations 5").result
    assert (result["lower_bound"], result["gap"], result["optimal"]) == (None, None, False)


def test_statuses(run, problem):
    assert run("solve p.npz --method best").status == 2
    save_problem(problem.replace(budget=0.5), "p.npz")
    assert run("solve p.npz").status == run("bound p.npz").status == 1


def test_a_real_result_passes_the_independent_check(run, shared):
    problem = shared / "problems/monument.npz"
    assert run(f"solve {problem} --iterations 20 --output r.json").status == 0
    check = subprocess.run([sys.executable, shared / "check_path.py", problem, "r.json"])
    assert check.returncode == 0
