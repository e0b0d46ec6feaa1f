"""Ways from one node to another that keep clear of the rest of a path."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.literals import integer
from view_path_planner.solve.search.network import Network
from view_path_planner.solve.shortest import pop, push


class Scratch(NamedTuple):
    """Working memory, with an entry per node unless it says otherwise."""

    blocked: np.ndarray
    to_goal: np.ndarray  # distances, from `measure_to_goal`
    toward_goal: np.ndarray  # the next node on the shortest way
    lengths: np.ndarray  # these five belong to the search in progress
    seeming: np.ndarray
    stretch: np.ndarray
    parents: np.ndarray
    order: np.ndarray
    keys: np.ndarray  # a heap, with an entry per edge
    items: np.ndarray


def new_scratch(network: Network) -> Scratch:
    count, room = len(network.to_end), len(network.outgoing.neighbours) + 2
    to_goal, lengths, seeming, stretch = np.zeros((4, count))
    toward_goal, parents, order = np.zeros((3, count), np.int64)
    blocked, keys, items = np.zeros(count, dtype=bool), np.empty(room), np.empty(room, np.int64)
    return Scratch(
        blocked, to_goal, toward_goal, lengths, seeming, stretch, parents, order, keys, items
    )


@inner_kernel
def block_only(scratch: Scratch, before: np.ndarray, after: np.ndarray) -> None:
    for node in range(len(scratch.blocked)):
        scratch.blocked[node] = False
    for node in before:
        scratch.blocked[node] = True
    for node in after:
        scratch.blocked[node] = True


@inner_kernel
def measure_to_goal(
    network: Network, scratch: Scratch, tip: int, goal: int, allowance: float, shortest_only: bool
) -> bool:
    """Fill `to_goal` for the free nodes that a way from `tip` of length `allowance` could use.

    This is A* from the goal, and `shortest_only` ends it at `tip`. Returns whether there is a way.
    """
    links, to_goal, keys, items = network.incoming, scratch.to_goal, scratch.keys, scratch.items
    settled = scratch.order
    for node in range(len(to_goal)):
        to_goal[node], settled[node] = np.inf, 0
    to_goal[goal] = 0.0
    size = push(keys, items, integer(0), 0.0, goal)
    while size > 0:
        node = items[0]
        size = pop(keys, items, size)
        if node == tip and shortest_only:
            break
        if node == tip or settled[node]:
            continue
        settled[node] = 1
        for slot in range(links.offsets[node], links.offsets[node + 1]):
            other, further = links.neighbours[slot], to_goal[node] + links.lengths[slot]
            if further >= to_goal[other] or settled[other]:
                continue
            onward = network.from_start[other] - network.from_start[tip]
            least = further + max(0.0, onward, network.to_end[tip] - network.to_end[other])
            if least <= allowance and (other == tip or not scratch.blocked[other]):
                to_goal[other], scratch.toward_goal[other] = further, node
                size = push(keys, items, size, least, other)
    return to_goal[tip] < np.inf


@inner_kernel
def follow_shortest(scratch: Scratch, path: np.ndarray, size: int, goal: int) -> int:
    """Extend `path[:size]` to the goal that was measured. Returns the new size."""
    while path[size - 1] != goal:
        path[size] = scratch.toward_goal[path[size - 1]]
        size += 1
    return size


@inner_kernel
def wander(
    network: Network,
    scratch: Scratch,
    stream: np.ndarray,
    path: np.ndarray,
    size: int,
    goal: int,
    allowance: float,
    erase_loops: bool,
) -> int:
    """Extend `path[:size]` at random to the goal that was measured. Returns the size, or 0.

    This is a loop-erased random walk, or else a depth-first search in random order. Both take only
    steps from which the goal is within the allowance: nearly all other paths are too long.
    """
    links, places, spent, tip = network.outgoing, scratch.parents, scratch.lengths, size - 1
    for node in range(len(places)):
        places[node] = -1
    places[path[tip]], spent[tip] = tip, 0.0
    for _ in range(50 * len(places)):
        node, chosen, choices = path[size - 1], -1, integer(0)
        for slot in range(links.offsets[node], links.offsets[node + 1]):
            other = links.neighbours[slot]
            spare = allowance - spent[size - 1] - links.lengths[slot] - scratch.to_goal[other]
            if spare < 0 or (places[other] >= 0 and not erase_loops):
                continue
            # A free end is next to every node, so it is put off while there is length to spare.
            if other == goal and uniform(stream) * (1 + spare * spare) > 1:
                chosen = slot if choices == 0 else chosen
                continue
            choices += 1
            chosen = slot if between(stream, integer(0), choices) == 0 else chosen
        if chosen < 0:
            size -= 1
            if size == tip or erase_loops:
                return 0
            continue
        other = links.neighbours[chosen]
        if 0 <= places[other] < size and path[places[other]] == other:
            size = places[other] + 1
            continue
        path[size], places[other] = other, size
        spent[size] = spent[size - 1] + links.lengths[chosen]
        size += 1
        if other == goal:
            return size
    return 0
