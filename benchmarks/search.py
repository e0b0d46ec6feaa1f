"""How good the search's paths are after one second, and after a quick warm replan."""

from __future__ import annotations

import statistics
from typing import Any

from benchmarks.problems import GENERATED, changed
from benchmarks.report import OUT, print_table, sample_problems, verdict
from view_path_planner.files.results import write_json
from view_path_planner.problem import Problem
from view_path_planner.solve import solve

SEEDS, BASELINE_SEEDS = range(5), range(3)
REFERENCE_SECONDS, REFERENCE_SEED = 5.0, 100
ONLINE = ("site", "site_tour")
WARM_SECONDS, COLD_SECONDS, LONG_SECONDS = 0.25, 0.3, 10.0


def one_second(name: str, problem: Problem, best_known: float | None) -> dict[str, Any]:
    """Without a best known cost, the best of a longer run and of all these runs stands in."""
    auto = [solve(problem, seed=seed) for seed in SEEDS]
    genetic = [solve(problem, method="genetic", seed=seed) for seed in BASELINE_SEEDS]
    if best_known is None:
        longer = solve(problem, time_limit=REFERENCE_SECONDS, seed=REFERENCE_SEED)
        best_known = min(solution.cost for solution in [longer, *auto, *genetic])
    return {
        "problem": name,
        "size": f"{problem.node_count} x {problem.landmark_count}",
        "best_known": best_known,
        "auto": [solution.cost / best_known - 1 for solution in auto],
        "genetic": [solution.cost / best_known - 1 for solution in genetic],
        "seconds": max(solution.seconds for solution in auto),
    }


def replan(name: str) -> dict[str, Any]:
    earlier = solve(GENERATED[name](), seed=REFERENCE_SEED).nodes
    problem = changed(GENERATED[name](), earlier, seed=0)
    long = solve(problem, time_limit=LONG_SECONDS, seed=REFERENCE_SEED).cost
    warm = [solve(problem, time_limit=WARM_SECONDS, seed=s, initial=[earlier]) for s in SEEDS]
    cold = [solve(problem, time_limit=COLD_SECONDS, seed=seed) for seed in SEEDS]
    return {
        "problem": name,
        "warm": [solution.cost / long - 1 for solution in warm],
        "cold": [solution.cost / long - 1 for solution in cold],
    }


def summary(excesses: list[float]) -> str:
    # Adding 0.0 turns a negative zero into a plain one.
    median, worst = (round(pick(excesses), 3) + 0.0 for pick in (statistics.median, max))
    return f"{median:+.1%} ({worst:+.1%})"


def main() -> None:
    known = sample_problems().items()
    quality = [one_second(name, problem, best["best_known"]) for name, (problem, best) in known]
    quality += [one_second(name, make(), None) for name, make in GENERATED.items()]
    print_table(
        "Cost after 1 s, above the best known: median (worst)",
        [
            "Problem",
            "Views x landmarks",
            "Best known",
            "`genetic`",
            "`auto`",
            "Slowest",
            "2%, 1.2 s",
        ],
        [
            [
                row["problem"],
                row["size"],
                f"{row['best_known']:.5g}",
                summary(row["genetic"]),
                summary(row["auto"]),
                f"{row['seconds']:.2f} s",
                verdict(statistics.median(row["auto"]) <= 0.02 and row["seconds"] <= 1.2),
            ]
            for row in quality
        ],
    )
    replans = [replan(name) for name in ONLINE]
    print_table(
        f"Cost after a small change, above a cold {LONG_SECONDS:g} s solve: median (worst)",
        ["Problem", f"Cold, {COLD_SECONDS} s", f"Warm, {WARM_SECONDS} s", "Warm within 3%"],
        [
            [
                row["problem"],
                summary(row["cold"]),
                summary(row["warm"]),
                verdict(statistics.median(row["warm"]) <= 0.03),
            ]
            for row in replans
        ],
    )
    OUT.mkdir(parents=True, exist_ok=True)
    write_json(OUT / "search.json", {"one_second": quality, "replans": replans})


if __name__ == "__main__":
    main()
