"""Under a budget, spare length costs nothing, so a search has no reason to save it. A robot has."""

from __future__ import annotations

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.search.operators import SHORTEST
from view_path_planner.solve.search.workshop import Workshop


def trim(graph: Graph, path: np.ndarray, workshop: Workshop) -> np.ndarray:
    """Replace each run of nodes that see nothing with the shortest way, where that is shorter."""
    seeing = np.flatnonzero(np.diff(graph.information.offsets)[path])
    places = [0, *seeing.tolist(), len(path) - 1]
    # From the end, so that the places still to come stay where they are.
    for first, last in zip(places[-2::-1], places[:0:-1], strict=True):
        if last - first > 1:
            allowance = workshop.length(path[first : last + 1]) - 1e-9
            shorter = workshop.reconnect(path[: first + 1], path[last:], SHORTEST, allowance)
            path = shorter if len(shorter) else path
    return path
