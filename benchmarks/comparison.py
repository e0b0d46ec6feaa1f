"""The true error of the planner's reconstructions, beside those of its rivals."""

from __future__ import annotations

import argparse
import itertools
import time
from collections.abc import Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from benchmarks.comparison_picture import POLICIES, draw_comparison
from benchmarks.report import OUT, SHARED, print_table, verdict
from benchmarks.simulated import in_parallel, parser_for
from view_path_planner.cli.options import settings_from
from view_path_planner.files.results import write_json
from view_path_planner.sim import World, load_world
from view_path_planner.sim.run import REPEATABLE, Mission

FIRE_STATION = SHARED / "data" / "meshes" / "derived_fire_station_m.ply"
SCENES = ("building", "room", "objects", "fire station")
BUDGETS = ("tight", "generous")
VARIANTS: dict[str, dict[str, Any]] = {
    "planner": {},
    "greedy": {"policy": "greedy"},
    "orbit": {"policy": "orbit"},
    "shortest": {"policy": "shortest"},
    "no survey": {"survey": False},
    "first plan": {"replanning": False},
    "cold starts": {"warm_start": False},
}
ONLY_ON = {
    "orbit": {"scene": ("building", "objects", "fire station")},
    "shortest": {"budget": ("tight",)},
    "no survey": {"scene": ("building",), "budget": ("generous",)},
    "first plan": {"budget": ("tight",)},
    "cold starts": {"scene": ("building", "objects"), "budget": ("tight",)},
}
PICTURED = ("building", "tight")
_LEADS = {"greedy": 0.25, "orbit": 0.10}
_TRUSTED_FACTOR, _LEAST_COVERAGE = 1.5, 0.9


class Case(NamedTuple):
    scene: str
    budget: str
    variant: str


Results = dict[Case, list[dict[str, Any]]]


def simulate(task: tuple[Case, int], args: argparse.Namespace) -> dict[str, Any]:
    (case, seed), began = task, time.process_time()
    world = _world(case.scene)
    budget = world.tight_budget if case.budget == "tight" else world.generous_budget
    settings = settings_from(args, world.settings.updated(REPEATABLE), budget=budget, seed=seed)
    mission = Mission.start(world, settings, **VARIANTS[case.variant]).run()
    result = case._asdict() | {"seed": seed, "budget_m": budget} | mission.result()
    if case[:2] == PICTURED:
        from view_path_planner.sim.picture import error_scene

        result["picture"] = error_scene(mission.robot, mission.moments[-1], {})
    return result | {"cpu_seconds": time.process_time() - began}


@cache
def _world(scene: str) -> World:
    return load_world(str(FIRE_STATION) if scene == "fire station" else scene)


def median(runs: list[dict[str, Any]], key: str) -> float:
    return float(np.median(np.array([run[key] for run in runs], dtype=float)))


def _planner_cases(results: Results) -> list[Case]:
    return [case for case in results if case.variant == "planner"]


def _score(results: Results, case: Case, variant: str) -> str:
    runs = results.get(case._replace(variant=variant))
    if not runs:
        return "-"
    return f"{1000 * median(runs, 'score_m'):.1f} ({median(runs, 'coverage'):.1%})"


def _rival_rows(results: Results) -> Iterator[list[str]]:
    for case in _planner_cases(results):
        row = [case.scene, f"{results[case][0]['budget_m']:g}"]
        row += [_score(results, case, name) for name in ("planner", "greedy", "orbit", "shortest")]
        for rival, wanted in _LEADS.items():
            if runs := results.get(case._replace(variant=rival)):
                lead = 1 - median(results[case], "score_m") / median(runs, "score_m")
                row.append(f"{lead:.1%}, {verdict(lead >= wanted)}" + ": it loses" * (lead < 0))
            else:
                row.append("-")
        yield row


