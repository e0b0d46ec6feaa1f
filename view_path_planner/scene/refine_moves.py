"""Random local moves of a chain of waypoints, kept when they pay for their length and bends."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.scene.aiming import TURNING, Rig
from view_path_planner.scene.obstacles import Obstacles, segment_margin, vector
from view_path_planner.scene.refine_views import (
    Model,
    Views,
    evaluate_all,
    segment_length,
    try_segments,
)

# Prices, in what one segment of travel is worth.
_BEND_PRICE = 0.4
_DOUBLING_BACK_PRICE = 3.0
_SWIVEL_PRICE = 0.1
_UNEVEN_PRICE = 0.3
_LONGEST_SEGMENT = 1.7
_TURNING_SHARE = 0.4


class Rules(NamedTuple):
    layers: tuple[Obstacles, ...]
    margin: float
    heights: tuple[float, float]
    budget: float
    spacing: float
    fixed_end: bool
    focus_distance: float  # a turning camera that moves keeps looking at a point this far away
    mission_length: float  # a metre is worth about the cost divided by this


@kernel
def improve(
    model: Model,
    rules: Rules,
    views: Views,
    waypoints: np.ndarray,
    phases: np.ndarray,
    dice: np.ndarray,
    stage: float,
) -> None:
    """Try one move for each row of uniform `dice`. `stage` runs from 0 to 1 over the calls."""
    segments = len(phases)
    worth = evaluate_all(model, views, waypoints, phases) * rules.spacing / rules.mission_length
    slack = rules.budget
    for segment in range(segments):
        slack -= segment_length(waypoints, segment)
    # A barrier prices length: spare length at first lets moves trade it, and is spent by the end.
    reserve = min(1.5, 0.03 * segments) * (1.05 - stage)
    trial = waypoints.copy()
    for roll in dice:
        centre, width = 1 + int(roll[0] * segments), 1 + int(3.3 * roll[1] ** 2)
        first, last = max(centre - width, 0), min(centre + width, segments)
        if model.rig.mode == TURNING and roll[2] < _TURNING_SHARE:
            _turn(model.rig, trial, centre, width, roll)
        else:
            _shift(model.rig, rules, trial, centre, width, roll)
        longer = 0.0
        for segment in range(first, last):
            longer += segment_length(trial, segment) - segment_length(waypoints, segment)
        adopted = False
        if longer <= max(slack, 0.0) and _allowed(model.rig, rules, waypoints, trial, first, last):
            cushion = 0.3 * reserve * rules.spacing + max(-slack, 0.0)
            price = reserve * math.log((slack + cushion) / (slack - longer + cushion))
            price += _roughness(model.rig, rules, trial, first, last)
            price -= _roughness(model.rig, rules, waypoints, first, last)
            adopted = try_segments(model, views, trial, phases, (first, last), -price * worth)
        source, copy = (trial, waypoints) if adopted else (waypoints, trial)
        slack -= longer * adopted
        for row in range(first, last + 1):
            for column in range(5):
                copy[row, column] = source[row, column]


@inner_kernel
def _turn(rig: Rig, trial: np.ndarray, centre: int, width: int, roll: np.ndarray) -> None:
    size = 0.1 * 12.0 ** roll[3]
    for row in range(max(centre - width + 1, 1), min(centre + width, len(trial))):
        share = size * (1 - abs(row - centre) / width)
        trial[row, 3] += share * (2 * roll[4] - 1)
        pitch = trial[row, 4] + 0.7 * share * (2 * roll[5] - 1)
        trial[row, 4] = min(max(pitch, rig.pitches[0]), rig.pitches[1])


@inner_kernel
def _shift(
    rig: Rig, rules: Rules, trial: np.ndarray, centre: int, width: int, roll: np.ndarray
) -> None:
    """Push a stretch in a random direction, or pull it straight."""
    size = rules.spacing * width * 0.1 * 6.0 ** roll[3]
    x, y, z = size * (2 * roll[4] - 1), size * (2 * roll[5] - 1), size * (2 * roll[6] - 1)
    if roll[7] < 0.3:
        before, after = max(centre - width, 0), min(centre + width, len(trial) - 1)
        pull = 0.3 + 0.7 * roll[3]
        x = pull * ((trial[before, 0] + trial[after, 0]) / 2 - trial[centre, 0])
        y = pull * ((trial[before, 1] + trial[after, 1]) / 2 - trial[centre, 1])
        z = pull * ((trial[before, 2] + trial[after, 2]) / 2 - trial[centre, 2])
    for row in range(max(centre - width + 1, 1), min(centre + width, len(trial) - rules.fixed_end)):
        share = 1 - abs(row - centre) / width
        height = min(max(trial[row, 2] + share * z, rules.heights[0]), rules.heights[1])
        if rig.mode == TURNING:
            yaw, pitch = trial[row, 3], trial[row, 4]
            trial[row, 3] -= share * (y * math.cos(yaw) - x * math.sin(yaw)) / rules.focus_distance
            pitch -= (height - trial[row, 2]) / rules.focus_distance
            trial[row, 4] = min(max(pitch, rig.pitches[0]), rig.pitches[1])
        trial[row, 0] += share * x
        trial[row, 1] += share * y
        trial[row, 2] = height


@inner_kernel
def _allowed(
    rig: Rig, rules: Rules, present: np.ndarray, trial: np.ndarray, first: int, last: int
) -> bool:
    """Whether the segments keep every rule, or at least break none worse than they did."""
    for segment in range(first, last):
        length, former = segment_length(trial, segment), segment_length(present, segment)
        if length > max(former, _LONGEST_SEGMENT * rules.spacing):
            return False
        if length < min(former, 0.2 * rules.spacing):
            return False
        turn = abs(trial[segment + 1, 3] - trial[segment, 3])
        if rig.mode == TURNING and turn > min(rig.max_turn * length, 3.0) + 1e-9:
            return False
    for segment in range(first, last):
        for layer in rules.layers:
            ends = vector(trial, segment), vector(trial, segment + 1)
            margin = segment_margin(layer, ends[0], ends[1], rules.margin)
            if margin < rules.margin:
                ends = vector(present, segment), vector(present, segment + 1)
                if margin < segment_margin(layer, ends[0], ends[1], rules.margin):
                    return False
    return True


@inner_kernel
def _roughness(rig: Rig, rules: Rules, waypoints: np.ndarray, first: int, last: int) -> float:
    price = 0.0
    for segment in range(first, last):
        price += _UNEVEN_PRICE * (segment_length(waypoints, segment) / rules.spacing - 1) ** 2
        if rig.mode == TURNING:
            for angle in (3, 4):
                swivel = waypoints[segment + 1, angle] - waypoints[segment, angle]
                price += _SWIVEL_PRICE * swivel * swivel
    for corner in range(max(first, 1), min(last + 1, len(waypoints) - 1)):
        ahead = 0.0
        for axis in range(3):
            arriving = waypoints[corner, axis] - waypoints[corner - 1, axis]
            ahead += arriving * (waypoints[corner + 1, axis] - waypoints[corner, axis])
        lengths = segment_length(waypoints, corner - 1) * segment_length(waypoints, corner)
        cosine = ahead / max(lengths, 1e-18)
        price += _BEND_PRICE * (1 - cosine) + _DOUBLING_BACK_PRICE * min(cosine, 0.0) ** 2
    return price
