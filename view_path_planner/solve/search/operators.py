"""The operators of section 4.2 of the paper. Each writes a path to `child` and returns its size.

A size of 0 means that the operator found nothing. A child may be over the budget.
"""

from __future__ import annotations

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.search.chance import between, uniform
from view_path_planner.solve.search.literals import integer
from view_path_planner.solve.search.network import Network, append, path_length, step_length
from view_path_planner.solve.search.route import Route, accept, set_path
from view_path_planner.solve.search.tally import (
    SHARPNESS,
    Tally,
    add,
    keep,
    reset,
    trial_spread,
    true_spread,
    undo,
)
from view_path_planner.solve.search.ways import (
    Scratch,
    block_only,
    follow_shortest,
    measure_to_goal,
    wander,
)
from view_path_planner.solve.shortest import Adjacency

SHORTEST, DEPTH_FIRST, LOOP_ERASED = range(3)


@kernel
def reconnect(
    network: Network,
    scratch: Scratch,
    stream: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
    manner: int,
    allowance: float,
    child: np.ndarray,
) -> int:
    """Join two parts of a path by a shortest or a random way, at most `allowance` long."""
    goal = after[0]
    block_only(scratch, before, after)
    if not measure_to_goal(network, scratch, before[-1], goal, allowance, manner == SHORTEST):
        return 0
    size = append(child, integer(0), before)
    if manner == SHORTEST:
        size = follow_shortest(scratch, child, size, goal)
    else:
        size = wander(network, scratch, stream, child, size, goal, allowance, manner == LOOP_ERASED)
    return append(child, size, after[1:]) if size else 0


@kernel
def replace_node(
    outgoing: Adjacency, route: Route, stream: np.ndarray, path: np.ndarray, child: np.ndarray
) -> int:
    """Replace a random node with a random one that also joins its neighbours on the path."""
    if len(path) < 3:
        return 0
    set_path(route, outgoing, path)
    size, choices = append(child, integer(0), path), integer(0)
    place = between(stream, integer(1), size - 1)
    for slot in range(outgoing.offsets[path[place - 1]], outgoing.offsets[path[place - 1] + 1]):
        node = outgoing.neighbours[slot]
        if route.places[node] < 0 and step_length(outgoing, node, path[place + 1]) < np.inf:
            choices += 1
            if uniform(stream) * choices < 1:
                child[place] = node
    return size if choices else 0


@kernel
def cross(
    node_count: int, stream: np.ndarray, mother: np.ndarray, father: np.ndarray, child: np.ndarray
) -> int:
    """A random simple path on the edges of both parents, by depth-first search."""
    successors, visited = np.full((node_count, 2), -1), np.zeros(node_count, np.bool_)
    for side, parent in enumerate((mother, father)):
        for place in range(len(parent) - 1):
            successors[parent[place], side] = parent[place + 1]
    child[0], size = mother[0], 1
    while child[size - 1] != mother[-1]:
        side = int(uniform(stream) < 0.5)
        node = successors[child[size - 1], side]
        if node < 0 or visited[node]:
            node = successors[child[size - 1], 1 - side]
        if node < 0 or visited[node]:
            size -= 1
        else:
            child[size], visited[node] = node, True
            size += 1
    return size


@kernel
def refine(
    network: Network,
    tally: Tally,
    route: Route,
    path: np.ndarray,
    order: np.ndarray,
    child: np.ndarray,
) -> int:
    """Replace the node at each place in `order` with the one that lowers the cost most."""
    links, state, weight = network.outgoing, route.state, network.length_weight
    set_path(route, links, path)
    reset(tally, path, integer(SHARPNESS))
    for place in order:
        before, old, after = route.nodes[place - 1], route.nodes[place], route.nodes[place + 1]
        rest = state.length - route.steps[place - 1] - route.steps[place]
        best, least = old, keep(tally) + weight * state.length
        for slot in range(links.offsets[before], links.offsets[before + 1]):
            node = links.neighbours[slot]
            onward = step_length(links, node, after)
            length = rest + links.lengths[slot] + onward
            if route.places[node] >= 0 or onward == np.inf or length > network.budget:
                continue
            add(tally, node, 1.0)
            add(tally, old, -1.0)
            cost = trial_spread(tally) + weight * length
            undo(tally)
            if cost < least:
                best, least = node, cost
                route.new_steps[0], route.new_steps[1] = links.lengths[slot], onward
        if best != old:
            state.first, state.last, state.count, route.new_nodes[0] = place - 1, place + 1, 1, best
            accept(route)
            add(tally, best, 1.0)
            add(tally, old, -1.0)
            trial_spread(tally)
            keep(tally)
    return append(child, integer(0), route.nodes[: state.size])


@kernel
def evaluate(tally: Tally, path: np.ndarray) -> tuple[float, float]:
    """The criterion of a path's views, and the p-norm that stands in for it."""
    smooth = reset(tally, path, integer(SHARPNESS))
    return true_spread(tally), smooth


@kernel
def measure(outgoing: Adjacency, path: np.ndarray) -> float:
    """The length of a path, or inf if an edge is missing."""
    return path_length(outgoing, path)
