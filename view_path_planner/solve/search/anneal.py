"""Simulated annealing of one path, on the logarithm of its cost.

Length is not capped but priced, so that it can move from one part of the path to another. The
price follows the length: it rises while the path is over the budget and falls while it is under.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.inner import inner_kernel
from view_path_planner.solve.search.moves import propose
from view_path_planner.solve.search.network import Network, append
from view_path_planner.solve.search.route import (
    Route,
    accept,
    proposed_length,
    put_on_trial,
    set_path,
)
from view_path_planner.solve.search.tally import (
    Tally,
    keep,
    reset,
    trial_spread,
    true_spread,
    undo,
)

_STAGES = 50


class Schedule(NamedTuple):
    moves: int
    first_temperature: float
    last_temperature: float
    price: float  # of a unit of length, at first
    sharpness: int
    focus_begin: float  # shares of the path, between which most moves fall
    focus_end: float
    focus: float
    softness: float
    rate: float


@kernel
def anneal(
    network: Network,
    tally: Tally,
    route: Route,
    stream: np.ndarray,
    path: np.ndarray,
    schedule: Schedule,
    best: np.ndarray,
) -> tuple[int, float, float]:
    """Write the best path within the budget to `best`; `path` itself may be too long.

    Returns its size, its true cost (inf if there was none) and the last price of length.
    """
    return _anneal(network, tally, route, stream, path, schedule, best)


@inner_kernel
def _anneal(
    network: Network,
    tally: Tally,
    route: Route,
    stream: np.ndarray,
    path: np.ndarray,
    schedule: Schedule,
    best: np.ndarray,
) -> tuple[int, float, float]:
    state, weight, price = route.state, network.length_weight, schedule.price
    set_path(route, network.outgoing, path)
    best_size, best_cost = np.int64(0), np.inf
    cooling = (schedule.last_temperature / schedule.first_temperature) ** (1 / (_STAGES - 1))
    temperature = schedule.first_temperature
    reset(tally, path, schedule.sharpness)
    spread, changed = keep(tally), True
    for _ in range(_STAGES):
        begin, end = schedule.focus_begin, schedule.focus_end
        for _ in range(schedule.moves // _STAGES + 1):
            if changed and state.length <= network.budget:
                cost = true_spread(tally) + weight * state.length
                if cost < best_cost:
                    best_size, best_cost = (
                        append(best, np.int64(0), route.nodes[: state.size]),
                        cost,
                    )
            changed = False
            share = uniform(stream)
            if uniform(stream) < schedule.focus:
                share = begin + share * (end - begin)
            if not propose(network, route, int(share * (state.size - 1)), stream):
                continue
            length = proposed_length(route)
            toll = (
                price
                * (
                    _penalty(length - network.budget, schedule.softness)
                    - _penalty(state.length - network.budget, schedule.softness)
                )
                if weight == 0
                else 0.0
            )
            allowed = math.exp(-toll - temperature * math.log(1 - uniform(stream)))
            put_on_trial(route, tally)
            if trial_spread(tally) + weight * length < allowed * (spread + weight * state.length):
                spread, changed = keep(tally), True
                accept(route)
            else:
                undo(tally)
        temperature *= cooling
        price *= schedule.rate if state.length > network.budget else 1 / schedule.rate
    return best_size, best_cost, price


@inner_kernel
def _penalty(excess: float, softness: float) -> float:
    """Its slope rises smoothly from 0 far under the budget, through 1 at it, to 2 far over."""
    return excess + math.sqrt(excess * excess + softness * softness)
