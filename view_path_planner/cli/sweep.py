"""`sweep`: expected error against distance."""

from __future__ import annotations

import argparse
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from view_path_planner.cli.options import emit, number, say
from view_path_planner.cli.progress import ProgressLine, interruptible
from view_path_planner.cli.scene_options import add_mission
from view_path_planner.cli.wording import millimetres, plan_summary
from view_path_planner.errors import InfeasibleError

if TYPE_CHECKING:
    from view_path_planner.cli.request import Request
    from view_path_planner.mission import Plan

_YARDSTICKS = ("picture_spacing", "max_range", "unmeasured_error")
"""Left on auto, these would follow the budget, and the errors could not be compared."""
_ENOUGH_COVERAGE = 0.9
_BISECTIONS = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--budgets", nargs="+", type=number(0), required=True, metavar="L", help="in m"
    )
    parser.add_argument(
        "--target-error",
        type=number(0),
        metavar="M",
        help="find the distance for this RMS error, in m",
    )
    add_mission(parser)


def run(args: argparse.Namespace) -> None:
    from view_path_planner.cli.request import Request
    from view_path_planner.mission import load_kernels

    request = Request.from_arguments(args, max(args.budgets))
    with ProgressLine() as line:
        line.while_loading(load_kernels)
        with interruptible() as cancel:
            plans, settings = _plan_each(request, args, cancel, line)
    enough = _shortest_that_reaches(list(plans.values()), args.target_error)
    figures = ("length", "expected_rms_m", "expected_coverage")
    emit(
        args,
        {
            "plans": [
                {"budget": budget} | {name: getattr(plan, name) for name in figures}
                for budget, plan in plans.items()
            ],
            "target_error_m": args.target_error,
            "length_for_target": enough and enough.length,
            "interrupted": cancel.is_set(),
            "settings": settings,
        },
    )
    for budget, plan in plans.items():
        say(f"budget {budget:g} m: {plan_summary(plan)}")
    answer = ""
    if args.target_error is not None:
        reach = f"a path of {enough.length:.1f} m reaches" if enough else "no plan reaches"
        say(answer := f"{reach} {millimetres(args.target_error)}")
    if args.plot:
        from view_path_planner.plot import draw_sweep

        by_length = sorted(plans.values(), key=lambda plan: plan.length)
        draw_sweep(args.plot, by_length, args.target_error, Path(args.file).resolve().name, answer)


def _plan_each(
    request: Request, args: argparse.Namespace, cancel: threading.Event, line: ProgressLine
) -> tuple[dict[float, Plan], dict[str, Any]]:
    """The plans by rising budget, and the settings of the longest."""
    plans: dict[float, Plan] = {}
    resolved: dict[str, Any] = {}
    settings = request.settings
    for budget in _budgets(args.budgets, args.target_error, plans):
        line.prefix = f"budget {budget:g} m: "
        try:
            outcome = request.plan(settings.updated({"budget": budget}), cancel, line.solver)
        except InfeasibleError as error:
            if not plans:
                raise
            say(f"note: no plan for {budget:g} m: {error}")
            continue
        plans[budget], resolved = outcome.plan, resolved or outcome.settings.to_dict()
        settings = settings.updated({name: resolved[name] for name in _YARDSTICKS})
        if cancel.is_set():
            break
    return dict(sorted(plans.items())), resolved


def _budgets(asked: list[float], target: float | None, plans: dict[float, Plan]) -> Iterator[float]:
    """Those asked for, longest first; then some that close in on the target as `plans` grows."""
    tried = sorted(set(asked), reverse=True)
    yield from tried
    for _ in range(_BISECTIONS):
        if (enough := _shortest_that_reaches(list(plans.values()), target)) is None:
            return
        too_little = max((budget for budget in tried if budget < enough.length), default=0)
        tried.append(float(f"{(too_little + enough.length) / 2:.3g}"))
        yield tried[-1]


def _shortest_that_reaches(plans: list[Plan], target: float | None) -> Plan | None:
    """A plan that measures a small part of the surface well does not count."""
    if target is None:
        return None
    needed = _ENOUGH_COVERAGE * max(plan.expected_coverage for plan in plans)
    good = [p for p in plans if p.expected_rms_m <= target and p.expected_coverage >= needed]
    return min(good, key=lambda plan: plan.length, default=None)
