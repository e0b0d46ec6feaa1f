"""The relaxation as a semidefinite program for SCS or Clarabel, through CVXPY.

Their objective is approximate, so only their dual values are used, as prices.
"""

from __future__ import annotations

import math
import warnings
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from view_path_planner.errors import InputError, SolverError
from view_path_planner.information import unpack
from view_path_planner.solve.graph import Graph
from view_path_planner.solve.proof.flows import Relaxation, certify, incidence, two_cycles
from view_path_planner.solve.proof.prices import Prices
from view_path_planner.solve.proof.tangent import Spectrum
from view_path_planner.solve.stop import Deadline, Stop

# Building and factorising the model cannot be interrupted, and past this they take minutes.
_MOST_SIGHTINGS = 300_000
_SETTINGS: dict[str, dict[str, Any]] = {"scs": {"eps": 1e-4}, "clarabel": {}}
_TIME_LIMIT = {"scs": "time_limit_secs", "clarabel": "time_limit"}


def solve_conic(graph: Graph, backend: str, stop: Stop) -> Relaxation | None:
    """None if `stop` came first."""
    if (sightings := len(graph.information.blocks)) > _MOST_SIGHTINGS:
        raise InputError(
            f"the {backend} relaxation takes at most {_MOST_SIGHTINGS:,} pairs of view and "
            f"landmark, and this problem has {sightings:,}: use cutting_plane"
        )
    if stop():
        return None
    model = _Model(graph)
    model.problem.get_problem_data(backend.upper(), canon_backend="SCIPY")  # compiles, and caches
    settings, seconds = dict(_SETTINGS[backend]), stop.seconds_left()
    if stop():
        return None
    if math.isfinite(seconds):
        settings[_TIME_LIMIT[backend]] = seconds
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            model.problem.solve(backend.upper(), canon_backend="SCIPY", **settings)
        failure = None if model.flow.value is not None else model.problem.status
    except cp.SolverError as error:
        failure = str(error)
    if stop():
        return None
    if failure:
        raise SolverError(f"{backend} could not solve the relaxation: {failure}")
    prices = model.prices()
    proven, _ = certify(graph, prices, prices.tangent.gains(graph), model.pairs, Deadline(None))
    return Relaxation.of(graph, proven, np.asarray(model.flow.value).clip(0, 1))


class _Model:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.flow, visits = (
            cp.Variable(len(graph.tails), nonneg=True),
            cp.Variable(graph.node_count),
        )
        self.pairs = two_cycles(graph, np.arange(len(graph.tails)))
        length = graph.lengths @ self.flow
        spread, self._cones = self._criterion(visits)
        self._budget = length <= graph.budget if math.isfinite(graph.budget) else None
        # CVXPY 1.7, the last for NumPy 1.26, refuses to build a constraint with no rows.
        self._two_cycles = (
            self.flow[self.pairs[0]] + self.flow[self.pairs[1]] <= 1 if self.pairs.size else None
        )
        rows = [
            incidence(graph.tails, graph.node_count)[:-1] @ self.flow == visits[:-1],
            incidence(graph.heads, graph.node_count)[1:] @ self.flow == visits[1:],
            visits[graph.start] == 1,
            visits[1:-1] <= 1 if graph.node_count > 2 else None,
            self._budget,
            self._two_cycles,
            *self._cones,
        ]
        objective = cp.Minimize(spread + graph.length_weight * length)
        self.problem = cp.Problem(objective, [row for row in rows if row is not None])

    def _criterion(self, visits: cp.Variable) -> tuple[cp.Expression, list[cp.Constraint]]:
        """The criterion, and for each landmark a cone whose corner is its information."""
        graph, seen = self._graph, self._graph.information
        landmarks = len(graph.prior)
        entries = (9 * seen.landmarks[:, None] + np.arange(9)).ravel()
        gather = sparse.csr_matrix(
            (unpack(seen.blocks).ravel(), (entries, np.repeat(seen.nodes(), 9))),
            shape=(9 * landmarks, graph.node_count),
        )
        totals = [
            cp.reshape(gather[9 * p : 9 * p + 9] @ visits, (3, 3), order="C") + prior
            for p, prior in enumerate(unpack(graph.prior))
        ]
        identity = np.eye(3)
        if graph.criterion == "max_eigenvalue":
            weakest = cp.Variable()
            return cp.inv_pos(weakest), [total >> weakest * identity for total in totals]
        covariances = [cp.Variable((3, 3), symmetric=True) for _ in totals]
        return cp.sum(cp.hstack([cp.trace(covariance) for covariance in covariances])), [
            cp.bmat([[total, identity], [identity, covariance]]) >> 0
            for total, covariance in zip(totals, covariances, strict=True)
        ]

    def prices(self) -> Prices:
        """The dual values, with whatever has the wrong sign cut off."""
        values, vectors = np.linalg.eigh([cone.dual_value[:3, :3] for cone in self._cones])
        spectrum = Spectrum(values, np.ascontiguousarray(vectors), np.maximum(values, 0))
        return Prices(
            spectrum.tangent(self._graph.criterion),
            0.0 if self._budget is None else max(0.0, float(self._budget.dual_value)),
            np.zeros(0) if self._two_cycles is None else np.maximum(self._two_cycles.dual_value, 0),
        )
