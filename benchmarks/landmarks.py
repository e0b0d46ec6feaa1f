"""How well the default landmarks stand for a whole real cloud: `python -m benchmarks.landmarks`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from scipy.spatial import cKDTree

from benchmarks.report import SHARED, print_table, verdict
from view_path_planner import Pose, Settings, plan_once, read_cloud
from view_path_planner.scene.landmarks import Samples

CLOUDS = {"monument": (6.0, 1.5, 30), "castle": (25.0, 2.0, 120)}
"""The start's distance from the origin and its height, and the budget."""
STARTS = 16
ITERATIONS = 24


def random_spread(points: np.ndarray, seed: int) -> Callable[..., Samples]:
    """The paper's choice: points of the cloud at random, all of equal weight."""

    def spread(samples: Samples, count: int, need: np.ndarray) -> Samples:
        drawn = np.random.default_rng(seed).choice(points, count, replace=False)
        chosen = samples.select(np.sort(cKDTree(samples.targets.points).query(drawn)[1]))
        return replace(chosen, targets=chosen.targets.remembering(), weights=np.ones(count))

    return spread


def whole_cloud_costs(name: str, points: np.ndarray, seed: int) -> list[float]:
    """For default, tenfold and random landmarks: the mean capped variance of all points, in mm²."""
    distance, height, budget = CLOUDS[name]
    bearing = 2 * np.pi * seed / STARTS
    place = distance * np.cos(bearing), distance * np.sin(bearing), height
    start = Pose.from_angles(place, bearing + np.pi)
    settings = Settings(budget=budget, iterations=ITERATIONS, relaxation="none", seed=seed)
    plans = [
        plan_once(points, start, replace(settings, landmarks=factor * settings.landmarks)).plan
        for factor in (1, 10)
    ]
    with patch.object(Samples, "spread", random_spread(points, seed)):
        plans.append(plan_once(points, start, settings).plan)
    # More landmarks bring finer patches, so one model that none of the plans used judges them all.
    judge = plan_once(points, start, replace(settings, landmarks=2000, iterations=1, refine=False))
    cap = judge.settings.unmeasured_error
    errors = (np.minimum(replace(judge, plan=plan).errors(points), cap) for plan in plans)
    return [float(np.mean((1000 * each) ** 2)) for each in errors]


def main() -> None:
    rows = []
    for name in CLOUDS:
        file = SHARED / "data" / "paper" / f"{name}.ply"
        if not file.exists():
            print(f"The {name} is left out: set VIEW_PATH_PLANNER_DATA to the sample data.\n")
            continue
        points = read_cloud(file)
        costs = [whole_cloud_costs(name, points, seed) for seed in range(STARTS)]
        default, tenfold, random = np.mean(costs, axis=0)
        rows.append(
            [
                name,
                *(f"{cost:,.0f}" for cost in (default, tenfold, random)),
                f"{default / tenfold - 1:+.1%} {verdict(default <= 1.05 * tenfold)}",
                f"{default / random - 1:+.1%} {verdict(default < random)}",
            ]
        )
    header = "Cloud", "Default (mm²)", "Ten times as many", "Random"
    targets = "Against ten times (at most +5%)", "Against random (below 0)"
    print_table("Cost over all points, by choice of landmarks", header + targets, rows)


if __name__ == "__main__":
    main()
