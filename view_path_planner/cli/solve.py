"""`solve`: a path for a graph problem."""

from __future__ import annotations

import argparse
from pathlib import Path

from view_path_planner.cli.options import add_plot, emit, number, say
from view_path_planner.cli.problem_options import add_problem, given
from view_path_planner.cli.progress import ProgressLine, interruptible
from view_path_planner.cli.wording import solution_summary
from view_path_planner.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        metavar="M",
        help="auto (default), genetic, stratified, rounding, linear or exact",
    )
    add_problem(parser, "cutting_plane (default), scs, clarabel or none", default_time="1")
    parser.add_argument("--seed", type=number(0, int), metavar="N", help="the seed of the search")
    parser.add_argument(
        "--iterations",
        type=number(0, int),
        metavar="N",
        help="a count in place of the time limit, for a repeatable result",
    )
    add_plot(parser)


def run(args: argparse.Namespace) -> None:
    from view_path_planner.files.problems import load_problem
    from view_path_planner.files.results import solution_fields

    problem = load_problem(args.problem)
    if args.plot and problem.positions is None:
        raise InputError(f"{args.problem}: --plot needs the problem's `positions`")

    from view_path_planner.solve import load_kernels, solve

    options = given(args, "method", "relaxation", "time_limit", "seed", "iterations")
    with ProgressLine() as line:
        line.while_loading(load_kernels)
        with interruptible() as cancel:
            solution = solve(problem, **options, cancel=cancel, progress=line.solver)
    emit(args, solution_fields(solution) | {"interrupted": cancel.is_set()})
    say(summary := solution_summary(solution))
    if args.plot:
        from view_path_planner.plot import draw_solution

        draw_solution(args.plot, problem, solution, Path(args.problem).name, summary)
