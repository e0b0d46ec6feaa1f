"""A path that is changed in place, one stretch at a time, with its tally kept in step."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.solve.search.network import step_length
from view_path_planner.solve.search.tally import Tally, add
from view_path_planner.solve.shortest import Adjacency

_STATE = np.dtype(
    [
        ("size", np.int64),
        ("length", np.float64),
        ("first", np.int64),
        ("last", np.int64),
        ("count", np.int64),
    ]
)


class Route(NamedTuple):
    """A proposal puts `new_nodes[:count]` between the places `first` and `last`, which stay."""

    nodes: np.ndarray  # the first `size` are the path
    steps: np.ndarray  # steps[k] is the length from nodes[k] to nodes[k + 1]
    places: np.ndarray  # (N,) each node's index in `nodes`, or -1
    new_nodes: np.ndarray
    new_steps: np.ndarray  # count + 1 lengths, from `first` to `last`
    stays: np.ndarray  # (N,) by place; all False between calls
    state: Any


def new_route(node_count: int) -> Route:
    nodes, new_nodes = np.zeros((2, node_count), np.int64)
    steps, new_steps = np.zeros((2, node_count))
    places, stays = np.full(node_count, -1), np.zeros(node_count, dtype=bool)
    return Route(nodes, steps, places, new_nodes, new_steps, stays, np.zeros(1, _STATE)[0])


@inner_kernel
def set_path(route: Route, outgoing: Adjacency, path: np.ndarray) -> None:
    state = route.state
    for place in range(state.size):
        route.places[route.nodes[place]] = -1
    state.size, state.length = len(path), 0.0
    for place in range(len(path)):
        route.nodes[place], route.places[path[place]] = path[place], place
    for place in range(len(path) - 1):
        route.steps[place] = step_length(outgoing, path[place], path[place + 1])
        state.length += route.steps[place]


@inner_kernel
def proposed_length(route: Route) -> float:
    state, change = route.state, 0.0
    for index in range(state.count + 1):
        change += route.new_steps[index]
    for place in range(state.first, state.last):
        change -= route.steps[place]
    return state.length + change


@inner_kernel
def put_on_trial(route: Route, tally: Tally) -> None:
    """Add the views that the proposal gains to the tally, and take away those that it loses."""
    state = route.state
    for index in range(state.count):
        place = route.places[route.new_nodes[index]]
        if place < 0:
            add(tally, route.new_nodes[index], 1.0)
        else:
            route.stays[place] = True
    for place in range(state.first + 1, state.last):
        if not route.stays[place]:
            add(tally, route.nodes[place], -1.0)
        route.stays[place] = False


@inner_kernel
def accept(route: Route) -> None:
    """Make the proposal part of the path."""
    state, nodes, steps = route.state, route.nodes, route.steps
    for place in range(state.first + 1, state.last):
        route.places[nodes[place]] = -1
    shift = state.first + 1 + state.count - state.last
    for moved in range(state.size - state.last if shift else 0):
        place = state.size - 1 - moved if shift > 0 else state.last + moved
        nodes[place + shift], steps[place + shift] = nodes[place], steps[place]
        route.places[nodes[place]] = place + shift
    for index in range(state.count):
        nodes[state.first + 1 + index] = route.new_nodes[index]
        route.places[route.new_nodes[index]] = state.first + 1 + index
    for index in range(state.count + 1):
        steps[state.first + index] = route.new_steps[index]
    state.size += shift
    # Summed afresh, since rounding that built up could pass the budget's tolerance.
    length = 0.0
    for place in range(state.size - 1):
        length += steps[place]
    state.length = length
