"""The large move: replace a stretch of a path by legs that go where there is most to gain."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel
from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.literals import boolean, integer
from view_path_planner.solve.search.network import Network, append, path_length
from view_path_planner.solve.search.tally import (
    ROUGH,
    Tally,
    add,
    gain,
    keep,
    reset,
    trial_spread,
    undo,
)
from view_path_planner.solve.search.ways import (
    Scratch,
    block_only,
    follow_shortest,
    measure_to_goal,
)
from view_path_planner.solve.shortest import pop, push

_MOST_LEGS = 16  # each grows a tree, so this bounds the time of one move


class Style(NamedTuple):
    allowance: float  # the length of the new stretch, at most
    leg: float  # the length of a leg, at most
    candidates: int  # for the end of each leg
    thrift: float  # legs are compared by gain / length ** thrift
    attraction: float  # how much longer a step to a view that gains nothing seems


@kernel
def rebuild(
    network: Network,
    tally: Tally,
    scratch: Scratch,
    stream: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
    style: Style,
    path: np.ndarray,
) -> int:
    """Write `before`, a new stretch and `after` to `path`. Returns the size, or 0 for no way."""
    goal, left = after[0], style.allowance
    block_only(scratch, before, after)
    if not measure_to_goal(network, scratch, before[-1], goal, left, boolean(False)):
        return 0
    reset(tally, path[: append(path, append(path, integer(0), before), after)], ROUGH)
    size = len(before)
    for _ in range(_MOST_LEGS):
        reached = _grow_tree(network, tally, scratch, path[size - 1], left, style)
        if reached < 2:
            break
        leaf = _best_leaf(tally, scratch, stream, reached, style)
        if leaf < 0:
            break
        left -= scratch.lengths[leaf]
        size = _take_leg(tally, scratch, path, size, leaf)
    # The legs may have cut off the way on, so give up ever more of them until there is one.
    retreat = 1
    while not measure_to_goal(network, scratch, path[size - 1], goal, left + 2, boolean(True)):
        shorter = max(len(before), size - retreat)
        left += path_length(network.outgoing, path[shorter - 1 : size])
        size, retreat = shorter, 2 * retreat
        block_only(scratch, path[:size], after)
    return append(path, follow_shortest(scratch, path, size, goal), after[1:])


@inner_kernel
def _grow_tree(
    network: Network, tally: Tally, scratch: Scratch, tip: int, left: float, style: Style
) -> int:
    """Dijkstra's algorithm, drawn to views that gain. Returns how many nodes are in `order`."""
    links, keys, items, seeming = network.outgoing, scratch.keys, scratch.items, scratch.seeming
    for node in range(len(seeming)):
        seeming[node], scratch.stretch[node] = np.inf, -1.0
    seeming[tip], scratch.lengths[tip], scratch.parents[tip] = 0.0, 0.0, -1
    gains, judged, reached = 1e-300, 0, 0
    size = push(keys, items, integer(0), 0.0, tip)
    while size > 0:
        distance, node = keys[0], items[0]
        size = pop(keys, items, size)
        if distance > seeming[node]:
            continue
        scratch.order[reached] = node
        reached += 1
        if scratch.lengths[node] > style.leg:
            continue
        for slot in range(links.offsets[node], links.offsets[node + 1]):
            other, step = links.neighbours[slot], links.lengths[slot]
            length = scratch.lengths[node] + step
            if distance + step >= seeming[other] or scratch.blocked[other]:
                continue
            if length + scratch.to_goal[other] > left:
                continue
            if scratch.stretch[other] < 0:
                worth = gain(tally, other)
                gains, judged = gains + worth, judged + 1
                scratch.stretch[other] = 1 + style.attraction / (1 + worth * judged / gains)
            further = distance + step * scratch.stretch[other]
            if further < seeming[other]:
                seeming[other], scratch.lengths[other] = further, length
                scratch.parents[other] = node
                size = push(keys, items, size, further, other)
    return reached


@inner_kernel
def _best_leaf(
    tally: Tally, scratch: Scratch, stream: np.ndarray, reached: int, style: Style
) -> int:
    """Of some random nodes of the tree, the one whose branch gains most; -1 if none gains."""
    spread, best, best_merit = keep(tally), -1, 0.0
    for _ in range(min(style.candidates, reached)):
        leaf = node = scratch.order[between(stream, integer(1), reached)]
        while scratch.parents[node] >= 0:
            add(tally, node, 1.0)
            node = scratch.parents[node]
        worth = math.log(spread / trial_spread(tally)) + 1e-9 * uniform(stream)
        undo(tally)
        merit = worth / (1 + scratch.lengths[leaf]) ** style.thrift
        if merit > best_merit:
            best, best_merit = leaf, merit
    return best


@inner_kernel
def _take_leg(tally: Tally, scratch: Scratch, path: np.ndarray, size: int, leaf: int) -> int:
    node = leaf
    while scratch.parents[node] >= 0:
        node, size = scratch.parents[node], size + 1
    node, place = leaf, size
    while scratch.parents[node] >= 0:
        place -= 1
        path[place], scratch.blocked[node] = node, True
        add(tally, node, 1.0)
        node = scratch.parents[node]
    trial_spread(tally)
    keep(tally)
    return size
