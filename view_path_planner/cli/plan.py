"""`plan`: one plan from a file."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from view_path_planner.cli.options import emit, number, output_path, say
from view_path_planner.cli.progress import ProgressLine, interruptible
from view_path_planner.cli.scene_options import add_mission
from view_path_planner.cli.wording import plan_summary

if TYPE_CHECKING:
    from view_path_planner.cli.request import Request
    from view_path_planner.mission import Outcome

_EXPORTS = (
    ("--csv", "CSV", "the waypoints"),
    ("--tum", "TXT", "the trajectory in the TUM format"),
    ("--ply", "PLY", "the cloud, coloured by expected error"),
)
_MOST_DRAWN = 150_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", type=number(0), metavar="L", help="the most to travel, in m")
    add_mission(parser)
    for flag, kind, meaning in _EXPORTS:
        parser.add_argument(flag, type=output_path, metavar=kind, help=meaning)


def run(args: argparse.Namespace) -> None:
    from view_path_planner.cli.request import Request
    from view_path_planner.files.exports import write_trajectory, write_waypoints
    from view_path_planner.files.placement import turned
    from view_path_planner.files.results import plan_fields
    from view_path_planner.mission import load_kernels

    request = Request.from_arguments(args, args.budget)
    with ProgressLine() as line:
        line.while_loading(load_kernels)
        with interruptible() as cancel:
            outcome = request.plan(request.settings, cancel, line.solver)
    plan = outcome.plan
    poses = turned(request.turn.inverse(), plan.poses)
    emit(
        args,
        plan_fields(plan, poses)
        | {
            "interrupted": cancel.is_set(),
            "notes": outcome.status.notes,
            "metres_per_unit": args.units or 1.0,
            "up": request.turn.rotation[2],
            "settings": outcome.settings.to_dict(),
        },
    )
    for note in outcome.status.notes:
        say(f"note: {note}")
    say(plan_summary(plan))
    if args.csv:
        write_waypoints(args.csv, poses, plan.poses)
    if args.tum:
        write_trajectory(args.tum, poses)
    if args.ply:
        _write_cloud(args.ply, request, outcome)
    if args.plot:
        _draw(args.plot, Path(args.file).resolve().name, request, outcome)


def _write_cloud(path: str, request: Request, outcome: Outcome) -> None:
    from view_path_planner.files.exports import write_coloured_cloud
    from view_path_planner.plot import ErrorScale

    points = request.structure(outcome)
    errors = outcome.errors(points)
    colours = ErrorScale.covering(errors).colours(errors)
    write_coloured_cloud(path, request.turn.inverse().apply(points), errors, colours)


def _draw(path: str, title: str, request: Request, outcome: Outcome) -> None:
    from view_path_planner.plot import ErrorScene, draw_plan

    points = request.structure(outcome)
    points = points[:: len(points) // _MOST_DRAWN + 1]
    scene = ErrorScene(
        points,
        outcome.errors(points),
        {"plan": outcome.plan.poses},
        directions=outcome.settings.camera_mode != "omnidirectional",
        grid=request.scene.grid,
        past_views=request.scene.views,
    )
    draw_plan(path, scene, title, plan_summary(outcome.plan))
