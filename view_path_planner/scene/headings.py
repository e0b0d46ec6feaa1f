"""The few directions that are most worth looking in, from each position."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.pose import rotations_from_angles
from view_path_planner.scene.aiming import Rig
from view_path_planner.scene.camera import axes_of, dot, in_image
from view_path_planner.scene.obstacles import vector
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
    chosen = _choose(optics, targets, worth, eyes, options @ np.array(rig.axes).T, count)
    eye, rank = np.nonzero(chosen >= 0)
    return options[chosen[eye, rank]], eye


@kernel
def _choose(
    optics: Optics,
    targets: Targets,
    worth: np.ndarray,
    eyes: np.ndarray,
    options: np.ndarray,
    count: int,
) -> np.ndarray:
    chosen = np.full((len(eyes), count), -1, np.int64)
    rays, gains = np.empty((len(worth), 3)), np.empty(len(worth))
    shares, taken = np.empty((len(options), len(worth))), np.empty(len(options), np.bool_)
    for eye in range(len(eyes)):
        visible = 0
        for row in range(len(worth)):
            ray = ray_to(targets.points, row, vector(eyes, eye))
            cosine = abs(sight(optics, targets, row, ray))
            if cosine > 0:
                distance = math.sqrt(dot(ray, ray))
                for axis in range(3):
                    rays[visible, axis] = ray[axis] / distance
                gains[visible] = worth[row] * cosine / distance
                visible += 1
        for option in range(len(options)):
            axes = axes_of(options[option])
            for row in range(visible):
                # A slight liking for the middle of the image settles ties.
                centred = 1 + 0.1 * dot(axes[0], vector(rays, row))
                shares[option, row] = centred * in_image(optics.camera, axes, vector(rays, row))
        taken.fill(False)
        for rank in range(count):
            best, best_gain = -1, 0.0
            for option in range(len(options)):
                gain = 0.0
                for row in range(visible):
                    gain += shares[option, row] * gains[row]
                if gain > best_gain and not taken[option]:
                    best, best_gain = option, gain
            if best < 0:
                break
            chosen[eye, rank], taken[best] = best, True
            for row in range(visible):
                if shares[best, row] > 0:
                    gains[row] *= _SECOND_LOOK
    return chosen
