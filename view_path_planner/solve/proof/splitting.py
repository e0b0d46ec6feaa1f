"""Where to branch: at the step where the blended walks are farthest apart."""

from __future__ import annotations

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.blend import Route
from view_path_planner.solve.shortest import adjacency, shortest_tree

_PIVOTS = 12
_PADDING = 0.1  # of each edge, so that nodes joined without length can be told apart


class Splitter:
    """Places the nodes by their distances to a few far-flung ones, as a problem has no geometry."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        real = graph.problem_edges >= 0
        tails, heads, lengths = graph.tails[real], graph.heads[real], graph.lengths[real] + _PADDING
        links = adjacency(
            np.append(tails, heads), np.append(heads, tails), np.tile(lengths, 2), graph.node_count
        )
        self._placed = np.diff(links.offsets) > 0
        nearest, columns = np.full(graph.node_count, np.inf), []
        for _ in range(_PIVOTS):
            distances, _ = shortest_tree(links, int(np.argmax(np.where(self._placed, nearest, 0))))
            nearest = np.minimum(nearest, distances)
            reached = np.isfinite(distances)
            columns.append(np.where(reached, distances, distances[reached].mean()))
        self._places = np.stack(columns, axis=1)
        self._places -= self._places.mean(axis=0)

    def split(
        self, allowed: np.ndarray, routes: list[Route], shares: np.ndarray
    ) -> tuple[int, np.ndarray]:
        """A step, and a side (N,) that holds some but not all of the nodes allowed after it."""
        visits = np.full((len(routes), len(allowed)), self._graph.end)
        visits[:, 0] = self._graph.start
        for row, route in zip(visits, routes, strict=True):
            row[1 : 1 + len(route.nodes)] = route.nodes
        # A free end is nowhere, so a walk that has reached it hardly counts.
        weights = shares[:, None] * (self._placed[visits] + 1e-3)
        places = self._places[visits]
        centres = np.einsum("rs,rsk->sk", weights, places) / weights.sum(axis=0)[:, None]
        offsets = (places - centres) * np.sqrt(weights)[:, :, None]
        scatter = np.einsum("rsk,rsk->s", offsets, offsets)
        step = int(np.argmax(scatter))
        axis = np.linalg.svd(offsets[:, step], full_matrices=False)[2][0]
        side = self._places @ axis > centres[step] @ axis
        if scatter[step] > 1e-6 and 0 < side[allowed[step]].sum() < allowed[step].sum():
            return step, side
        # The walks agree, so try the leading one's first uncertain step against all the others.
        step = int(np.argmax(allowed.sum(axis=1) > 1))
        node = visits[np.argmax(shares), step]
        node = node if allowed[step, node] else np.argmax(allowed[step])
        return step, np.arange(self._graph.node_count) == node
