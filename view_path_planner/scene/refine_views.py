"""The cost of a chain of waypoints, kept up to date as a few of them move.

Each segment is sampled by one picture, which counts for as many as the segment's length holds.
Waypoints are rows of x, y, z, yaw and pitch.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.scene.accuracy import loss
from view_path_planner.scene.aiming import ALONG_PATH, AT_POINT, Rig, angles_toward, camera_at
from view_path_planner.scene.camera import block_at
from view_path_planner.scene.visibility import Optics, Targets, observe


class Model(NamedTuple):
    optics: Optics
    rig: Rig
    targets: Targets
    weights: np.ndarray
    known: np.ndarray
    picture_spacing: float
    cap: float
    worst_case: bool


class Views(NamedTuple):
    """Each segment has two slots: one for its present picture, and one for a trial."""

    slots: np.ndarray  # (segments,) the present one
    counts: np.ndarray  # (2 segments,)
    pictures: np.ndarray  # (2 segments,) how many pictures each stands for
    seen: np.ndarray  # (2 segments, targets)
    blocks: np.ndarray  # (2 segments, targets, 6)
    total: np.ndarray  # (targets, 6)
    losses: np.ndarray  # (targets,)
    change: np.ndarray  # (targets, 6) what the trial adds to the total
    trial_losses: np.ndarray
    touched: np.ndarray  # the targets that the trial changes
    is_touched: np.ndarray


def empty_views(segments: int, targets: int) -> Views:
    return Views(
        slots=2 * np.arange(segments),
        counts=np.zeros(2 * segments, np.int64),
        pictures=np.zeros(2 * segments),
        seen=np.empty((2 * segments, targets), np.int32),
        blocks=np.empty((2 * segments, targets, 6)),
        total=np.empty((targets, 6)),
        losses=np.empty(targets),
        change=np.zeros((targets, 6)),
        trial_losses=np.empty(targets),
        touched=np.empty(targets, np.int64),
        is_touched=np.zeros(targets, np.bool_),
    )


@inner_kernel
def segment_length(waypoints: np.ndarray, segment: int) -> float:
    x = waypoints[segment + 1, 0] - waypoints[segment, 0]
    y = waypoints[segment + 1, 1] - waypoints[segment, 1]
    z = waypoints[segment + 1, 2] - waypoints[segment, 2]
    return math.sqrt(x * x + y * y + z * z)


@inner_kernel
def evaluate_all(model: Model, views: Views, waypoints: np.ndarray, phases: np.ndarray) -> float:
    """Take every segment's picture anew, and return the cost."""
    for target in range(len(views.losses)):
        for entry in range(6):
            views.total[target, entry] = model.known[target, entry]
    for segment in range(len(phases)):
        slot = views.slots[segment]
        _take_picture(model, views, waypoints, segment, phases[segment], slot)
        _accumulate(views, slot, 1.0, views.total)
    cost = 0.0
    for target in range(len(views.losses)):
        views.losses[target] = loss(block_at(views.total, target), model.cap, model.worst_case)
        cost += model.weights[target] * views.losses[target]
    return cost


@inner_kernel
def try_segments(
    model: Model,
    views: Views,
    waypoints: np.ndarray,
    phases: np.ndarray,
    segments: tuple[int, int],
    allowance: float,
) -> bool:
    """Adopt new pictures for this range of segments if the cost rises by less than `allowance`."""
    touched = 0
    for segment in range(segments[0], segments[1]):
        present = views.slots[segment]
        _take_picture(model, views, waypoints, segment, phases[segment], present ^ 1)
        for slot, sign in ((present, -1.0), (present ^ 1, 1.0)):
            _accumulate(views, slot, sign, views.change)
            for pair in range(views.counts[slot]):
                target = views.seen[slot, pair]
                if not views.is_touched[target]:
                    views.is_touched[target], views.touched[touched] = True, target
                    touched += 1
    rise = 0.0
    for target in views.touched[:touched]:
        for entry in range(6):
            views.change[target, entry] += views.total[target, entry]
        trial = loss(block_at(views.change, target), model.cap, model.worst_case)
        views.trial_losses[target] = trial
        rise += model.weights[target] * (trial - views.losses[target])
    adopt = rise < allowance
    for target in views.touched[:touched]:
        if adopt:
            views.losses[target] = views.trial_losses[target]
            for entry in range(6):
                views.total[target, entry] = views.change[target, entry]
        views.is_touched[target] = False
        for entry in range(6):
            views.change[target, entry] = 0.0
    if adopt:
        for segment in range(segments[0], segments[1]):
            views.slots[segment] ^= 1
    return adopt


@inner_kernel
def _accumulate(views: Views, slot: int, sign: float, sums: np.ndarray) -> None:
    pictures = sign * views.pictures[slot]
    for pair in range(views.counts[slot]):
        target = views.seen[slot, pair]
        for entry in range(6):
            sums[target, entry] += pictures * views.blocks[slot, pair, entry]


@inner_kernel
def _take_picture(
    model: Model, views: Views, waypoints: np.ndarray, segment: int, phase: float, slot: int
) -> None:
    a, b, rig = waypoints[segment], waypoints[segment + 1], model.rig
    x, y, z = (
        a[0] + phase * (b[0] - a[0]),
        a[1] + phase * (b[1] - a[1]),
        a[2] + phase * (b[2] - a[2]),
    )
    yaw, pitch = a[3] + phase * (b[3] - a[3]), a[4] + phase * (b[4] - a[4])
    if rig.mode == ALONG_PATH:
        yaw = math.atan2(b[1] - a[1], b[0] - a[0])
    elif rig.mode == AT_POINT:
        yaw, pitch = angles_toward(
            rig, (rig.look_at[0] - x, rig.look_at[1] - y, rig.look_at[2] - z)
        )
    eye, axes = camera_at(rig, (x, y, z), yaw, pitch)
    views.counts[slot] = observe(
        model.optics, model.targets, eye, axes, views.seen[slot], views.blocks[slot]
    )
    views.pictures[slot] = segment_length(waypoints, segment) / model.picture_spacing
