"""The criterion of a changing set of views, updated only in the tiles that a change touches.

A change is made on trial with `add`, judged with `trial_spread`, and ended by `keep` or `undo`.

The largest eigenvalue ignores all landmarks but one, so a search steers by the p-norm of all
eigenvalues, p = 2 ** sharpness. Sharpness 0 is the trace.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.solve.search.algebra import invert, largest_eigenvalue, power_traces
from view_path_planner.solve.search.lanes import (
    WIDTH,
    aligned_zeros,
    lane_sum,
    load,
    repeat,
    store,
)
from view_path_planner.solve.search.literals import integer
from view_path_planner.solve.search.tiles import TILE, Tiles

ROUGH = integer(1)
"""The sharpness for building paths, when most landmarks still need views."""
SHARPNESS = 4
TIE_BREAK = 1e-4
"""The weight of the p-norm beside the true criterion, where paths are ranked."""

_STATE = np.dtype(
    [
        ("touched", np.int64),
        ("sharpness", np.int64),
        ("largest_only", np.int64),
        ("unit", np.float64),  # of variance, so that its powers stay within range
        ("sum", np.float64),
    ]
)


class Tally(NamedTuple):
    tiles: Tiles
    total: np.ndarray  # (T * TILE,) the information of the prior and the kept views
    trial: np.ndarray  # the same with the change on trial
    powers: np.ndarray  # (T * WIDTH,) each landmark's sum of variances to the power p
    trial_powers: np.ndarray
    touched: np.ndarray  # (T + 1,) the tiles in which `trial` differs
    untouched: np.ndarray  # (T,) 0 for those, else 1
    state: Any


def new_tally(tiles: Tiles, criterion: str) -> Tally:
    count = len(tiles.prior) // TILE
    state = np.zeros(1, _STATE)[0]
    state["largest_only"] = criterion == "max_eigenvalue"
    total, trial = aligned_zeros(count * TILE), aligned_zeros(count * TILE)
    powers, trial_powers = aligned_zeros(count * WIDTH), aligned_zeros(count * WIDTH)
    touched, untouched = np.zeros(count + 1, np.int64), np.ones(count, np.int64)
    return Tally(tiles, total, trial, powers, trial_powers, touched, untouched, state)


@inner_kernel
def reset(tally: Tally, nodes: np.ndarray, sharpness: int) -> float:
    """Start afresh with some views, and return their p-norm. The trace ignores `sharpness`."""
    state = tally.state
    for index in range(0, len(tally.trial), WIDTH):
        store(tally.trial, index, load(tally.tiles.prior, index))
    for node in nodes:
        add(tally, node, 1.0)
    state.sharpness, state.unit = 0, 1.0
    while True:
        state.touched = len(tally.untouched)
        for number in range(state.touched):
            tally.touched[number] = number
        trial_spread(tally)
        spread = keep(tally)
        if not state.largest_only or state.sharpness == sharpness:
            return spread
        # The traces have shown in which unit to take the powers.
        state.sharpness = sharpness
        for trace in tally.powers:
            state.unit = max(state.unit, trace / 2)


@inner_kernel
def add(tally: Tally, node: int, sign: float) -> None:
    """On trial, add a view (sign 1) or take it away (sign −1)."""
    tiles, count, factor = tally.tiles, tally.state.touched, repeat(sign)
    for row in range(tiles.offsets[node], tiles.offsets[node + 1]):
        number = tiles.numbers[row]
        tally.touched[count] = number
        count += tally.untouched[number]
        tally.untouched[number] = 0
        for entry in range(0, TILE, WIDTH):
            index = number * TILE + entry
            change = factor * load(tiles.data, row * TILE + entry)
            store(tally.trial, index, load(tally.trial, index) + change)
    tally.state.touched = count


@inner_kernel
def trial_spread(tally: Tally) -> float:
    """The p-norm with the change on trial."""
    state, change = tally.state, repeat(0.0)
    for slot in range(state.touched):
        number = tally.touched[slot]
        powers = power_traces(invert(tally.trial, number * TILE), state.sharpness, state.unit)
        store(tally.trial_powers, number * WIDTH, powers)
        change = change + (powers - load(tally.powers, number * WIDTH))
    # A great gain cancels all of the sum's digits.
    total, least = state.sum + lane_sum(change), 1e-14 * state.sum
    return _norm(state, least if total < least else total)


@inner_kernel
def keep(tally: Tally) -> float:
    """Keep the change that `trial_spread` has judged. Returns the p-norm."""
    for slot in range(tally.state.touched):
        index = tally.touched[slot] * WIDTH
        store(tally.powers, index, load(tally.trial_powers, index))
    _end_trial(tally, tally.trial, tally.total)
    total = repeat(0.0)
    for index in range(0, len(tally.powers), WIDTH):
        total = total + load(tally.powers, index)
    tally.state.sum = lane_sum(total) + 1e-300
    return _norm(tally.state, tally.state.sum)


@inner_kernel
def undo(tally: Tally) -> None:
    _end_trial(tally, tally.total, tally.trial)


@inner_kernel
def gain(tally: Tally, node: int) -> float:
    """By how much one more view would lower the p-norm."""
    add(tally, node, 1.0)
    lower = trial_spread(tally)
    undo(tally)
    return max(0.0, _norm(tally.state, tally.state.sum) - lower)


@inner_kernel
def true_spread(tally: Tally) -> float:
    """The problem's criterion of the kept views."""
    if not tally.state.largest_only:
        return tally.state.sum
    highest, largest = 0.0, 0.0
    for power in tally.powers:
        highest = max(highest, power)
    for seat in range(len(tally.powers)):
        # A landmark's largest eigenvalue makes up at least a third of its sum.
        if 3 * tally.powers[seat] >= highest:
            # The first tile of `trial` is borrowed, to get at a single lane.
            for entry, lanes in enumerate(invert(tally.total, seat // WIDTH * TILE)):
                store(tally.trial, entry * WIDTH, lanes)
            largest = max(largest, largest_eigenvalue(tally.trial, seat % WIDTH))
    for index in range(0, TILE, WIDTH):
        store(tally.trial, index, load(tally.total, index))
    return largest


@inner_kernel
def _end_trial(tally: Tally, right: np.ndarray, stale: np.ndarray) -> None:
    for slot in range(tally.state.touched):
        number = tally.touched[slot]
        tally.untouched[number] = 1
        for entry in range(0, TILE, WIDTH):
            store(stale, number * TILE + entry, load(right, number * TILE + entry))
    tally.state.touched = 0


@inner_kernel
def _norm(state: Any, total: float) -> float:
    for _ in range(state.sharpness):
        total = math.sqrt(total)
    return total * state.unit
