"""From the relaxation's flow to a path (section 4 of the paper)."""

from __future__ import annotations

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.search.workshop import Workshop
from view_path_planner.solve.stratified import reduce_graph

_BISECTIONS = 6
_TOUR_MOVES = 1000


def round_flow(graph: Graph, flow: np.ndarray, workshop: Workshop) -> np.ndarray:
    """The shortest path under the weights 1 − flow, or its best counterpart within the budget.

    If that path is too long, length is mixed into the weights, just enough to keep the budget.
    Each path on the way that is too long is also tried with its end cut short.
    """
    weights = np.clip(1 - flow, 0, None)
    path = graph.shortest_path(weights)
    if graph.length(path) <= graph.budget:
        return path
    candidates, low, high = [workshop.repair(path)], 0.0, 1.0
    for _ in range(_BISECTIONS):
        mix = (low + high) / 2
        path = graph.shortest_path((1 - mix) * weights + mix * graph.lengths)
        low, high = (mix, high) if graph.length(path) > graph.budget else (low, mix)
        candidates.append(workshop.repair(path))
    return min(candidates, key=workshop.costs)


def tour_flow(graph: Graph, flow: np.ndarray, workshop: Workshop) -> np.ndarray:
    """A path within the budget through nodes that have much flow.

    Most of the flow often circles in loops of its own, which a shortest path passes by.
    """
    legs, _ = reduce_graph(graph, flow, workshop)
    return workshop.repair(workshop.sketch(legs, 1.0, _TOUR_MOVES))
