"""Simulated annealing of one path, on the logarithm of its cost.

Length is not capped but priced, so that it can move from one part of the path to another. The
price rises while the path is over the budget, and falls while it is under.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.solve.search.chance import uniform
from view_path_planner.solve.search.literals import integer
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
    SHARPNESS,
    TIE_BREAK,
    Tally,
    keep,
    reset,
    trial_spread,
    true_spread,
    undo,
)

_STAGES = 50
_JUDGED_AT = 10  # the stage at which a hopeless path is given up
_SHARPENED_EVERY = 17  # stages
_IN_FOCUS = 0.7  # the share of moves that are aimed at the focus
_PRICE_STEP = 1.12
_SOFTNESS = 2.0  # in edges: how near to the budget length begins to have a price


class Schedule(NamedTuple):
    moves: int
    first_temperature: float
    last_temperature: float
    price: float  # of a unit of length, at first
    focus_begin: float  # shares of the path; the rest stays cool, and keeps its polish
    focus_end: float
    hopeless: float  # a cost


@kernel
def anneal(
    network: Network,
    tally: Tally,
    route: Route,
    stream: np.ndarray,
    path: np.ndarray,
    schedule: Schedule,
    best: np.ndarray,
) -> tuple[int, float]:
    """Write the best path within the budget to `best`; `path` itself may be too long.

    Returns its size, which is 0 if there was none, and the last price of length.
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
) -> tuple[int, float]:
    state, weight, price = route.state, network.length_weight, schedule.price
    temperature, cool = schedule.first_temperature, 3 * schedule.last_temperature
    cooling = (schedule.last_temperature / temperature) ** (1 / (_STAGES - 1))
    set_path(route, network.outgoing, path)
    best_size, least, spread, changed = integer(0), np.inf, 0.0, True
    for stage in range(_STAGES):
        if stage % _SHARPENED_EVERY == 0:
            spread = reset(tally, route.nodes[: state.size], SHARPNESS + stage // _SHARPENED_EVERY)
        for _ in range(schedule.moves // _STAGES + 1):
            if changed and state.length <= network.budget:
                cost = true_spread(tally) + TIE_BREAK * spread + weight * state.length
                if cost < least:
                    best_size, least = append(best, integer(0), route.nodes[: state.size]), cost
            changed = False
            share, in_focus = _draw_place(schedule, stream)
            if not propose(network, route, int(share * (state.size - 1)), stream):
                continue
            length = proposed_length(route)
            heat = temperature if in_focus else min(temperature, cool)
            toll = price * (_penalty(network, length) - _penalty(network, state.length))
            tolerated = math.exp(-toll - heat * math.log(1 - uniform(stream)))
            put_on_trial(route, tally)
            if trial_spread(tally) + weight * length < tolerated * (spread + weight * state.length):
                spread, changed = keep(tally), True
                accept(route)
            else:
                undo(tally)
        excess = state.length - network.budget
        if stage == _JUDGED_AT:
            cost = true_spread(tally) + weight * state.length
            if cost * math.exp(price * max(0.0, excess)) > schedule.hopeless:
                break
        temperature *= cooling
        price *= _PRICE_STEP ** min(2.0, max(-1.0, excess + 0.3))
    return best_size, price


@inner_kernel
def _draw_place(schedule: Schedule, stream: np.ndarray) -> tuple[float, bool]:
    """A share of the path, and whether that is in the focus."""
    share, begin, end = uniform(stream), schedule.focus_begin, schedule.focus_end
    if uniform(stream) < _IN_FOCUS:
        share = begin + share * (end - begin)
    return share, begin <= share <= end


@inner_kernel
def _penalty(network: Network, length: float) -> float:
    """Its slope rises smoothly from 0 far under the budget, through 1 at it, to 2 far over."""
    excess = max(length - network.budget, -1e4)
    return excess + math.sqrt(excess * excess + _SOFTNESS * _SOFTNESS)
