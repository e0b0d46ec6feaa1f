"""The generated worlds, and worlds made from a user's mesh or cloud."""

from __future__ import annotations

import dataclasses
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.pose import Pose
from view_path_planner.sim.shapes import Box, blocks, turned
from view_path_planner.sim.surface import Surface
from view_path_planner.sim.world import World

UNMEASURED_ERROR = 0.1
_GENEROUS_LAPS = 2.5


def load_world(scene: str) -> World:
    """The generated world of that name, or the world of a mesh or cloud file (metres, z up)."""
    if scene in SCENES:
        return SCENES[scene]()
    if not Path(scene).exists():
        raise InputError(f"the scene {scene!r} is neither a file nor one of {', '.join(SCENES)}")
    from view_path_planner.files.clouds import read_scene

    read = read_scene(scene)
    surface = (
        Surface.from_cloud(read.points)
        if read.triangles is None
        else Surface(read.points[read.triangles])
    )
    return world_around(surface, Path(scene).name)


@cache
def building() -> World:
    """12 x 8 x 3.5 m with four recesses, for a ground robot with a depth camera that pans."""
    recesses = [
        (-1.5, -4, 0, 1.5, -2.5, 2.8),
        (-4, 1, 0, -1, 4, 3.5),
        (2, 2.5, 0, 4, 4, 3.5),
        (4, -2, 0, 6, 0.5, 3.5),
    ]
    return _ground_world(
        "building",
        blocks([(-6, -4, 0, 6, 4, 3.5)], recesses),
        Pose.from_angles((0, -8.5, 1), yaw=np.pi / 2),
        budget=60,
        geofence=_rectangle(-13, -11, 13, 11),
        sensor="depth",
        max_range=10,
    )


@cache
def building_with_obstacle() -> World:
    """The building, with a skip at each gable that the first survey does not show."""
    world = building()
    skips: list[Box] = [(7.5, -3.5, 0, 10, -2, 1.5), (-10, -2.5, 0, -7.5, -1, 1.5)]
    return dataclasses.replace(
        world,
        name="building_with_obstacle",
        surface=Surface(np.concatenate([world.surface.triangles, blocks(skips)])),
        unsurveyed=tuple(skips),
    )


@cache
def room() -> World:
    """14 x 10 m from inside, for a ground robot with a depth camera that looks ahead."""
    walls = blocks([(-7.2, -5.2, 0, 7.2, 5.2, 2.6)], [(-7, -5, 0, 7, 5, 2.6)])
    furniture = [
        (1.9, 1, 0, 2.1, 5, 2.2),
        (-7, -0.6, 0, -3.5, -0.4, 2.2),
        (-5.5, 4.3, 0, -2.5, 5, 1.9),
        (3.5, -3, 0, 5, -1.8, 0.7),
    ]
    pillar = turned(-0.8, -0.5, [(0.35, 0), (0.35, 2.6)], sides=12)
    return _ground_world(
        "room",
        np.concatenate([walls, blocks(furniture), pillar]),
        Pose.from_angles((-1, -3.5, 0.8)),
        budget=36,
        geofence=_rectangle(-7, -5, 7, 5),
        camera_mode="forward",
        sensor="depth",
        max_range=8,
    )


@cache
def objects() -> World:
    """Seven things in a yard, for a ground robot with one camera that pans."""
    things = [
        turned(-5, -3.5, [(1.2, 0), (1.2, 1.6)], sides=4, yaw=0.3),
        turned(0.5, -4.5, [(0.7, 0), (0.7, 2.2)], sides=16),
        turned(5.5, -2.5, [(1.3, 0), (0.3, 2.4)], sides=16),
        turned(0, 0.5, [(1.4, 0), (1.4, 0.8), (0.6, 1.2), (0.6, 3)], sides=6),
        turned(-5.5, 3, [(0.5, 0), (1, 0.7), (1, 1.3), (0.4, 2)], sides=16),
        turned(-1, 5.5, [(1, 0), (1, 1.8)], sides=3, yaw=1),
        blocks([(3.5, 3, 0, 6.5, 4, 2), (5.5, 4, 0, 6.5, 6, 2)]),
    ]
    world = _ground_world(
        "objects",
        np.concatenate(things),
        Pose.from_angles((-2, -9, 1), yaw=np.pi / 2),
        budget=56,
        geofence=_rectangle(-11, -11, 11, 11),
        max_range=15,
    )
    return dataclasses.replace(world, point_count=4000)


SCENES = {make.__name__: make for make in (building, building_with_obstacle, room, objects)}


def world_around(surface: Surface, name: str) -> World:
    """For a drone with one camera on a gimbal. All lengths follow the size of the surface."""
    low, high = surface.low, surface.high
    size = float(np.linalg.norm(high - low))
    standoff, radius = size / 4, size / 40
    lap = 2 * (high - low)[:2].sum() + 2 * np.pi * standoff
    settings = Settings(
        budget=_rounded(lap),
        motion="flying",
        geofence=_rectangle(*(low[:2] - 2 * standoff), *(high[:2] + 2 * standoff)),
        min_height=low[2] + 2 * radius,
        max_height=high[2] + 1.5 * standoff,
        robot_radius=_rounded(radius),
        safety_margin=_rounded(radius / 2),
        pose_tolerance=_rounded(radius / 2),
        jump_distance=_rounded(standoff),
        pitch_range_deg=(-90, 30),
        image_width=1280,
        image_height=960,
        min_range=_rounded(radius / 2),
        max_range=_rounded(size),
        picture_spacing=_rounded(size / 20),
        voxel_size=max(_rounded(size / 400), 1e-3),
        unmeasured_error=UNMEASURED_ERROR,
    )
    position = ((low[0] + high[0]) / 2, low[1] - standoff, low[2] + 3 * radius)
    start = Pose.from_angles(position, yaw=np.pi / 2)
    generous = _GENEROUS_LAPS * _rounded(lap)
    return World(name, surface, start, settings, generous, size / 300, has_floor=False)


def _ground_world(name: str, triangles: np.ndarray, start: Pose, **values: Any) -> World:
    settings = Settings(
        floor_height=0,
        floor_tolerance=0.15,
        safety_margin=0.2,
        picture_spacing=0.5,
        unmeasured_error=UNMEASURED_ERROR,
        **values,
    )
    generous = _GENEROUS_LAPS * values["budget"]
    return World(name, Surface(triangles), start, settings, generous, survey_noise=0.05)


def _rectangle(x0: float, y0: float, x1: float, y1: float) -> tuple[float, ...]:
    return (x0, y0, x1, y0, x1, y1, x0, y1)


def _rounded(length: float) -> float:
    return float(f"{length:.2g}")
