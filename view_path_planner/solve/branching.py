"""Branch and bound: it tightens the bound for as long as it runs, and ends with the optimum."""

from __future__ import annotations

import contextlib
import heapq
import itertools
import math

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.proof.prices import floor_bound
from view_path_planner.solve.proof.regions import Explorer, Region, most_steps
from view_path_planner.solve.proof.walks import StoppedError
from view_path_planner.solve.stop import Stop

# Each of these keeps its part of the memory to about 300 MB.
_MOST_PLACES = 3_000_000  # steps times nodes
_MOST_OPEN_BYTES = 300e6


def branch_and_bound(
    graph: Graph, incumbent: Incumbent, stop: Stop, *, rounds: int | None = None
) -> None:
    """Offer the incumbent paths and raise its bound, until it is proven or `stop` fires.

    `rounds` limits the number of regions explored. A graph that is far too large to branch on is
    left with the bound that it has, at once.
    """
    incumbent.raise_bound(floor_bound(graph))
    steps = most_steps(graph, incumbent.cost)
    if steps * graph.node_count > _MOST_PLACES or incumbent.proven() or stop():
        return
    explorer = Explorer(graph, steps, incumbent, stop)
    regions = _OpenRegions(explorer.root())
    with contextlib.suppress(StoppedError):
        for _ in itertools.count() if rounds is None else range(rounds):
            regions.add(explorer.explore(regions.take()))
            incumbent.raise_bound(min(regions.least_bound(), explorer.cutoff()))
            if incumbent.proven() or stop():
                return


class _OpenRegions:
    """The lowest bound goes first, as that raises it soonest; but the newest if memory is short."""

    def __init__(self, root: Region) -> None:
        self._heap, self._room = [root], _MOST_OPEN_BYTES / root.bytes()
        self._stack: list[Region] = []

    def take(self) -> Region:
        return self._stack.pop() if self._stack else heapq.heappop(self._heap)

    def add(self, regions: list[Region]) -> None:
        for region in regions:
            if len(self._heap) < self._room:
                heapq.heappush(self._heap, region)
            else:
                self._stack.append(region)

    def least_bound(self) -> float:
        return min((region.bound for region in self._heap[:1] + self._stack), default=math.inf)
