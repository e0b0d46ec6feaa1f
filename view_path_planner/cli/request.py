"""What the arguments of `plan` and `sweep` ask for, in the planner's upright frame."""

from __future__ import annotations

import argparse
import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from view_path_planner.cli.options import say, settings_from
from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files import placement
from view_path_planner.files.clouds import read_scene, surface_points
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.mission import Outcome, plan_once
from view_path_planner.pose import Pose, angles_of

_FAR_AWAY = 20
"""A start that is this many sizes of the cloud from it is likely in another frame."""


@dataclass(frozen=True)
class Request:
    scene: SceneFile
    """Upright and in metres, with a mesh's surface as its points."""
    start: Pose
    settings: Settings
    turn: Pose
    """From the file's axes to upright."""
    is_map: bool
    """Whether the file is a map, whose walls are then the structure."""

    @classmethod
    def from_arguments(cls, args: argparse.Namespace, budget: float | None) -> Request:
        file = placement.scaled(read_scene(args.file), args.units or 1)
        scene, turn = _upright(file, args)
        settings = settings_from(
            args,
            _defaults(scene),
            goal=args.goal and turn.apply(np.array(args.goal)),
            budget=budget,
            return_home=args.return_home or None,
            time_limit=args.time_limit,
            seed=args.seed,
        )
        if settings.budget is None:
            raise InputError("give --budget, the metres that the robot may travel")
        if args.return_home:
            settings = settings.updated({"goal": None})
        return cls(scene, _start(args, scene, turn), settings, turn, file.grid is not None)

    def structure(self, outcome: Outcome) -> np.ndarray:
        """The points that are to be reconstructed."""
        return outcome.points if self.is_map else self.scene.points

    def plan(self, settings: Settings, cancel: threading.Event, progress: Callable) -> Outcome:
        scene = self.scene
        return plan_once(
            None if self.is_map else scene.points,
            self.start,
            settings,
            grid=scene.grid,
            intrinsics=scene.intrinsics,
            past_views=scene.views,
            cancel=cancel,
            progress=progress,
        )


def _upright(scene: SceneFile, args: argparse.Namespace) -> tuple[SceneFile, Pose]:
    if scene.grid is not None and (args.up or "z") != "z":
        raise InputError("a map has z up, so --up does not apply")
    points, up = surface_points(scene), placement.AXES.get(args.up, scene.up)
    for hint in placement.hints(scene, points, args.units is None, args.up is None):
        say(f"hint: {hint}")
    turn = placement.upright_turn(placement.AXES["z"] if up is None else up)
    grid = scene.grid if args.map is None else read_scene(args.map).grid
    if args.map is not None and grid is None:
        raise InputError(f"{args.map}: --map needs the YAML file of a Nav2 map")
    views = scene.views and placement.turned(turn, scene.views)
    return SceneFile(turn.apply(points), grid=grid, views=views, intrinsics=scene.intrinsics), turn


def _defaults(scene: SceneFile) -> Settings:
    """The camera that took a model's pictures can pitch as far as it did then."""
    if scene.views is None:
        return Settings()
    pitches = np.degrees(angles_of(scene.views.rotations[:, :, 0])[1]).round()
    return Settings(pitch_range_deg=(min(pitches.min(), 0), max(pitches.max(), 0)))


def _start(args: argparse.Namespace, scene: SceneFile, turn: Pose) -> Pose:
    if args.start is not None:
        position = turn.apply(np.array(args.start))
    elif scene.views is not None:
        position = scene.views.positions[-1]
    else:
        raise InputError("give --start X Y Z; `view-path-planner inspect` shows the file's box")
    if len(scene.points) == 0:
        return Pose.from_angles(position, np.radians(args.heading or 0))
    low, middle, high = np.percentile(
        scene.points[:: len(scene.points) // 50_000 + 1], [2, 50, 98], 0
    )
    if (distance := np.linalg.norm(middle - position)) > _FAR_AWAY * np.linalg.norm(high - low):
        around = " ".join(f"{value:.1f}" for value in turn.inverse().apply(middle))
        say(f"hint: the start is {distance:,.0f} m from the structure, which lies around {around}")
    facing = float(angles_of(middle - position)[0])
    return Pose.from_angles(position, facing if args.heading is None else np.radians(args.heading))
