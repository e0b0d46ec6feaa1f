"""Planes that lie below the criterion, and the bound that follows from one."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from view_path_planner.information import Information
from view_path_planner.jit import kernel
from view_path_planner.solve.graph import Graph

# Added to each weight, as a share of its trace, so that rounding cannot make it too small.
_ROUNDING = 4e-15
_SAFETY = 1 - 1e-10


class Tangent(NamedTuple):
    """criterion(M) ≥ 2 s root − s² <weights, M>, for every s and all information M.

    That holds for positive semidefinite weights W whenever root is at most Σ trace √W[p] (for
    `trace`) or √(Σ trace W[p]) (for `max_eigenvalue`). So a blend of tangents is a tangent.
    """

    root: float
    weights: np.ndarray  # (P, 6); off-diagonal entries are doubled, so <W, M> is a dot product

    def gains(self, graph: Graph) -> np.ndarray:
        """<weights, information> of each node, (N,)."""
        gains = np.empty(graph.node_count)
        _weigh(graph.information, self.weights, gains)
        return gains

    def bound(self, graph: Graph, least: Any) -> Any:
        """The bound on the cost of paths with length_weight * length − gains ≥ `least`.

        `least` may be an array.
        """
        travel = graph.length_weight * float(graph.to_end[graph.start])
        weighed = float(np.vdot(self.weights, graph.prior)) + travel - least
        # The best s is root / beyond: the length term allows none above 1.
        beyond = np.maximum(weighed, self.root)
        return (travel + self.root**2 / beyond + (beyond - weighed)) * _SAFETY


class Spectrum(NamedTuple):
    """Information in its eigenbases, and the slopes there of the `power`-norm of the variances.

    Power 1 is the trace. A high power is a smooth stand-in for the largest eigenvalue.
    """

    values: np.ndarray  # (P, 3)
    vectors: np.ndarray  # (P, 3, 3), as columns
    slopes: np.ndarray  # (P, 3), minus the norm's derivative by each eigenvalue

    @classmethod
    def empty(cls, landmarks: int) -> Spectrum:
        return cls(np.empty((landmarks, 3)), np.empty((landmarks, 3, 3)), np.empty((landmarks, 3)))

    def tangent(self, criterion: str) -> Tangent:
        """A valid tangent, whatever the slopes; the nearer to the criterion's, the closer."""
        weights = np.empty((len(self.values), 6))
        return Tangent(_compose(self.vectors, self.slopes, criterion == "trace", weights), weights)


def tangent_at(total: np.ndarray, criterion: str, power: float) -> Tangent:
    """The tangent of the `power`-norm at packed information (P, 6)."""
    spectrum = Spectrum.empty(len(total))
    decompose(total, power, spectrum)
    return spectrum.tangent(criterion)


@kernel
def decompose(total: np.ndarray, power: float, spectrum: Spectrum) -> float:
    """Fill in the spectrum of packed information. Returns the `power`-norm of its variances."""
    values, vectors, slopes = spectrum
    least = np.inf
    for landmark in range(len(total)):
        _diagonalise(total, landmark, values, vectors)
        least = min(least, values[landmark, 0], values[landmark, 1], values[landmark, 2])
    mass = 0.0
    for landmark in range(len(total)):
        for axis in range(3):
            share = least / values[landmark, axis]
            if power != 1.0:
                # The test is a cheap way to skip most shares, whose powers are below e⁻³⁰.
                share = share**power if power * (1 - share) < 30.0 else 0.0
            slopes[landmark, axis] = share
            mass += share
    norm = mass ** (1 / power) / least
    for landmark in range(len(total)):
        for axis in range(3):
            slopes[landmark, axis] *= norm / (mass * values[landmark, axis])
    return norm


@kernel
def _diagonalise(total: np.ndarray, row: int, values: np.ndarray, vectors: np.ndarray) -> None:
    """Jacobi's method, whose vectors are orthonormal however close the eigenvalues are."""
    xx, xy, xz = total[row, 0], total[row, 1], total[row, 2]
    yy, yz, zz = total[row, 3], total[row, 4], total[row, 5]
    floor = 1e-16 * (xx + yy + zz)
    u, v, w = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
    for _ in range(30):
        if xy * xy + xz * xz + yz * yz <= 1e-16 * min(xx, yy, zz) ** 2:
            break
        cos, sin = 1.0, 0.0
        if xy != 0.0:
            half = 0.5 * (yy - xx)
            tan = xy / (half + math.copysign(math.sqrt(half * half + xy * xy), half))
            cos = 1 / math.sqrt(1 + tan * tan)
            sin = tan * cos
            xx, yy = xx - tan * xy, yy + tan * xy
        # Rotate in the plane of x and y; then rename the axes, so that the next plane is.
        xx, yy, zz, xy, xz, yz = yy, zz, xx, sin * xz + cos * yz, 0.0, cos * xz - sin * yz
        u, v, w = (
            (sin * u[0] + cos * v[0], sin * u[1] + cos * v[1], sin * u[2] + cos * v[2]),
            w,
            (cos * u[0] - sin * v[0], cos * u[1] - sin * v[1], cos * u[2] - sin * v[2]),
        )
    values[row, 0], values[row, 1], values[row, 2] = max(xx, floor), max(yy, floor), max(zz, floor)
    for k in range(3):
        vectors[row, k, 0], vectors[row, k, 1], vectors[row, k, 2] = u[k], v[k], w[k]


@kernel
def _compose(vectors: np.ndarray, slopes: np.ndarray, trace: bool, weights: np.ndarray) -> float:
    """Fill in the weights with these eigenvectors and eigenvalues. Returns their root."""
    root = 0.0
    for landmark in range(len(slopes)):
        xx = xy = xz = yy = yz = zz = margin = 0.0
        for axis in range(3):
            slope = slopes[landmark, axis]
            x, y = vectors[landmark, 0, axis], vectors[landmark, 1, axis]
            z = vectors[landmark, 2, axis]
            xx, yy, zz = xx + slope * x * x, yy + slope * y * y, zz + slope * z * z
            xy, xz, yz = xy + slope * x * y, xz + slope * x * z, yz + slope * y * z
            margin += _ROUNDING * slope
            root += math.sqrt(slope) if trace else slope
        for entry, weight in enumerate(
            (xx + margin, 2 * xy, 2 * xz, yy + margin, 2 * yz, zz + margin)
        ):
            weights[landmark, entry] = weight
    return root if trace else math.sqrt(root)


@kernel
def _weigh(information: Information, weights: np.ndarray, gains: np.ndarray) -> None:
    offsets, landmarks, blocks = information
    for node in range(len(gains)):
        gain = 0.0
        for row in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            landmark, product = np.uint32(landmarks[row]), 0.0
            for entry in range(6):
                product += weights[landmark, entry] * blocks[row, entry]
            gain += product
        gains[node] = gain
