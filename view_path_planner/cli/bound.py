"""`bound`: the relaxation alone."""

from __future__ import annotations

import argparse

from view_path_planner.cli.options import emit, say
from view_path_planner.cli.problem_options import add_problem, given
from view_path_planner.cli.progress import ProgressLine, interruptible

_TIGHTEN_SECONDS = 30.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    default_time = f"none, or {_TIGHTEN_SECONDS:g} with --tighten"
    add_problem(parser, "cutting_plane (default), scs or clarabel", default_time)
    parser.add_argument("--tighten", action="store_true", help="go on with cuts and branching")


def run(args: argparse.Namespace) -> None:
    from view_path_planner.files.problems import load_problem

    problem = load_problem(args.problem)

    from view_path_planner.solve import bound, load_kernels

    options = given(args, "relaxation", "time_limit", "tighten")
    if args.tighten:
        options.setdefault("time_limit", _TIGHTEN_SECONDS)
    with ProgressLine() as line:
        line.while_loading(load_kernels)
        with interruptible() as cancel:
            proof = bound(problem, **options, cancel=cancel, progress=line.solver)
    emit(
        args,
        {
            "lower_bound": proof.lower_bound,
            "seconds": proof.seconds,
            "interrupted": cancel.is_set(),
        },
    )
    say(f"no path on this graph costs less than {proof.lower_bound:.6g}")
