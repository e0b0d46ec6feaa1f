"""`replay`: what the planner would have said during a recording."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from view_path_planner.cli.options import (
    add_output,
    add_plot,
    add_settings,
    emit,
    number,
    say,
    settings_from,
)
from view_path_planner.cli.progress import ProgressLine, interruptible
from view_path_planner.cli.wording import plan_summary
from view_path_planner.config import Settings
from view_path_planner.errors import InfeasibleError, InputError

if TYPE_CHECKING:
    from view_path_planner.files.bag_replay import Replay

_HORIZON = 20.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("bag", metavar="BAG", help="a .bag, .db3 or .mcap file, or a bag's folder")
    parser.add_argument(
        "--budget",
        type=number(0),
        metavar="L",
        help=f"for the whole recording, in m (default: each plan may go {_HORIZON:g} m)",
    )
    for kind in ("cloud", "pose"):
        parser.add_argument(f"--{kind}-topic", metavar="TOPIC", help="where the bag has several")
    add_settings(parser)
    add_output(parser)
    add_plot(parser)


def run(args: argparse.Namespace) -> None:
    from view_path_planner.files.bag_layout import find_layout
    from view_path_planner.files.bags import open_bag
    from view_path_planner.files.messages import is_fixed_frame

    settings = settings_from(args, budget=args.budget)
    with open_bag(args.bag) as bag, ProgressLine() as line:
        layout = find_layout(bag, settings, args.cloud_topic, args.pose_topic)
        if not is_fixed_frame(layout.cloud_frame) and layout.cloud_frame != layout.map_frame:
            settings = settings_from(args, Settings(cloud_mode="accumulate"), budget=args.budget)

        from view_path_planner.files.bag_replay import Replay
        from view_path_planner.mission import load_kernels

        line.while_loading(load_kernels)
        replay = Replay(bag, layout, settings, _HORIZON)
        with interruptible() as cancel:
            replay.run(cancel, lambda time: line(f"{time:.1f} of {bag.duration:.1f} s of the bag"))
        if lack := replay.lack():
            raise InputError(lack)
    for note in replay.notes():
        say(f"note: {note}")
    topics = ("cloud_topic", "pose_topic", "camera_info_topic", "grid_topic")
    used = {name: getattr(layout, name) for name in topics}
    emit(args, used | replay.result() | {"interrupted": cancel.is_set()})
    if replay.last_plan is None:
        raise InfeasibleError(f"no plan was made: {replay.planner.status.message}")
    summary = f"{len(replay.plans)} plans; the last is {plan_summary(replay.last_plan)}"
    say(summary)
    if args.plot:
        _draw(args.plot, replay, Path(args.bag).resolve().name, summary)


def _draw(path: str, replay: Replay, title: str, summary: str) -> None:
    from view_path_planner.plot import ErrorScene, draw_plan

    planner = replay.planner
    assert replay.last_plan is not None
    paths = {"last plan": replay.last_plan.poses, "recorded": planner.driven}
    scene = ErrorScene(planner.points, planner.expected_errors(planner.points), paths)
    draw_plan(path, scene, title, summary)
