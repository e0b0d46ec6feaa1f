"""Adjacency lists and Dijkstra's algorithm."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from view_path_planner.jit import inner_kernel, kernel


class Adjacency(NamedTuple):
    """Edges grouped by one of their ends: node i has the slots `offsets[i]:offsets[i + 1]`."""

    offsets: np.ndarray  # (N + 1,) int64
    neighbours: np.ndarray  # (E,) int64, the edge's other end
    lengths: np.ndarray  # (E,) float64
    edges: np.ndarray  # (E,) int64, the edge's number


@kernel
def adjacency(ends: np.ndarray, others: np.ndarray, lengths: np.ndarray, count: int) -> Adjacency:
    """Group edges by `ends`, keeping their order within each group."""
    offsets = np.zeros(count + 1, np.int64)
    for end in ends:
        offsets[end + 1] += 1
    free = np.zeros(count + 1, np.int64)
    for node in range(count):
        free[node] = offsets[node]
        offsets[node + 1] += offsets[node]
    size = len(ends)
    grouped = Adjacency(offsets, np.zeros(size, np.int64), np.zeros(size), np.zeros(size, np.int64))
    for edge in range(size):
        slot = free[ends[edge]]
        free[ends[edge]] += 1
        grouped.neighbours[slot] = others[edge]
        grouped.lengths[slot] = lengths[edge]
        grouped.edges[slot] = edge
    return grouped


def shortest_tree(links: Adjacency, root: int) -> tuple[np.ndarray, np.ndarray]:
    """Each node's distance from `root` (inf if there is no way) and its predecessor (or -1)."""
    count = len(links.offsets) - 1
    distances, parents = np.full(count, np.inf), np.full(count, -1)
    room = len(links.neighbours) + 2
    _dijkstra(links, root, distances, parents, np.empty(room), np.empty(room, np.int64))
    return distances, parents


def branch(parents: np.ndarray, leaf: int) -> np.ndarray:
    """The nodes from the root of a tree to `leaf`."""
    nodes = [leaf]
    while parents[nodes[-1]] >= 0:
        nodes.append(parents[nodes[-1]])
    return np.array(nodes[::-1], dtype=np.int64)


@inner_kernel
def push(keys: np.ndarray, items: np.ndarray, size: int, key: float, item: int) -> int:
    """Add to a binary min-heap of `size` entries. Returns the new size."""
    slot = size
    while slot > 0 and keys[(slot - 1) >> 1] > key:
        above = (slot - 1) >> 1
        keys[slot], items[slot] = keys[above], items[above]
        slot = above
    keys[slot], items[slot] = key, item
    return size + 1


@inner_kernel
def pop(keys: np.ndarray, items: np.ndarray, size: int) -> int:
    """Drop entry 0, the least, from a binary min-heap. Returns the new size."""
    size -= 1
    slot, below = 0, 1
    while below < size:
        below += below + 1 < size and keys[below + 1] < keys[below]
        if keys[below] >= keys[size]:
            break
        keys[slot], items[slot] = keys[below], items[below]
        slot, below = below, 2 * below + 1
    keys[slot], items[slot] = keys[size], items[size]
    return size


@kernel
def _dijkstra(
    links: Adjacency,
    root: int,
    distances: np.ndarray,
    parents: np.ndarray,
    keys: np.ndarray,
    items: np.ndarray,
) -> None:
    distances[root] = 0.0
    size = push(keys, items, 0, 0.0, root)
    while size > 0:
        distance, node = keys[0], items[0]
        size = pop(keys, items, size)
        if distance > distances[node]:
            continue
        for slot in range(links.offsets[node], links.offsets[node + 1]):
            other, further = links.neighbours[slot], distance + links.lengths[slot]
            if further < distances[other]:
                distances[other], parents[other] = further, node
                size = push(keys, items, size, further, other)
