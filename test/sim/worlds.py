"""Small worlds for quick tests."""

import numpy as np

from view_path_planner.config import Settings
from view_path_planner.pose import Pose, Poses, rotations_from_angles
from view_path_planner.sim import World
from view_path_planner.sim.shapes import blocks
from view_path_planner.sim.surface import Surface

SETTINGS = Settings(
    budget=22,
    geofence=(-6, -6, 6, -6, 6, 6, -6, 6),
    sensor="depth",
    max_range=8,
    picture_spacing=0.5,
    unmeasured_error=0.1,
    floor_height=0,
    floor_tolerance=0.15,
    safety_margin=0.2,
    landmarks=80,
    max_views=300,
    iterations=6,
    relaxation="none",
)


def world_of(triangles, **fields):
    start = Pose.from_angles((0, -4, 1), yaw=np.pi / 2)
    return World("test", Surface(triangles), start, SETTINGS, 55, 0.03, 1500, **fields)


SHED = world_of(blocks([(-1.5, -1.5, 0, 1.5, 1.5, 2)]))


def path_through(*corners, yaw=np.pi / 2):
    positions = np.array([(x, y, 1.0) for x, y in corners])
    return Poses(positions, rotations_from_angles(np.full(len(positions), yaw)))


def lap(radius=4.0):
    angles = np.linspace(-np.pi / 2, 1.5 * np.pi, 40)
    positions = np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.ones(40)])
    return Poses(positions, rotations_from_angles(angles + np.pi))
