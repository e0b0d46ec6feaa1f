"""Closed forms for the symmetric 3x3 matrices of a tile."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from view_path_planner.jit import inner_kernel
from view_path_planner.solve.search.lanes import WIDTH, load, repeat


@inner_kernel
def invert(tiles: np.ndarray, at: int) -> tuple:
    """The packed inverse of a tile, by LDLᵀ: cofactors lose too many digits to a weak prior."""
    xx, xy, xz = load(tiles, at), load(tiles, at + WIDTH), load(tiles, at + 2 * WIDTH)
    at += 3 * WIDTH
    yy, yz, zz = load(tiles, at), load(tiles, at + WIDTH), load(tiles, at + 2 * WIDTH)
    one, zero = repeat(1.0), repeat(0.0)
    first = one / xx
    a, b = xy * first, xz * first
    second, mixed = one / (yy - a * xy), yz - a * xz
    c = mixed * second
    third, d = one / (zz - b * xz - c * mixed), a * c - b
    return (
        first + a * a * second + d * d * third,
        zero - a * second - c * d * third,
        d * third,
        second + c * c * third,
        zero - c * third,
        third,
    )


@inner_kernel
def power_traces(covariance: tuple, sharpness: int, unit: float) -> Any:
    """The trace of (covariance / unit) ** 2 ** sharpness, by repeated squaring."""
    xx, xy, xz, yy, yz, zz = covariance
    if sharpness > 0:
        scale = repeat(1 / unit)
        xx, xy, xz = xx * scale, xy * scale, xz * scale
        yy, yz, zz = yy * scale, yz * scale, zz * scale
    for _ in range(sharpness):
        xx, xy, xz, yy, yz, zz = (
            xx * xx + xy * xy + xz * xz,
            xx * xy + xy * yy + xz * yz,
            xx * xz + xy * yz + xz * zz,
            xy * xy + yy * yy + yz * yz,
            xy * xz + yy * yz + yz * zz,
            xz * xz + yz * yz + zz * zz,
        )
    return xx + yy + zz


@inner_kernel
def largest_eigenvalue(tile: np.ndarray, lane: int) -> float:
    """By the trigonometric solution of the characteristic cubic."""
    xx, xy, xz = tile[lane], tile[lane + WIDTH], tile[lane + 2 * WIDTH]
    yy, yz, zz = tile[lane + 3 * WIDTH], tile[lane + 4 * WIDTH], tile[lane + 5 * WIDTH]
    mean = (xx + yy + zz) / 3
    xx, yy, zz = xx - mean, yy - mean, zz - mean
    radius = math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6)
    if radius <= 1e-12 * mean:
        return mean
    determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz)
    cosine = min(1.0, max(-1.0, determinant / (2 * radius * radius * radius)))
    return mean + 2 * radius * math.cos(math.acos(cosine) / 3)
