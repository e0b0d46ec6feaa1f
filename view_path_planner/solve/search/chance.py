"""Random numbers for kernels (SplitMix64). Each thread has its own stream, set by a seed alone."""

from __future__ import annotations

import numpy as np

from view_path_planner.jit import inner_kernel


def new_stream(random: np.random.Generator) -> np.ndarray:
    return random.integers(0, 2**63, 1, dtype=np.uint64)


@inner_kernel
def uniform(stream: np.ndarray) -> float:
    """In [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inner_kernel
def between(stream: np.ndarray, low: int, high: int) -> int:
    """From `low` to `high` − 1."""
    return low + int(uniform(stream) * (high - low))
