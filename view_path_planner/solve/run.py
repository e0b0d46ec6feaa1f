"""What the methods share during one call of `solve`."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from view_path_planner.solve.graph import Graph
from view_path_planner.solve.incumbent import Incumbent
from view_path_planner.solve.search.network import Network, network_of
from view_path_planner.solve.search.tiles import Tiles, tile
from view_path_planner.solve.search.workshop import Workshop
from view_path_planner.solve.stop import Cancelled, Count, Stop, When

_GRACE_SECONDS = 0.005


@dataclass(eq=False)
class Run:
    graph: Graph
    best: Incumbent
    limit: Stop  # the caller's; it never counts, so any thread may ask it at any time
    random: np.random.Generator
    relaxation: str = "none"
    iterations: int | None = None
    seeds: list[np.ndarray] = field(default_factory=list)  # feasible paths to start from
    _failed: threading.Event = field(default_factory=threading.Event)

    @property
    def stop(self) -> Stop:
        return self.limit | When(self.best.proven) | Cancelled(self._failed)

    @cached_property
    def network(self) -> Network:
        return network_of(self.graph)

    @cached_property
    def tiles(self) -> Tiles:
        return tile(self.graph.information, self.graph.prior)

    def workshop(self, network: Network | None = None) -> Workshop:
        """With a random stream of its own."""
        random = np.random.default_rng(self.random.integers(2**63))
        return Workshop(network or self.network, self.tiles, self.graph.criterion, random)

    def counted_stop(self) -> Stop:
        """The rule for a method's main loop, whose rounds are the iterations."""
        return self.stop if self.iterations is None else self.stop | Count(self.iterations)

    @contextmanager
    def beside(self, work: Callable[[Stop], object]) -> Iterator[None]:
        """Do `work` on a second thread until the block ends; or first, if the run must repeat."""
        if self.iterations is not None:
            work(self.stop)
            yield
            return
        ended, failures = threading.Event(), []

        def guarded() -> None:
            try:
                work(self.stop | Cancelled(ended))
            except Exception as failure:
                failures.append(failure)
                self._failed.set()

        thread = threading.Thread(target=guarded, name="solve")
        thread.start()
        try:
            yield
        finally:
            ended.set()
            # A conic solver cannot be interrupted, and the deadline matters more than its answer.
            thread.join(_GRACE_SECONDS)
        if failures:
            raise failures[0]
