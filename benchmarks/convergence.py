"""Cost against time for each way to search, like Fig. 5 of the paper."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from benchmarks.problems import GENERATED, changed
from benchmarks.report import OUT, print_table, sample_problems
from view_path_planner.problem import Problem
from view_path_planner.solve import Solution, solve

SEEDS = range(20)
TIMES = np.geomspace(0.004, 1.0, 200)
TABLE_TIMES = 0.03, 0.1, 0.3, 1.0


def runs(problem: Problem) -> dict[str, list[Solution]]:
    """All on `problem`. The warm start is the plan for a problem a little different from it."""
    earlier = solve(problem, seed=len(SEEDS)).nodes
    earlier = solve(changed(problem, earlier, seed=0), seed=len(SEEDS)).nodes
    options = {
        "genetic": {"method": "genetic"},
        "stratified": {"method": "stratified"},
        "auto": {},
        "auto, warm start": {"initial": [earlier]},
    }
    return {
        name: [solve(problem, time_limit=TIMES[-1], seed=seed, **chosen) for seed in SEEDS]
        for name, chosen in options.items()
    }


def costs_at(solutions: list[Solution], times: np.ndarray) -> np.ndarray:
    """(seeds, times); before its first path, a run counts with that path."""
    histories = [np.array(solution.history).T for solution in solutions]
    return np.array([costs[(np.searchsorted(at, times) - 1).clip(0)] for at, costs in histories])


def draw(name: str, results: dict[str, list[Solution]]) -> Figure:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="seconds", ylabel="cost", xlim=TIMES[[0, -1]])
    for label, solutions in results.items():
        costs = costs_at(solutions, TIMES)
        (line,) = axes.plot(TIMES, np.median(costs, axis=0), label=label)
        axes.fill_between(
            TIMES, costs.min(0), costs.max(0), color=line.get_color(), alpha=0.15, lw=0
        )
    best = min(solution.cost for solutions in results.values() for solution in solutions)
    axes.set_ylim(0.97 * best, 1.8 * best)
    axes.set_title(f"{name}: median and range over {len(SEEDS)} seeds")
    axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    axes.grid(alpha=0.3)
    axes.legend(loc="upper right")
    return figure


def main() -> None:
    samples = sample_problems()
    name = "monument" if samples else "site"
    results = runs(samples[name][0] if samples else GENERATED[name]())
    OUT.mkdir(parents=True, exist_ok=True)
    draw(name, results).savefig(OUT / "convergence.png", dpi=110)
    medians = {
        label: np.median(costs_at(solutions, np.array(TABLE_TIMES)), axis=0)
        for label, solutions in results.items()
    }
    print_table(
        f"Median cost on {name} over time",
        ["Method", *(f"{seconds:g} s" for seconds in TABLE_TIMES)],
        [[label, *(f"{cost:.4g}" for cost in costs)] for label, costs in medians.items()],
    )


if __name__ == "__main__":
    main()
