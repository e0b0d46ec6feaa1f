"""The `view-path-planner` command.

Each command is a module with `add_arguments(parser)` and `run(args)`. It imports the heavy
libraries inside `run`, so that `--help` answers at once.
"""

from __future__ import annotations

import argparse
import importlib
import re
import sys
from collections.abc import Sequence

from view_path_planner.cli.options import check_outputs_differ, say
from view_path_planner.errors import InfeasibleError, InputError, PlannerError

_COMMANDS = {
    "plan": "plan one path from a cloud, a mesh, a COLMAP model or a map",
    "sweep": "plan at several budgets, to see how far to go for a given accuracy",
    "inspect": "count the usable points of a file, and give their box",
    "replay": "feed a recorded ROS 1 or ROS 2 bag to the replanner",
    "simulate": "run a closed-loop mission without ROS, and measure its true error",
    "solve": "find a path for a graph problem (.npz)",
    "bound": "prove a lower bound for a graph problem (.npz)",
}
_IMPOSSIBLE, _BAD_INPUT, _FAILED, _INTERRUPTED = 1, 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        args = _parser(words).parse_args(words)
        check_outputs_differ(args)
        args.run(args)
    except InfeasibleError as error:
        return _fail(str(error), _IMPOSSIBLE)
    except InputError as error:
        return _fail(str(error), _BAD_INPUT)
    except PlannerError as error:
        return _fail(str(error), _FAILED)
    except ImportError as error:
        return _fail(f"a library that this needs is missing: {error}", _FAILED)
    except MemoryError:
        return _fail("there is not enough memory for this input", _FAILED)
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    return 0


def _parser(words: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="view-path-planner",
        description="Where to go and where to look, within a travel budget, "
        "for the most accurate 3D reconstruction.",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        if name in words[:1]:
            # argparse would take -1e3 and the axis -y for options, and has no public switch.
            command._negative_number_matcher = re.compile(r"-(\.?\d|[xyz]$)")
            module = importlib.import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _fail(message: str, status: int) -> int:
    say(f"view-path-planner: error: {message}")
    return status
