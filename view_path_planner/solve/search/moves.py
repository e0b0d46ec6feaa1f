"""Small random changes to a route. Each writes a proposal, and returns whether it found one."""

from __future__ import annotations

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.literals import integer
from view_path_planner.solve.search.network import Network, flip, step_length
from view_path_planner.solve.search.route import Route
from view_path_planner.solve.shortest import Adjacency

_OVERREACH = 3  # a sidestep replaces fewer than this many nodes more than it brings
_MANY_EDGES = 56
_EXTRA_STEPS = 2  # that a sidestep may take to find its way back to the path


@inner_kernel
def propose(network: Network, route: Route, place: int, stream: np.ndarray) -> bool:
    """Any of the moves, at the step that leaves `place`."""
    draw = uniform(stream)
    if draw < 0.04:
        return _reverse(network.outgoing, route, place, stream)
    if draw < 0.06:
        return _relocate(network.outgoing, route, place, stream)
    steps = int(draw > 0.12) + int(draw > 0.55) + int(draw > 0.82) + int(draw > 0.95)
    # A free end has an edge to every node, so a walk must lead to it and not from it.
    forward = between(stream, integer(0), route.state.size - 1) < place
    links, direction = (network.outgoing, 1) if forward else (network.incoming, -1)
    if not _sidestep(links, route, place + int(not forward), direction, steps, stream):
        return False
    if not forward:
        flip(route.new_nodes[: route.state.count])
        flip(route.new_steps[: route.state.count + 1])
    return True


@inner_kernel
def _sidestep(
    links: Adjacency, route: Route, place: int, direction: int, steps: int, stream: np.ndarray
) -> bool:
    """Walk some random steps, along or against the path, and join it again further on."""
    tip, passed = route.nodes[place], int(steps == 0)
    # The path seldom has room for more nodes than it had, so an overreach of 0 is rare.
    overreach = max(2 * passed, between(stream, integer(1), integer(2 * _OVERREACH + 2)) // 2)
    for count in range(steps + _EXTRA_STEPS + 1):
        if count >= steps:
            ahead, slot = _furthest_join(links, route, tip, place, direction, count + overreach)
            if ahead > passed:
                state, other = route.state, place + direction * ahead
                state.first, state.last, state.count = min(place, other), max(place, other), count
                route.new_steps[count] = links.lengths[slot]
                return True
        if count == steps + _EXTRA_STEPS or links.offsets[tip] == links.offsets[tip + 1]:
            break
        slot = _random_edge(links, tip, stream)
        tip = links.neighbours[slot]
        if route.places[tip] >= 0:
            ahead = (route.places[tip] - place) * direction
            if not int(count == 0) < ahead < count + _OVERREACH:
                break
            passed = max(passed, ahead)
        for earlier in range(count):
            if route.new_nodes[earlier] == tip:
                return False
        route.new_nodes[count], route.new_steps[count] = tip, links.lengths[slot]
    return False


@inner_kernel
def _furthest_join(
    links: Adjacency, route: Route, node: int, place: int, direction: int, reach: int
) -> tuple[int, int]:
    """How far ahead of `place`, up to `reach`, an edge of `node` meets the path; and its slot."""
    # Both go into one number, and indices are unsigned, so that this hot loop has no branch.
    best = 0
    for slot in range(links.offsets[node], links.offsets[node + 1]):
        other = route.places[np.uint64(links.neighbours[np.uint64(slot)])]
        ahead = (other - place) * direction
        best = max(best, ((other >= 0) & (ahead <= reach)) * (ahead << 32 | slot))
    return best >> 32, best & 0xFFFFFFFF


@inner_kernel
def _reverse(outgoing: Adjacency, route: Route, place: int, stream: np.ndarray) -> bool:
    """Go through a stretch the other way round (2-opt)."""
    other = _place_of_neighbour(outgoing, route, place, stream)
    first, last = min(place, other), max(place, other) + 1
    if first < 0 or last - first < 3 or last == route.state.size:
        return False
    if step_length(outgoing, route.nodes[first + 1], route.nodes[last]) == np.inf:
        return False
    for index in range(last - first - 1):
        route.new_nodes[index] = route.nodes[last - 1 - index]
    return _reorder(outgoing, route, first, last)


@inner_kernel
def _relocate(outgoing: Adjacency, route: Route, place: int, stream: np.ndarray) -> bool:
    """Visit up to three nodes from elsewhere on the path right after `place` (or-opt)."""
    begin, nodes = _place_of_neighbour(outgoing, route, place, stream), route.nodes
    end = begin + between(stream, integer(1), integer(4))
    if begin < 1 or end >= route.state.size or begin - 1 <= place < end:
        return False
    closing = step_length(outgoing, nodes[begin - 1], nodes[end])
    if closing + step_length(outgoing, nodes[end - 1], nodes[place + 1]) == np.inf:
        return False
    first, pivot, last = (place, begin, end) if place < begin else (begin - 1, end, place + 1)
    for index in range(last - first - 1):
        wrapped = pivot + index >= last
        route.new_nodes[index] = nodes[pivot + index - wrapped * (last - first - 1)]
    return _reorder(outgoing, route, first, last)


@inner_kernel
def _place_of_neighbour(outgoing: Adjacency, route: Route, place: int, stream: np.ndarray) -> int:
    return route.places[outgoing.neighbours[_random_edge(outgoing, route.nodes[place], stream)]]


@inner_kernel
def _random_edge(links: Adjacency, node: int, stream: np.ndarray) -> int:
    """Its slot. Where a node has very many edges, the short ones are favoured."""
    low, high = links.offsets[node], links.offsets[node + 1]
    slot = between(stream, low, high)
    for _ in range(min(3 * ((high - low) // _MANY_EDGES), 32)):
        other = between(stream, low, high)
        slot = other if links.lengths[other] < links.lengths[slot] else slot
    return slot


@inner_kernel
def _reorder(outgoing: Adjacency, route: Route, first: int, last: int) -> bool:
    """Propose the nodes between two places in the order of `new_nodes`, if the edges exist."""
    count, tip = last - first - 1, route.nodes[first]
    for index in range(count + 1):
        node = route.new_nodes[index] if index < count else route.nodes[last]
        route.new_steps[index], tip = step_length(outgoing, tip, node), node
        if route.new_steps[index] == np.inf:
            return False
    route.state.first, route.state.last, route.state.count = first, last, count
    return True
