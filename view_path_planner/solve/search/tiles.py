"""Information in tiles of eight landmarks. A node stores only the tiles of which it sees any."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.information import Information
from view_path_planner.jit import kernel
from view_path_planner.solve.search.lanes import WIDTH, aligned_zeros

TILE = 6 * WIDTH
"""The floats in a tile: xx of each landmark, then xy, and so on."""

_CERTAIN = 1e100  # the prior of the lanes that fill the last tile, so that they cost nothing
_SAMPLED_VIEWS = 256
_CANDIDATES = 256


class Tiles(NamedTuple):
    """Node i has the tiles `numbers[offsets[i]:offsets[i + 1]]`, in the same places of `data`."""

    offsets: np.ndarray  # (N + 1,) int64
    numbers: np.ndarray  # (K,) int64
    data: np.ndarray  # (K * TILE,)
    prior: np.ndarray  # (T * TILE,)


def tile(information: Information, prior: np.ndarray) -> Tiles:
    """From sparse information and a packed prior (P, 6)."""
    seats = _seat_together(_viewers(information, len(prior)))
    tile_count = -(-len(prior) // WIDTH)
    padded = np.tile(np.array([1.0, 0, 0, 1, 0, 1]) * _CERTAIN, (tile_count * WIDTH, 1))
    padded[seats] = prior
    tiled_prior = aligned_zeros(tile_count * TILE)
    tiled_prior[:] = padded.reshape(tile_count, WIDTH, 6).swapaxes(1, 2).ravel()

    offsets = np.zeros_like(information.offsets)
    numbers, places = np.empty((2, len(information.landmarks)), np.int64)
    _lay_out(information, seats, np.full(tile_count, -1), offsets, numbers, places)
    data = aligned_zeros(offsets[-1] * TILE)
    _fill(data, places, information.blocks)
    return Tiles(offsets, numbers[: offsets[-1]].copy(), data, tiled_prior)


def _viewers(information: Information, landmark_count: int) -> np.ndarray:
    """For each landmark, as bits, which of some evenly spaced views see it."""
    views = np.linspace(0, information.node_count - 1, _SAMPLED_VIEWS).astype(np.int64)
    sample = information.select(views)
    seen = np.zeros((landmark_count, _SAMPLED_VIEWS), dtype=bool)
    seen[sample.landmarks, sample.nodes()] = True
    return np.packbits(seen, axis=1).view(np.int64)


@kernel
def _seat_together(viewers: np.ndarray) -> np.ndarray:
    """Each landmark's seat. A tile takes, one by one, the landmark most like those that it has."""
    count, words = viewers.shape
    waiting, seats, union = np.arange(count), np.zeros(count, np.int64), np.zeros(words, np.int64)
    for seat in range(count):
        best, least = seat, 1 << 30
        for candidate in range(seat, min(count, seat + _CANDIDATES) if seat % WIDTH else 0):
            unlike = 0
            for word in range(words):
                unlike += _count_bits(viewers[waiting[candidate], word] ^ union[word])
            if unlike < least:
                best, least = candidate, unlike
        waiting[seat], waiting[best] = waiting[best], waiting[seat]
        seats[waiting[seat]] = seat
        for word in range(words):
            union[word] = viewers[waiting[seat], word] | (union[word] if seat % WIDTH else 0)
    return seats


@kernel
def _count_bits(word: int) -> int:
    word -= (word >> 1) & 0x5555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56


@kernel
def _lay_out(
    information: Information,
    seats: np.ndarray,
    latest: np.ndarray,
    offsets: np.ndarray,
    numbers: np.ndarray,
    places: np.ndarray,
) -> None:
    """Fill in each node's tiles, and the place in `data` of each block."""
    count = 0
    for node in range(len(offsets) - 1):
        for row in range(information.offsets[node], information.offsets[node + 1]):
            number, lane = divmod(seats[information.landmarks[row]], WIDTH)
            if latest[number] < offsets[node]:
                latest[number], numbers[count] = count, number
                count += 1
            places[row] = latest[number] * TILE + lane
        offsets[node + 1] = count


@kernel
def _fill(data: np.ndarray, places: np.ndarray, blocks: np.ndarray) -> None:
    for row in range(len(places)):
        for entry in range(6):
            data[places[row] + entry * WIDTH] = blocks[row, entry]
