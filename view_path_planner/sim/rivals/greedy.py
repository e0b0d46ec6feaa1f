"""Next best view: again and again, go to the view that gains most per metre."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import depth_first_order, dijkstra

from view_path_planner.information import Information, pack
from view_path_planner.jit import kernel
from view_path_planner.mission.strategy import Proposal, Request, choose
from view_path_planner.problem import FREE, Problem
from view_path_planner.scene.build import Scene
from view_path_planner.scene.camera import block_at, total_variance
from view_path_planner.sim.rivals.paths import with_corners_cut

_LEAST_STEPS = 6
"""Nearer views count as this many steps away; chasing them makes the robot dither."""
_SCENIC_DISCOUNT = 0.3
"""The share by which a step to the best view counts shorter, so that routes look at things."""
_SAVED_BY_CUTTING = 0.15


def greedy(scene: Scene, request: Request) -> Proposal:
    """It looks across the whole graph, counts what it sees on the way, and may revisit views."""
    candidates = [] if request.current is None else [request.current]
    if scene.problem is not None:
        budget, free_end = scene.trip.budget, scene.trip.goal is None
        reach = budget * (1 + _SAVED_BY_CUTTING * free_end)
        nodes = list(_walk(scene.problem, reach, _LEAST_STEPS * scene.graph.roadmap.spacing))
        if nodes:
            path = with_corners_cut(scene.free, scene.graph.path(nodes, request.start.rotation))
            candidates.append(scene.rig.aim(path.between(0, budget) if free_end else path))
    return Proposal(choose(scene, request, candidates))


def _walk(problem: Problem, budget: float, least_length: float) -> Iterator[int]:
    """The nodes from the source on; none if the target is beyond the budget."""
    assert problem.positions is not None
    size, heads = problem.node_count, problem.edges[:, 1]
    graph = csr_matrix((problem.lengths, problem.edges.T), shape=(size, size))
    to_end, toward_end = np.zeros(size), np.full(size, -1)
    if problem.target != FREE:
        to_end, toward_end = dijkstra(graph.T, indices=problem.target, return_predecessors=True)
    here, known = problem.source, pack(problem.prior)
    if to_end[here] > budget:
        return
    yield here
    while True:
        alone = _gains_along_tree(problem.information, known, np.arange(size), np.full(size, -1))
        graph.data = problem.lengths * (1 - _SCENIC_DISCOUNT * alone[heads] / (alone.max() or 1))
        parents = dijkstra(graph, indices=here, return_predecessors=True)[1].astype(np.int64)
        order = _depth_first(parents, here)[1:]
        lengths = _lengths_along_tree(problem.positions, order, parents)
        gains = _gains_along_tree(problem.information, known, order, parents)
        rates = np.where(lengths + to_end <= budget, gains / np.maximum(lengths, least_length), 0)
        if rates.max() <= 0:
            break
        route = _to_root(parents, int(rates.argmax()))[-2::-1]
        yield from route
        known += problem.information.select(route).total(len(known))
        here, budget = route[-1], budget - lengths[route[-1]]
    yield from _to_root(toward_end, here)[1:]


def _to_root(parents: np.ndarray, node: int) -> list[int]:
    route = [node]
    while parents[route[-1]] >= 0:
        route.append(int(parents[route[-1]]))
    return route


def _depth_first(parents: np.ndarray, root: int) -> np.ndarray:
    children = np.flatnonzero(parents >= 0)
    tree = csr_matrix((np.ones(len(children)), (parents[children], children)), (len(parents),) * 2)
    return depth_first_order(tree, root, return_predecessors=False).astype(np.int64)


@kernel
def _lengths_along_tree(
    positions: np.ndarray, order: np.ndarray, parents: np.ndarray
) -> np.ndarray:
    lengths = np.zeros(len(parents))
    for node in order:
        squared = 0.0
        for axis in range(3):
            squared += (positions[node, axis] - positions[parents[node], axis]) ** 2
        lengths[node] = lengths[parents[node]] + np.sqrt(squared)
    return lengths


@kernel
def _gains_along_tree(
    information: Information, known: np.ndarray, order: np.ndarray, parents: np.ndarray
) -> np.ndarray:
    """How much all the views from the root to each node lower the sum of variances.

    `order` is depth first, so the views on the way to one node are kept on a stack.
    """
    offsets, landmarks, blocks = information
    known, gains = known.copy(), np.zeros(len(parents))
    variances, earlier = np.empty(len(known)), np.empty(len(landmarks))
    for landmark in range(len(known)):
        variances[landmark] = total_variance(block_at(known, landmark), 0.0)
    stack, depth = np.empty(len(order), np.int64), 0
    for node in order:
        while depth > 0 and stack[depth - 1] != parents[node]:
            depth -= 1
            for row in range(offsets[stack[depth]], offsets[stack[depth] + 1]):
                variances[landmarks[row]] = earlier[row]
                for entry in range(6):
                    known[landmarks[row], entry] -= blocks[row, entry]
        gain = gains[parents[node]] if depth > 0 else 0.0
        for row in range(offsets[node], offsets[node + 1]):
            landmark = landmarks[row]
            for entry in range(6):
                known[landmark, entry] += blocks[row, entry]
            earlier[row] = variances[landmark]
            variances[landmark] = total_variance(block_at(known, landmark), 0.0)
            gain += earlier[row] - variances[landmark]
        gains[node], stack[depth] = gain, node
        depth += 1
    return gains
