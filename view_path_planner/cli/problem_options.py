"""The arguments that `solve` and `bound` share."""

from __future__ import annotations

import argparse

from view_path_planner.cli.options import add_output, number


def add_problem(parser: argparse.ArgumentParser, relaxations: str, default_time: str) -> None:
    parser.add_argument("problem", metavar="PROBLEM.npz")
    parser.add_argument("--relaxation", metavar="R", help=relaxations)
    parser.add_argument(
        "--time-limit", type=number(0), metavar="S", help=f"in seconds (default: {default_time})"
    )
    add_output(parser)


def given(args: argparse.Namespace, *names: str) -> dict:
    """The options that the user gave, so that the others keep the library's defaults."""
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}
