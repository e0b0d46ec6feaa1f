"""`inspect`: what the planner finds in a file."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from view_path_planner.cli.options import add_output, emit, say
from view_path_planner.cli.scene_options import add_file
from view_path_planner.config import Settings
from view_path_planner.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser, "a cloud, a mesh, a COLMAP model, a Nav2 map or a bag")
    add_output(parser)


def run(args: argparse.Namespace) -> None:
    from view_path_planner.files.bags import is_bag

    emit(args, _bag_facts(args) if is_bag(Path(args.file)) else _scene_facts(args))


def _scene_facts(args: argparse.Namespace) -> dict[str, Any]:
    from view_path_planner.files import placement
    from view_path_planner.files.clouds import read_scene, surface_points
    from view_path_planner.scene.grid import OCCUPIED, UNKNOWN
    from view_path_planner.scene.points import usable_points

    scene = placement.scaled(read_scene(args.file), args.units or 1)
    for hint in placement.hints(scene, surface_points(scene), args.units is None, True):
        say(f"hint: {hint}")
    points = usable_points(scene.points)
    facts = _box(len(points), points)
    if scene.unusable:
        facts["unusable"] = scene.unusable
    if scene.triangles is not None:
        facts["triangles"] = len(scene.triangles)
    if scene.views is not None:
        facts["cameras"] = len(scene.views)
    if scene.up is not None:
        facts["up"] = scene.up
    if scene.grid is not None:
        cells = scene.grid.cells
        facts |= {
            "width": cells.shape[1],
            "height": len(cells),
            "resolution": scene.grid.resolution,
        }
        values = {"occupied": OCCUPIED, "free": 0, "unknown": UNKNOWN}
        facts |= {name: (cells == value).sum() for name, value in values.items()}
    return facts


def _bag_facts(args: argparse.Namespace) -> dict[str, Any]:
    """All clouds of the busiest cloud topic together, each in its own frame."""
    import numpy as np

    from view_path_planner.cli.progress import ProgressLine
    from view_path_planner.files.bag_layout import cloud_topic_of, find_layout
    from view_path_planner.files.bags import open_bag
    from view_path_planner.files.point_cloud2 import decode_cloud

    with open_bag(args.file) as bag, ProgressLine() as line:
        topic, counts, corners = cloud_topic_of(bag), [], []
        for _, time, message in bag.messages([topic]):
            line(f"{time:.0f} of {bag.duration:.0f} s")
            counts.append(len(points := decode_cloud(message)))
            corners += [points.min(axis=0), points.max(axis=0)] if len(points) else []
        try:
            find_layout(bag, Settings())
        except InputError as lack:
            say(f"note: it cannot be replayed: {lack}")
        return _box(sum(counts), (args.units or 1) * np.array(corners)) | {
            "cloud_topic": topic,
            "clouds": len(counts),
            "topics": {name: each.msgtype for name, each in bag.topics.items()},
        }


def _box(count: int, points: Any) -> dict[str, Any]:
    low, high = (points.min(axis=0), points.max(axis=0)) if count else (None, None)
    return {"points": count, "min": low, "max": high}
