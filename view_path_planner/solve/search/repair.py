"""Make a feasible path out of a list of nodes that may be broken in any way."""

from __future__ import annotations

import numpy as np

from view_path_planner.jit import kernel
from view_path_planner.solve.search.literals import boolean, integer
from view_path_planner.solve.search.network import Network, path_length, step_length
from view_path_planner.solve.search.ways import (
    Scratch,
    block_only,
    follow_shortest,
    measure_to_goal,
)


@kernel
def repair(network: Network, scratch: Scratch, hints: np.ndarray, path: np.ndarray) -> int:
    """Write a path within the budget that visits `hints` in their order, as far as it can."""
    end, size, left = len(path) - 1, integer(1), network.budget
    block_only(scratch, path[:1], path[:1])
    for hint in hints:
        tip, allowance = path[size - 1], left - network.to_end[hint]
        if scratch.blocked[hint] or hint == end:
            continue
        step = step_length(network.outgoing, tip, hint)
        if step <= allowance and step < np.inf:
            path[size], scratch.blocked[hint] = hint, True
            size, left = size + 1, left - step
        elif measure_to_goal(network, scratch, tip, hint, allowance, boolean(True)):
            size, left = follow_shortest(scratch, path, size, hint), left - scratch.to_goal[tip]
            block_only(scratch, path[:size], path[:1])
    # The path may have cut off its own way to the end. From the start there always is one.
    retreat = 1
    while not measure_to_goal(network, scratch, path[size - 1], end, left, boolean(True)):
        size, retreat = max(1, size - retreat), 2 * retreat
        left = network.budget - path_length(network.outgoing, path[:size]) if size > 1 else np.inf
        block_only(scratch, path[:size], path[:1])
    return follow_shortest(scratch, path, size, end)
