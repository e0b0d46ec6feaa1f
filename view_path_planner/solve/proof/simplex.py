"""A small quadratic program over shares that are at least 0 and sum to 1."""

import math

import numpy as np

from view_path_planner.jit import kernel


@kernel
def minimise_on_simplex(curvature: np.ndarray, slopes: np.ndarray, shares: np.ndarray) -> None:
    """Move `shares` to the least of ½ xᵀ curvature x + slopesᵀ x, by an active-set method.

    `curvature` is positive definite, and only its lower triangle is read.
    """
    count = len(shares)
    free, size = np.empty(count, np.int64), 0
    for column in range(count):
        if shares[column] > 0:
            free[size] = column
            size += 1
    factor, work = np.empty((count, count)), np.empty((3, count))
    goal, factored = work[2], 0
    for _ in range(3 * count):
        level = _solve_on_face(curvature, slopes, free[:size], factored, factor, work)
        step, blocking = 1.0, -1
        for slot in range(size):
            share = shares[free[slot]]
            if goal[slot] < 0 and share < step * (share - goal[slot]):
                step, blocking = share / (share - goal[slot]), slot
        for slot in range(size):
            shares[free[slot]] += step * (goal[slot] - shares[free[slot]])
        if blocking >= 0:
            shares[free[blocking]] = 0.0
            size, factored = size - 1, blocking
            for slot in range(blocking, size):
                free[slot] = free[slot + 1]
            if step == 0.0:
                return
            continue
        entering, least = -1, level - 1e-11 * abs(level)
        for column in range(count):
            if shares[column] == 0:
                slope = slopes[column]
                for other in free[:size]:
                    slope += curvature[max(column, other), min(column, other)] * shares[other]
                if slope < least:
                    entering, least = column, slope
        if entering < 0 or size == count:
            return
        free[size] = entering
        size, factored = size + 1, size


@kernel
def _solve_on_face(
    curvature: np.ndarray,
    slopes: np.ndarray,
    free: np.ndarray,
    factored: int,
    factor: np.ndarray,
    work: np.ndarray,
) -> float:
    """Put into work[2] the best shares of `free`, of any sign. Returns their common slope.

    The first `factored` rows of the Cholesky factor, and of the forward solves of the slopes and
    of ones in work[0] and work[1], are still those of the last call.
    """
    size = len(free)
    for i in range(factored, size):
        sloped, flat = slopes[free[i]], 1.0
        diagonal = rest = curvature[free[i], free[i]]
        for j in range(i):
            entry = curvature[max(free[i], free[j]), min(free[i], free[j])]
            for k in range(j):
                entry -= factor[i, k] * factor[j, k]
            factor[i, j] = entry = entry * factor[j, j]
            rest -= entry * entry
            sloped, flat = sloped - entry * work[0, j], flat - entry * work[1, j]
        factor[i, i] = 1 / math.sqrt(max(rest, 1e-14 * diagonal))  # kept as its inverse
        work[0, i], work[1, i] = sloped * factor[i, i], flat * factor[i, i]
    mixed, norm = 1.0, 0.0
    for i in range(size):
        mixed, norm = mixed + work[0, i] * work[1, i], norm + work[1, i] ** 2
    level = mixed / norm
    for i in range(size):
        work[2, i] = level * work[1, i] - work[0, i]
    for i in range(size - 1, -1, -1):
        work[2, i] = share = work[2, i] * factor[i, i]
        for k in range(i):
            work[2, k] -= factor[i, k] * share
    return level
