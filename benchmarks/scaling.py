"""Time and memory up to 5,000 views x 500 landmarks, each view seeing a tenth of them."""

from __future__ import annotations

import multiprocessing
import resource
import sys
import time
import timeit
import tracemalloc
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.problems import roadmap
from benchmarks.report import OUT, print_table, verdict
from view_path_planner.files.results import write_json
from view_path_planner.information import pack
from view_path_planner.problem import Problem
from view_path_planner.solve import solve
from view_path_planner.solve.graph import prepare, spread
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.run import Run
from view_path_planner.solve.stop import Deadline

VIEWS = 500, 1600, 5000
LANDMARKS = 500
TIME_LIMIT = 4.5
MEGABYTE = 1e6


def evaluation_seconds(problem: Problem) -> tuple[float, float]:
    """Of a whole path: by the search's kernel, and by dense NumPy."""
    graph, never = prepare(problem), Deadline(None)
    workshop = Run(graph, Incumbent(graph, never), never, np.random.default_rng(0)).workshop()
    path = workshop.repair(workshop.random.permutation(graph.node_count)[:100])
    dense = pack(graph.information.select(path).to_dense(LANDMARKS))
    ways = lambda: workshop.spreads(path), lambda: spread(graph.prior + dense.sum(0), "trace")
    kernel, plain = (min(timeit.repeat(way, number=20, repeat=10)) / 20 for way in ways)
    return kernel, plain


def measure(views: int) -> dict[str, float]:
    """To be run in a new process, whose peak memory is then this problem's."""
    # This budget reaches every view, so that none is pruned.
    problem = roadmap(0, views=views, landmarks=LANDMARKS, budget=2 * views**0.5)
    solve(problem, iterations=0)
    began = time.perf_counter()
    solution = solve(problem, time_limit=TIME_LIMIT)
    seconds = time.perf_counter() - began
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    tracemalloc.start()
    solve(problem, iterations=20)
    allocated = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    kernel, plain = evaluation_seconds(problem)
    assert solution.lower_bound is not None
    return {
        "views": views,
        "seconds": seconds,
        "cost": solution.cost,
        "lower_bound": solution.lower_bound,
        "process_bytes": peak,
        "solver_bytes": allocated,
        "evaluation_seconds": kernel,
        "numpy_seconds": plain,
    }


def main() -> None:
    rows = []
    for views in VIEWS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            rows.append(process.submit(measure, views).result())
    print_table(
        f"Scaling, with {LANDMARKS} landmarks",
        ["Views", "Solve", "Cost", "Bound", "Process", "Solver", "One evaluation", "In NumPy"],
        [
            [
                row["views"],
                f"{row['seconds']:.2f} s",
                f"{row['cost']:.4g}",
                f"{row['lower_bound']:.4g}",
                f"{row['process_bytes'] / MEGABYTE:.0f} MB",
                f"{row['solver_bytes'] / MEGABYTE:.1f} MB",
                f"{row['evaluation_seconds'] * 1e6:.1f} µs",
                f"{row['numpy_seconds'] * 1e6:.0f} µs",
            ]
            for row in rows
        ],
    )
    small, large = rows[0], rows[-1]
    growth = {key: large[key] / small[key] for key in small}
    print_table(
        "Scaling targets",
        ["Target", "Measured", "Result"],
        [
            [
                "A path and a bound in 5 s",
                f"{large['seconds']:.2f} s",
                verdict(large["seconds"] <= 5),
            ],
            [
                "Under 1 GB",
                f"{large['process_bytes'] / MEGABYTE:.0f} MB",
                verdict(large["process_bytes"] < 1e9),
            ],
            *(
                [
                    f"{name} grows at most {growth['views']:g} times",
                    f"{growth[key]:.1f} times",
                    verdict(growth[key] <= growth["views"]),
                ]
                for name, key in (("Evaluation", "evaluation_seconds"), ("Memory", "solver_bytes"))
            ),
        ],
    )
    OUT.mkdir(parents=True, exist_ok=True)
    write_json(OUT / "scaling.json", {"sizes": rows})


if __name__ == "__main__":
    main()
