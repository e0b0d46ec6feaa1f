"""The arguments that name a file of structure, and a mission on it."""

from __future__ import annotations

import argparse
import math
from typing import Any

from view_path_planner.cli.options import add_output, add_plot, add_settings, number

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


def add_file(parser: argparse.ArgumentParser, kinds: str) -> None:
    parser.add_argument("file", metavar="FILE", help=kinds)
    parser.add_argument(
        "--units",
        type=_metres_per_unit,
        help=f"the file's unit: {', '.join(_METRES)}, or a number of metres (default: m)",
    )


def add_mission(parser: argparse.ArgumentParser) -> None:
    add_file(parser, "a cloud, a mesh, a COLMAP model or a Nav2 map")
    parser.add_argument(
        "--up",
        choices=("z", "-z", "y", "-y", "x", "-x"),
        help="the file's axis that points up (default: what the file tells, else z)",
    )
    point: dict[str, Any] = {"nargs": 3, "type": number(), "metavar": ("X", "Y", "Z")}
    parser.add_argument(
        "--start", **point, help="in metres, on the file's axes (COLMAP default: the last camera)"
    )
    parser.add_argument(
        "--heading",
        type=number(),
        metavar="DEG",
        help="the yaw at the start (default: face the structure)",
    )
    end = parser.add_mutually_exclusive_group()
    end.add_argument("--goal", **point, help="where the path must end (default: anywhere)")
    end.add_argument("--return-home", action="store_true", help="end at the start")
    parser.add_argument("--map", metavar="YAML", help="a Nav2 map of further obstacles")
    parser.add_argument("--time-limit", type=number(0), metavar="S", help="the time for one plan")
    parser.add_argument("--seed", type=number(0, int), metavar="N", help="the seed of the search")
    add_settings(parser)
    add_output(parser)
    add_plot(parser)


def _metres_per_unit(text: str) -> float:
    try:
        if 0 < (metres := _METRES.get(text.lower()) or float(text)) < math.inf:
            return metres
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(
        f"must be {', '.join(_METRES)} or a number above 0, not {text!r}"
    )
