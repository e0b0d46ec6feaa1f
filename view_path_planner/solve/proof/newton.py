"""Newton's method for the best blend of a few routes."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.proof.simplex import minimise_on_simplex
from view_path_planner.solve.proof.tangent import Spectrum, decompose


class Columns(NamedTuple):
    """What each of up to C routes brings to a blend. The last axis counts routes."""

    totals: np.ndarray  # (P, 6, C) information, with the prior
    excess: np.ndarray  # (R, C) by how much it passes each row's limit
    travel: np.ndarray  # (C,) length_weight * length


class Smoothing(NamedTuple):
    """The blend minimises norm + travel + Σ max(0, centre + stiffness * excess)² / 2 stiffness."""

    power: float
    stiffness: float
    centre: np.ndarray  # (R,) the multipliers of the augmented Lagrangian


class Point(NamedTuple):
    """One blend."""

    total: np.ndarray  # (P, 6)
    spectrum: Spectrum
    excess: np.ndarray  # (R,)
    multipliers: np.ndarray  # (R,)


@kernel
def evaluate(
    columns: Columns, shares: np.ndarray, smoothing: Smoothing, point: Point
) -> tuple[float, float]:
    """Fill in `point` for these shares. Returns the objective, and the norm in it."""
    totals, excess, travel = columns
    count, value = len(shares), 0.0
    for landmark in range(len(totals)):
        xx = xy = xz = yy = yz = zz = 0.0
        for k in range(count):
            share = shares[k]
            xx, xy = xx + share * totals[landmark, 0, k], xy + share * totals[landmark, 1, k]
            xz, yy = xz + share * totals[landmark, 2, k], yy + share * totals[landmark, 3, k]
            yz, zz = yz + share * totals[landmark, 4, k], zz + share * totals[landmark, 5, k]
        for entry, amount in enumerate((xx, xy, xz, yy, yz, zz)):
            point.total[landmark, entry] = amount
    for row in range(len(excess)):
        over = 0.0
        for k in range(count):
            over += shares[k] * excess[row, k]
        multiplier = max(0.0, smoothing.centre[row] + smoothing.stiffness * over)
        point.excess[row], point.multipliers[row] = over, multiplier
        value += multiplier**2 / (2 * smoothing.stiffness)
    for k in range(count):
        value += shares[k] * travel[k]
    norm = decompose(point.total, smoothing.power, point.spectrum)
    return value + norm, norm


@kernel
def descend(
    columns: Columns, shares: np.ndarray, smoothing: Smoothing, point: Point, enough: float
) -> float:
    """Improve `shares` until a step gains less than `enough`. Fills in `point`; gives its norm."""
    count = len(shares)
    goal, trial = np.empty(count), np.empty(count)
    value, norm = evaluate(columns, shares, smoothing, point)
    for _ in range(8):
        slopes, curvature = _derivatives(columns, count, smoothing, point, norm)
        linear = slopes.copy()
        for k in range(count):
            # The curvature is singular along the shares. Neither term moves the optimum.
            ridge = 1e-9 * (curvature[k, k] + norm)
            curvature[k, k] += ridge
            linear[k] -= ridge * shares[k]
            for other in range(k + 1):
                curvature[k, other] += norm
            goal[k] = shares[k]
        minimise_on_simplex(curvature, linear, goal)
        promise = mass = 0.0
        for k in range(count):
            goal[k] = max(goal[k], 0.0)
            promise += slopes[k] * (shares[k] - goal[k])
            mass += goal[k]
        if not promise > 1e-3 * enough:
            break
        step, before = 1.0, value
        for _ in range(12):
            for k in range(count):
                trial[k] = (1 - step) * shares[k] + step * goal[k] / mass
            value, norm = evaluate(columns, trial, smoothing, point)
            if value <= before - 0.1 * step * promise:
                break
            step *= 0.4
        for k in range(count):
            shares[k] = trial[k]
        if promise < enough:
            break
    return norm


@kernel
def _derivatives(
    columns: Columns, count: int, smoothing: Smoothing, point: Point, norm: float
) -> tuple[np.ndarray, np.ndarray]:
    """The objective's slope toward each route, and the lower triangle of its curvature."""
    totals, excess, travel = columns
    values, vectors, weights = point.spectrum
    slopes, curvature = np.zeros(count), np.zeros((count, count))
    turned = np.empty((6, count))
    for landmark in range(len(totals)):
        pull = 0.0
        for axis in range(3):
            pull += weights[landmark, axis] * values[landmark, axis]
        if pull < 1e-9 * norm:
            continue
        for slot, (a, b) in enumerate(((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))):
            # Entry (a, b), in the eigenbasis, of the change in information toward each route.
            ax, ay, az = vectors[landmark, 0, a], vectors[landmark, 1, a], vectors[landmark, 2, a]
            bx, by, bz = vectors[landmark, 0, b], vectors[landmark, 1, b], vectors[landmark, 2, b]
            value, weight = values[landmark, a], weights[landmark, a]
            apart = values[landmark, b] - value
            if abs(apart) * smoothing.power > 1e-4 * value:
                bend = (weight - weights[landmark, b]) / apart
            else:
                bend = (smoothing.power + 1) * weight / value
            scale = math.sqrt(max(bend, 0.0) * (1 if a == b else 2))
            if a != b:
                value = weight = 0.0
            for k in range(count):
                change = (
                    ax * bx * totals[landmark, 0, k]
                    + (ax * by + ay * bx) * totals[landmark, 1, k]
                    + (ax * bz + az * bx) * totals[landmark, 2, k]
                    + ay * by * totals[landmark, 3, k]
                    + (ay * bz + az * by) * totals[landmark, 4, k]
                    + az * bz * totals[landmark, 5, k]
                ) - value
                slopes[k] -= weight * change
                turned[slot, k] = scale * change
        _add_squares(turned, curvature)
    flatten = (smoothing.power - 1) / norm
    for k in range(count):
        for other in range(k + 1):
            curvature[k, other] -= flatten * slopes[k] * slopes[other]
        curvature[k, k] += 1e-12 * flatten * slopes[k] ** 2
    for row in range(len(excess)):
        if point.multipliers[row] > 0:
            for k in range(count):
                turned[0, k] = change = excess[row, k] - point.excess[row]
                slopes[k] += point.multipliers[row] * change
                for other in range(k + 1):
                    curvature[k, other] += smoothing.stiffness * change * turned[0, other]
    for k in range(count):
        slopes[k] += travel[k]
    return slopes, curvature


@kernel
def _add_squares(rows: np.ndarray, square: np.ndarray) -> None:
    """Add rowsᵀ rows, for six rows, to the lower triangle of `square`."""
    count = len(square)
    for k in range(count):
        a, b, c, d, e, f = rows[0, k], rows[1, k], rows[2, k], rows[3, k], rows[4, k], rows[5, k]
        for j in range(min(count, (k | 7) + 1)):  # whole vectors are faster than the exact length
            square[k, j] += (a * rows[0, j] + b * rows[1, j] + c * rows[2, j]) + (
                d * rows[3, j] + e * rows[4, j] + f * rows[5, j]
            )
