"""The true points: those points of the surface that some free pose can see."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from view_path_planner.config import Settings, declarations
from view_path_planner.errors import InputError
from view_path_planner.pose import angles_of, rotations_from_angles
from view_path_planner.sim.camera import Camera
from view_path_planner.sim.space import TrueSpace, in_box
from view_path_planner.sim.world import World

_FLOOR_POINTS = 1000
_VIEWPOINTS = 800


class Truth(NamedTuple):
    points: np.ndarray  # (n, 3)
    normals: np.ndarray  # (n, 3)
    scored: np.ndarray  # (n,) False for the floor and outside the region of interest
    surveyable: np.ndarray  # (n,) False for the floor and for what came after the survey


def true_points(world: World, settings: Settings) -> Truth:
    """Cached, since it takes longer than a mission. Do not modify it."""
    relevant = {"geofence", "keep_out", "region_of_interest"}
    relevant |= {entry.name for entry in declarations() if entry.group in ("Robot", "Camera")}
    relevant -= {"sensor"}
    return _true_points(world, Settings(**{name: getattr(settings, name) for name in relevant}))


@lru_cache(maxsize=64)
def _true_points(world: World, settings: Settings) -> Truth:
    points, normals = world.surface.sample(world.point_count)
    viewpoints = TrueSpace(world.surface, settings, world.start.position).reachable_positions()
    random = np.random.default_rng(0)
    viewpoints = viewpoints[random.permutation(len(viewpoints))[:_VIEWPOINTS]]
    if world.has_floor and settings.motion == "planar":
        floor = random.uniform(viewpoints.min(axis=0), viewpoints.max(axis=0), (_FLOOR_POINTS, 3))
        points = np.vstack([points, floor * [1, 1, 0]])
        normals = np.vstack([normals, np.tile([0, 0, 1], (_FLOOR_POINTS, 1))])

    scored = np.arange(len(points)) < world.point_count
    surveyable = scored.copy()
    for box in world.unsurveyed:
        surveyable &= ~in_box(points, np.reshape(box, (2, 3)), slack=1e-6)
    if settings.region_of_interest:
        scored &= in_box(points, np.reshape(settings.region_of_interest, (2, 3)))

    visible = _visible_from_any(viewpoints, points, normals, world, settings)
    if not (visible & scored).any():
        raise InputError("no free pose sees any of the scene: check the ranges and the limits")
    return Truth(points[visible], normals[visible], scored[visible], surveyable[visible])


def _visible_from_any(
    viewpoints: np.ndarray,
    points: np.ndarray,
    normals: np.ndarray,
    world: World,
    settings: Settings,
) -> np.ndarray:
    camera = Camera(settings, world.surface)
    target = settings.look_at or (world.surface.low + world.surface.high) / 2
    unseen = np.arange(len(points))
    for centre in viewpoints + np.array([0, 0, camera.mount.position[2]]):
        rows = camera.in_sight(centre, points[unseen], normals[unseen])
        offsets = points[unseen[rows]] - centre
        aims = target - centre if settings.camera_mode == "look_at" else offsets
        framed = camera.in_image(_as_seen_when_aimed(offsets, aims, settings))
        unseen = np.delete(unseen, rows[framed])
    return ~np.isin(np.arange(len(points)), unseen)


def _as_seen_when_aimed(offsets: np.ndarray, aims: np.ndarray, settings: Settings) -> np.ndarray:
    """The offsets in the frame of a camera that looks as nearly along `aims` as it can."""
    pitches = (0.0, 0.0) if settings.camera_mode == "forward" else settings.pitch_range_deg
    lowest, highest = np.radians(np.add(pitches, settings.camera_mount[4]))
    yaw, pitch = angles_of(aims)
    axes = rotations_from_angles(yaw, np.clip(pitch, lowest, highest))
    return (offsets[:, None, :] @ axes)[:, 0]
