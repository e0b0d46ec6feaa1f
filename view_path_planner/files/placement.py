"""Bring a file's content into metres and upright, and guess when a user forgot to ask for it."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.pose import MAX_COORDINATE, Pose, Poses

AXES = {
    f"{sign}{name}": float(f"{sign}1") * axis
    for name, axis in zip("zyx", np.eye(3)[::-1], strict=True)
    for sign in ("", "-")
}
_SAMPLE = 20_000
_LARGEST_USUAL_SIZE = 400.0
_GEOREFERENCED = 1e5
_SLAB = 0.03


def scaled(scene: SceneFile, metres_per_unit: float) -> SceneFile:
    if metres_per_unit == 1:
        return scene
    if scene.grid is not None:
        raise InputError("a map is in metres already, by its resolution")
    if np.abs(scene.points).max() * metres_per_unit > MAX_COORDINATE:
        raise InputError(f"at that scale it reaches more than {MAX_COORDINATE:g} m from the origin")
    views = scene.views and Poses(metres_per_unit * scene.views.positions, scene.views.rotations)
    return dataclasses.replace(scene, points=metres_per_unit * scene.points, views=views)


def upright_turn(up: np.ndarray) -> Pose:
    """The least turn about the origin that takes the unit vector `up` to z."""
    x, y, z = up
    if z < -1 + 1e-9:
        return Pose(np.zeros(3), np.diag([1.0, -1.0, -1.0]))
    cross = np.array([[0, 0, -x], [0, 0, -y], [x, y, 0]])
    return Pose(np.zeros(3), np.eye(3) + cross + cross @ cross / (1 + z))


def turned(turn: Pose, poses: Poses) -> Poses:
    return Poses(turn.apply(poses.positions), turn.rotation @ poses.rotations)


def hints(scene: SceneFile, surface: np.ndarray, on_units: bool, on_up: bool) -> Iterator[str]:
    """The options that the file seems to need."""
    if scene.grid is None and on_units:
        yield from _unit_hints(scene)
    if scene.grid is None and on_up and scene.up is None:
        yield from _up_hints(surface)


def _unit_hints(scene: SceneFile) -> Iterator[str]:
    low, high = np.percentile(_sample(scene.points), [2, 98], axis=0)
    size = (high - low).max()
    if scene.views is not None:
        yield (
            f"a COLMAP model has no known scale, and this one is {size:.3g} units across; "
            "if they are not metres, give --units METRES_PER_UNIT"
        )
    elif size > _LARGEST_USUAL_SIZE and np.abs(low + high).max() < 2 * _GEOREFERENCED:
        yield f"it is {size:,.0f} units across; if they are millimetres, give --units mm"
    elif (high - low)[:2].max() < 0.01 * size and 1 < np.abs(low[:2]).max() <= 180:
        yield "x and y look like degrees of longitude and latitude; project them to metres first"


def _up_hints(points: np.ndarray) -> Iterator[str]:
    sample = _sample(points)
    x, y, z = sample.T
    in_a_frustum = (np.hypot(x, y) < 1.5 * z).all() and z.max() > 1.5 * z.min()
    if in_a_frustum and x.min() < 0 < x.max() and y.min() < 0:
        yield "it looks like a camera's own view, with z forward and y down; if so, give --up -y"
        return
    floor_shares = {name: _floor_share(sample @ AXES[name]) for name in ("z", "y", "-y")}
    best = max(floor_shares, key=floor_shares.__getitem__)
    if floor_shares[best] > max(0.15, 3 * floor_shares["z"]):
        yield f"its floor seems to lie across y, not z; if so, give --up {best}"


def _sample(points: np.ndarray) -> np.ndarray:
    return points[:: len(points) // _SAMPLE + 1]


def _floor_share(heights: np.ndarray) -> float:
    """The share of the points that lie in a thin layer at the bottom."""
    low, high = np.percentile(heights, [1, 99])
    return float(np.mean(heights <= low + _SLAB * (high - low)))
