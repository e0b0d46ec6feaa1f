"""The relaxation against plain CVXPY, tightening, and the exact method against brute force."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from typing import Any

from benchmarks.problems import roadmap, site
from benchmarks.report import OUT, print_table, sample_problems, verdict
from test.solve.plain_model import plain_relaxation
from test.solve.small_problems import brute_force, small_problem
from view_path_planner.files.results import write_json
from view_path_planner.problem import Problem
from view_path_planner.solve import bound, load_kernels, solve

Samples = dict[str, tuple[Problem, dict[str, Any]]]
REPEATS = 3
TIGHTENED = ("monument", "castle", "obstacles", "hall")
TIGHTEN_SECONDS, EXACT_SECONDS = 30, 60
SMALL_PROBLEMS = 500


def generated() -> dict[str, Problem]:
    """Other shapes, small enough for Clarabel."""
    return {
        "site, 3 headings": site(1, size=(13, 13, 1), headings=3, landmarks=60, budget=22),
        "roadmap, closed tour": roadmap(2, views=200, landmarks=50, share=0.2, target=0, budget=25),
    }


def timed(work: Callable[[], float]) -> tuple[float, float]:
    """Its result, and its median time."""
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - began)
    return value, statistics.median(times)


def compare_relaxations(name: str, problem: Problem, reference: float | None) -> dict[str, Any]:
    plain, plain_seconds = timed(lambda: plain_relaxation(problem))
    ours, seconds = timed(lambda: bound(problem).lower_bound)
    return {
        "problem": name,
        "plain": plain,
        "plain_seconds": plain_seconds,
        "bound": ours,
        "seconds": seconds,
        "share": ours / (reference or plain),
        "speedup": plain_seconds / seconds,
    }


def relaxations(samples: Samples) -> list[dict[str, Any]]:
    rows = [compare_relaxations(n, p, known["relaxation"]) for n, (p, known) in samples.items()]
    speedups = [row["speedup"] for row in rows]
    rows += [compare_relaxations(name, problem, None) for name, problem in generated().items()]
    print_table(
        "The default relaxation against plain CVXPY on Clarabel",
        ("Problem", "Clarabel", "(ms)", "Bound", "(ms)", "Share", "Speed-up", "Target: 99%, 1×"),
        (
            (
                row["problem"],
                f"{row['plain']:.5g}",
                f"{1000 * row['plain_seconds']:.0f}",
                f"{row['bound']:.5g}",
                f"{1000 * row['seconds']:.0f}",
                f"{row['share']:.1%}",
                f"{row['speedup']:.0f}×",
                verdict(row["share"] >= 0.99 and row["speedup"] >= 1),
            )
            for row in rows
        ),
    )
    if speedups:
        mean = statistics.geometric_mean(speedups)
        print(f"Geometric mean on the samples: {mean:.0f}× (target 15×: {verdict(mean >= 15)}).\n")
    return rows


def conic_back_ends(problem: Problem, reference: dict[str, Any]) -> dict[str, float]:
    found = {name: bound(problem, relaxation=name) for name in ("scs", "clarabel")}
    print_table(
        "The conic back ends on monument",
        ("Back end", "Proven bound", "Time (s)", f"Target: {reference['relaxation']:.5g} ± 0.5%"),
        (
            (
                name,
                f"{result.lower_bound:.5g}",
                f"{result.seconds:.1f}",
                verdict(abs(result.lower_bound / reference["relaxation"] - 1) <= 0.005),
            )
            for name, result in found.items()
        ),
    )
    return {name: result.lower_bound for name, result in found.items()}


def tighten(name: str, problem: Problem, relaxation: float, best: float) -> dict[str, Any]:
    found = bound(problem, tighten=True, time_limit=TIGHTEN_SECONDS)
    return {
        "problem": name,
        "relaxation": relaxation,
        "bound": found.lower_bound,
        "best_known": best,
        "seconds": found.seconds,
        "closed": (found.lower_bound - relaxation) / (best - relaxation),
    }


def tightening(samples: Samples) -> list[dict[str, Any]]:
    rows = [
        tighten(name, problem, known["relaxation"], known["best_known"])
        for name, (problem, known) in samples.items()
        if name in TIGHTENED
    ]
    shares = [row["closed"] for row in rows]
    for name, problem in generated().items():
        rows.append(tighten(name, problem, bound(problem).lower_bound, solve(problem).cost))
    print_table(
        f"Tightening for up to {TIGHTEN_SECONDS} s",
        ("Problem", "Relaxation", "Tightened", "Best known", "Time (s)", "Distance closed"),
        (
            (
                row["problem"],
                *(f"{row[key]:.5g}" for key in ("relaxation", "bound", "best_known")),
                f"{row['seconds']:.1f}",
                f"{row['closed']:.0%}",
            )
            for row in rows
        ),
    )
    if shares:
        mean = statistics.mean(shares)
        print(f"Mean on the samples: {mean:.0%} (target 30%: {verdict(mean >= 0.3)}).\n")
    return rows


def exact(problem: Problem, reference: dict[str, Any]) -> dict[str, Any]:
    found = solve(problem, method="exact", time_limit=EXACT_SECONDS)
    print_table(
        "The exact method on hall_acyclic",
        ("Cost", "Best known", "Time (s)", f"Target: proven in {EXACT_SECONDS} s"),
        [
            (
                f"{found.cost:.6g}",
                f"{reference['best_known']:.6g}",
                f"{found.seconds:.2f}",
                verdict(found.optimal),
            )
        ],
    )
    return {"cost": found.cost, "optimal": found.optimal, "seconds": found.seconds}


def against_brute_force() -> dict[str, int]:
    wrong = too_high = 0
    for seed in range(SMALL_PROBLEMS):
        problem = small_problem(seed, max_nodes=11)
        optimum, _ = brute_force(problem)
        found = solve(problem, method="exact", time_limit=EXACT_SECONDS)
        wrong += not found.optimal or abs(found.cost / optimum - 1) > 1e-6
        bounds = [bound(problem), bound(problem, tighten=True, time_limit=0.003), found]
        too_high += any(result.lower_bound > optimum for result in bounds)
    faults = {"Exact is unproven or not the optimum": wrong, "A bound is above it": too_high}
    print_table(
        f"Against brute force on {SMALL_PROBLEMS} small problems of all four kinds",
        ("Fault", "Problems", "Target: 0"),
        ((fault, count, verdict(count == 0)) for fault, count in faults.items()),
    )
    return faults


def main() -> None:
    load_kernels()
    samples = sample_problems()
    results: dict[str, Any] = {"relaxations": relaxations(samples)}
    if samples:
        results["conic"] = conic_back_ends(*samples["monument"])
        results["exact"] = exact(*samples["hall_acyclic"])
    results["brute_force"] = against_brute_force()
    results["tightening"] = tightening(samples)
    OUT.mkdir(parents=True, exist_ok=True)
    write_json(OUT / "bounds.json", results)


if __name__ == "__main__":
    main()
