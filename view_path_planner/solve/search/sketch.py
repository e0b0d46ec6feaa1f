"""Rough paths, by annealing a list of waypoints: one move can change the side of an obstacle."""

from __future__ import annotations

import math

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.legs import Legs
from view_path_planner.solve.search.literals import integer
from view_path_planner.solve.search.network import append, flip
from view_path_planner.solve.search.tally import ROUGH, Tally, add, gain, reset, trial_spread, undo

_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.15, 0.015


@kernel
def lone_gains(tally: Tally, gains: np.ndarray) -> None:
    """Write how much each node would gain if it were the only view."""
    reset(tally, tally.touched[:0], ROUGH)
    for node in range(len(gains)):
        gains[node] = gain(tally, node)


@kernel
def sketch(
    legs: Legs, tally: Tally, stream: np.ndarray, budget: float, length_weight: float, moves: int
) -> np.ndarray:
    """The numbers of the waypoints of a good walk within the budget."""
    count, zero = len(legs.waypoints), integer(0)
    lists = np.zeros((3, count), np.int64)
    order, trial, best = lists[0], lists[1], lists[2]
    order[1] = count - 1
    size = best_size = append(best, zero, order[:2])
    cost, least, seen_at = np.inf, np.inf, np.full(legs.parents.shape[1], -1)
    reset(tally, order[:0], ROUGH)
    for move in range(moves):
        new_size = _vary(legs.lengths, stream, trial, append(trial, zero, order[:size]))
        while new_size > 2 and not _length(legs.lengths, trial[:new_size]) < budget:
            new_size = _drop(trial, new_size, between(stream, integer(1), new_size - 1))
        if _same(trial[:new_size], order[:size]):
            continue
        for place in range(1, new_size):
            node = legs.waypoints[trial[place]]
            while node >= 0:
                if seen_at[node] != move:
                    add(tally, node, 1.0)
                seen_at[node], node = move, legs.parents[trial[place - 1], node]
        new_cost = trial_spread(tally) + length_weight * _length(legs.lengths, trial[:new_size])
        undo(tally)
        cooled = (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** (move / moves)
        if new_cost < cost * math.exp(-_FIRST_TEMPERATURE * cooled * math.log(1 - uniform(stream))):
            size, cost = append(order, zero, trial[:new_size]), new_cost
            if cost < least:
                best_size, least = append(best, zero, order[:size]), cost
    return best[:best_size]


@inner_kernel
def _vary(lengths: np.ndarray, stream: np.ndarray, order: np.ndarray, size: int) -> int:
    """Reverse a stretch, or drop up to two waypoints and add one or two. Returns the new size."""
    one, three, end = integer(1), integer(3), len(lengths) - 1
    place = between(stream, one, size - 1)
    if uniform(stream) < 0.1:
        other = between(stream, one, size - 1)
        flip(order[min(place, other) : max(place, other) + 1])
        return size
    before = order[place - 1]
    for _ in range(min(between(stream, integer(0), three), size - 1 - place)):
        size = _drop(order, size, place)
    for _ in range(between(stream, one, three) if end > 1 else 0):
        new = between(stream, one, end)
        for _ in range(4 if uniform(stream) < 0.5 else 0):
            other = between(stream, one, end)
            new = other if lengths[before, other] < lengths[before, new] else new
        size = _insert(lengths, stream, order, size, new)
    return size


@inner_kernel
def _insert(lengths: np.ndarray, stream: np.ndarray, order: np.ndarray, size: int, new: int) -> int:
    """Put a waypoint about where it adds least length."""
    for place in range(1, size - 1):
        if order[place] == new:
            size = _drop(order, size, place)
            break
    best, least = 0, np.inf
    for place in range(1, size):
        before, after = order[place - 1], order[place]
        extra = lengths[before, new] + lengths[new, after] - lengths[before, after]
        extra += 3 * uniform(stream)
        if extra < least:
            best, least = place, extra
    if best == 0:
        return size
    for place in range(size, best, -1):
        order[place] = order[place - 1]
    order[best] = new
    return size + 1


@inner_kernel
def _drop(order: np.ndarray, size: int, place: int) -> int:
    return append(order, place, order[place + 1 : size])


@inner_kernel
def _length(lengths: np.ndarray, order: np.ndarray) -> float:
    length = 0.0
    for place in range(1, len(order)):
        length += lengths[order[place - 1], order[place]]
    return length


@inner_kernel
def _same(first: np.ndarray, second: np.ndarray) -> bool:
    same = len(first) == len(second)
    for place in range(len(first) if same else 0):
        same &= first[place] == second[place]
    return same
