"""Small random changes to a route. Each writes a proposal, and returns whether it found one."""

from __future__ import annotations

import numpy as np

from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.inner import inner_kernel
from view_path_planner.solve.search.network import Network, step_length
from view_path_planner.solve.search.route import Route
from view_path_planner.solve.shortest import Adjacency

_OVERREACH = 3  # a sidestep replaces at most this many nodes more than it brings


@inner_kernel
def propose(network: Network, route: Route, place: int, stream: np.ndarray) -> bool:
    """Any of the moves, at the step that leaves `place`."""
    draw = uniform(stream)
    if draw < 0.06:
        return _reverse(network.outgoing, route, place, stream)
    if draw < 0.10:
        return _relocate(network.outgoing, route, place, stream)
    count = 0 if draw < 0.2 else 1 if draw < 0.62 else 2 if draw < 0.87 else 3 if draw < 0.97 else 4
    # A free end has an edge to every node, so a walk must lead to it and not from it.
    if between(stream, 0, route.state.size - 1) < place:
        return _sidestep(network.outgoing, route, place, np.int64(1), count, stream)
    if not _sidestep(network.incoming, route, place + 1, np.int64(-1), count, stream):
        return False
    _flip(route.new_nodes, count)
    _flip(route.new_steps, count + 1)
    return True


@inner_kernel
def _sidestep(
    links: Adjacency, route: Route, place: int, direction: int, count: int, stream: np.ndarray
) -> bool:
    """Walk `count` random steps, along or against the path, and join it again further on."""
    tip, reach, passed = route.nodes[place], count + _OVERREACH, 0
    for index in range(count):
        if links.offsets[tip] == links.offsets[tip + 1]:
            return False
        slot = between(stream, links.offsets[tip], links.offsets[tip + 1])
        tip = links.neighbours[slot]
        if route.places[tip] >= 0:
            ahead = (route.places[tip] - place) * direction
            if not 0 < ahead < reach or (index == 0 and ahead == 1):
                return False
            passed = max(passed, ahead)
        for earlier in range(index):
            if route.new_nodes[earlier] == tip:
                return False
        route.new_nodes[index], route.new_steps[index] = tip, links.lengths[slot]

    passed = max(passed, 1 if count == 0 else 0)
    reach = min(reach, route.state.size - 1 - place if direction > 0 else place)
    if passed >= reach:
        return False
    ahead = between(stream, passed + 1, reach + 1)
    for _ in range(reach - passed):
        other = place + direction * ahead
        route.new_steps[count] = step_length(links, tip, route.nodes[other])
        if route.new_steps[count] < np.inf:
            state = route.state
            state.first, state.last, state.count = min(place, other), max(place, other), count
            return True
        ahead = ahead - 1 if ahead > passed + 1 else reach
    return False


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
    end = begin + between(stream, np.int64(1), np.int64(4))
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
    node = route.nodes[place]
    slot = between(stream, outgoing.offsets[node], outgoing.offsets[node + 1])
    return route.places[outgoing.neighbours[slot]]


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


@inner_kernel
def _flip(values: np.ndarray, count: int) -> None:
    for index in range(count // 2):
        values[index], values[count - 1 - index] = values[count - 1 - index], values[index]