def _prediction_rows(results: Results) -> Iterator[list[str]]:
    for case in _planner_cases(results):
        runs = results[case]
        errors = np.array([[run["rms_error_m"], run["predicted_rms_m"]] for run in runs], float)
        ratios = errors[:, 0] / errors[:, 1]
        yield [
            case.scene,
            case.budget,
            *(f"{1000 * error:.1f}" for error in np.median(errors, axis=0)),
            f"{ratios.min():.2f} to {ratios.max():.2f}",
            verdict(bool(np.maximum(ratios, 1 / ratios).max() <= _TRUSTED_FACTOR)),
        ]


def report(results: Results) -> None:
    print_table(
        "Median score in mm (and coverage)",
        ["Scene", "Budget (m)", "Planner", "Greedy", "Orbit", "Shortest"]
        + [f"Below {rival} (target {lead:.0%})" for rival, lead in _LEADS.items()],
        _rival_rows(results),
    )
    print_table(
        "Real and predicted RMS error of the planner's points",
        (
            "Scene",
            "Budget",
            "Real (mm)",
            "Predicted (mm)",
            "Ratio, all seeds",
            "Target: within 1.5",
        ),
        _prediction_rows(results),
    )
    blind = [[run["coverage"] for run in results[c]] for c in results if c.variant == "no survey"]
    print_table(
        "From one view of the building's front, with no survey and a generous budget",
        ("Median coverage", "Least coverage", f"Target: {_LEAST_COVERAGE:.0%}"),
        (
            (
                f"{np.median(shares):.1%}",
                f"{min(shares):.1%}",
                verdict(min(shares) >= _LEAST_COVERAGE),
            )
            for shares in blind
        ),
    )
    print_table(
        "Replanning and warm starts at the tight budget: median score in mm (and coverage)",
        ("Scene", "Replanning, warm", "Replanning, cold", "First plan"),
        (
            [case.scene]
            + [_score(results, case, v) for v in ("planner", "cold starts", "first plan")]
            for case in _planner_cases(results)
            if case._replace(variant="first plan") in results
        ),
    )
    print_table(
        "All missions",
        ("Variant", "Missions", "With a collision", "Not done", "Median replans", "CPU time (s)"),
        _summary_rows([run for runs in results.values() for run in runs]),
    )


def _summary_rows(everything: list[dict[str, Any]]) -> Iterator[list[Any]]:
    for variant in VARIANTS:
        if runs := [run for run in everything if run["variant"] == variant]:
            yield [
                variant,
                len(runs),
                sum(run["collisions"] > 0 for run in runs),
                sum(run["state"] != "done" for run in runs),
                f"{median(runs, 'replans'):.0f}",
                f"{sum(run['cpu_seconds'] for run in runs):.0f}",
            ]


def _cases(args: argparse.Namespace) -> list[Case]:
    scenes = list(args.scenes)
    if "fire station" in scenes and not FIRE_STATION.exists():
        print("The fire station is left out: set VIEW_PATH_PLANNER_DATA to the sample data.\n")
        scenes.remove("fire station")
    cases = itertools.starmap(Case, itertools.product(scenes, args.budgets, args.variants))
    return [
        case
        for case in cases
        if all(getattr(case, key) in only for key, only in ONLY_ON.get(case.variant, {}).items())
    ]


def main() -> None:
    parser = parser_for(__doc__)
    for name, choices in (("scenes", SCENES), ("budgets", BUDGETS), ("variants", tuple(VARIANTS))):
        parser.add_argument(f"--{name}", nargs="+", choices=choices, default=choices)
    parser.add_argument("--seeds", type=int, default=10, help="how many (default: 10)")
    args = parser.parse_args()
    tasks = list(itertools.product(_cases(args), range(args.seeds)))
    runs = in_parallel(partial(simulate, args=args), tasks, args.jobs)
    results: Results = {}
    for (case, _), run in zip(tasks, runs, strict=True):
        results.setdefault(case, []).append(run)
    figures = [{key: value for key, value in run.items() if key != "picture"} for run in runs]
    write_json(OUT / "comparison.json", {"missions": figures})
    report(results)
    if all(Case(*PICTURED, policy) in results for policy in POLICIES):
        draw_comparison(OUT / "comparison.png", results, PICTURED)


if __name__ == "__main__":
    main()
