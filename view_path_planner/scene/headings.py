"""The few directions that are most worth looking in, from each position."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.pose import rotations_from_angles
from view_path_planner.scene.aiming import Rig
from view_path_planner.scene.camera import Camera, dot, in_image
from view_path_planner.scene.obstacles import Vector, vector
from view_path_planner.scene.visibility import Optics, Targets, ray_to, sight

_SECOND_LOOK = 0.15
"""What a target is worth to a further heading, once an earlier one sees it."""


def best_headings(
    optics: Optics, rig: Rig, targets: Targets, worth: np.ndarray, eyes: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """Up to `count` rotations of the robot for each eye; and for each, the number of its eye."""
    camera = optics.camera
    width = math.atan(camera.sideways[1]) - math.atan(camera.sideways[0])
    height = math.atan(camera.upward[1]) - math.atan(camera.upward[0])
    yaws = np.linspace(0, 2 * math.pi, min(math.ceil(6 * math.pi / width), 36), endpoint=False)
    layers = min(math.ceil(2 * (rig.pitches[1] - rig.pitches[0]) / height), 4) + 1
    pitches = np.linspace(*rig.pitches, layers)
    options = rotations_from_angles(yaws[:, None], pitches).reshape(-1, 3, 3)
    axes = np.ascontiguousarray((options @ np.array(rig.axes).T).T)
    chosen = _choose(optics, targets, worth, eyes, axes, count)
    eye, rank = np.nonzero(chosen >= 0)
    return options[chosen[eye, rank]], eye


@kernel
def _choose(
    optics: Optics,
    targets: Targets,
    worth: np.ndarray,
    eyes: np.ndarray,
    axes: np.ndarray,
    count: int,
) -> np.ndarray:
    """`axes` is (3 axes, 3 coordinates, options), so that the loops over options are vectorised."""
    options = axes.shape[2]
    chosen = np.full((len(eyes), count), -1, np.int64)
    gains, totals = np.empty((len(worth), options)), np.empty(options)
    for eye in range(len(eyes)):
        visible = 0
        totals.fill(0.0)
        for row in range(len(worth)):
            ray = ray_to(targets.points, row, vector(eyes, eye))
            cosine = abs(sight(optics, targets, row, ray))
            if cosine > 0:
                _rate_options(optics.camera, axes, ray, worth[row] * cosine, gains[visible], totals)
                visible += 1
        for rank in range(count):
            best = totals.argmax()
            if totals[best] <= 0:
                break
            chosen[eye, rank], totals[best] = best, -math.inf
            for row in range(visible):
                if gains[row, best] > 0:
                    for option in range(options):
                        totals[option] -= (1 - _SECOND_LOOK) * gains[row, option]
                        gains[row, option] *= _SECOND_LOOK
    return chosen


@inner_kernel
def _rate_options(
    camera: Camera,
    axes: np.ndarray,
    ray: Vector,
    worth: float,
    gains: np.ndarray,
    totals: np.ndarray,
) -> None:
    nearness = 1 / math.sqrt(dot(ray, ray))
    for option in range(len(gains)):
        forward = axes[0, 0, option], axes[0, 1, option], axes[0, 2, option]
        left = axes[1, 0, option], axes[1, 1, option], axes[1, 2, option]
        up = axes[2, 0, option], axes[2, 1, option], axes[2, 2, option]
        # A slight liking for the middle of the image settles ties.
        gain = worth * nearness * (1 + 0.1 * nearness * dot(forward, ray))
        gains[option] = gain if in_image(camera, (forward, left, up), ray) else 0.0
        totals[option] += gains[option]
