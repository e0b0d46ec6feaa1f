"""Options and output that the commands share."""

from __future__ import annotations

import argparse
import math
import os
import sys
from collections.abc import Callable
from typing import Any

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.atomic import check_writable

_INPUTS = ("file", "problem", "bag", "scene", "config", "map")


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--config", metavar="YAML", help="the node's parameter file")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="one setting, over those of --config; may be repeated",
    )


def settings_from(
    args: argparse.Namespace, base: Settings | None = None, **overrides: Any
) -> Settings:
    """`base`, then --config, then --set, then those of `overrides` that are not None."""
    from view_path_planner.files.parameters import read_parameters

    values = read_parameters(args.config) if args.config else {}
    for assignment in args.set:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"--set needs KEY=VALUE, not {assignment!r}")
        values[key.strip().removesuffix(":")] = value
    values.update({key: value for key, value in overrides.items() if value is not None})
    return (base or Settings()).updated(values)


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--output", type=output_path, metavar="JSON", help="the result (default: print it)"
    )


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", type=output_path, metavar="PNG", help="a picture of the result")


class _Output(str):
    """A path that will be written."""


def output_path(text: str) -> str:
    """An argument type that refuses a place that cannot be written before the work begins."""
    try:
        check_writable(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return _Output(text)


def check_outputs_differ(args: argparse.Namespace) -> None:
    """Refuse to write over an input, or to write one file twice."""
    inputs = [getattr(args, name, None) for name in _INPUTS]
    taken = {os.path.realpath(path) for path in inputs if path and os.path.isfile(path)}
    for name, path in vars(args).items():
        if isinstance(path, _Output) and not path.startswith("/dev/"):
            if os.path.realpath(path) in taken:
                raise InputError(f"--{name} would overwrite {path}, which this command also uses")
            taken.add(os.path.realpath(path))


def number(least: float = -math.inf, kind: type = float) -> Callable[[str], Any]:
    """An argument type for a finite number of at least `least`."""

    def convert(text: str) -> Any:
        try:
            if math.isfinite(value := kind(text)) and value >= least:
                return value
        except (ValueError, OverflowError):
            pass
        wanted = "a whole number" if kind is int else "a number"
        limit = f" of at least {least:g}" if math.isfinite(least) else ""
        raise argparse.ArgumentTypeError(f"must be {wanted}{limit}, not {text!r}")

    return convert


def emit(args: argparse.Namespace, result: dict[str, Any]) -> None:
    """Write the result to --output, or print it."""
    from view_path_planner.files.results import json_text, write_json

    if args.output:
        write_json(args.output, result)
    else:
        try:
            print(json_text(result), end="", flush=True)
        except BrokenPipeError:
            # The reader, such as `head`, has had enough. Python would try to flush again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(text: str) -> None:
    """Words for the user go to standard error, so that standard output stays JSON."""
    print(text, file=sys.stderr)
