"""Generated problems of several shapes, so that no method is tuned to the shared files."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.information import Information, pack
from view_path_planner.problem import Problem


def site(
    seed: int,
    *,
    size: tuple[int, int, int] = (22, 22, 1),
    headings: int = 5,
    landmarks: int = 200,
    reach: float = 11.0,
    ends: str = "free_target",
    **objective: object,
) -> Problem:
    """The online planner's shape: a lattice among buildings, with several headings per place.

    The camera is monocular and turns by at most one heading per step. Some walls have been seen
    before, so priors differ by orders of magnitude; a missed landmark dominates the cost.
    """
    random = np.random.default_rng(seed)
    centres = random.uniform(0.2, 0.8, (4, 2)) * size[:2]
    halves = random.uniform(0.05, 0.13, (4, 2)) * size[:2]
    boxes = np.stack([centres - halves, centres + halves], axis=1)
    points, normals = _wall_points(random, boxes, landmarks, height=size[2] + 2.0)
    places = np.argwhere(np.ones(size)).astype(float)
    places = places[~_inside(places, boxes, 0.6)]
    steps = _neighbours(places, 1.5)

    turns = np.unique(np.array([-1, 0, 1]) % headings)
    now, turn = (grid.ravel() for grid in np.meshgrid(np.arange(headings), turns))
    edges = steps[:, None] * headings + np.stack([now, (now + turn) % headings], axis=1)
    edges = edges.reshape(-1, 2)
    positions = np.repeat(places, headings, axis=0)

    rays = points - places[:, None]
    distances = np.linalg.norm(rays, axis=2)
    clear = (distances < reach) & (np.einsum("npk,pk->np", rays, normals) < -0.2 * distances)
    for share in np.linspace(0.05, 0.95, 12):
        clear &= ~_inside(places[:, None] + share * rays, boxes, -0.01)
    bearings = np.arctan2(rays[..., 1], rays[..., 0])[:, None]
    angles = np.arange(headings)[:, None] * 2 * np.pi / headings
    in_view = np.cos(bearings - angles) >= (np.cos(0.9) if headings > 1 else -1)
    seen = (clear[:, None] & in_view).reshape(len(positions), landmarks)

    known = points[:, 0] < np.quantile(points[:, 0], 0.25)
    weights = np.where(known, 10 ** random.uniform(0, 3, landmarks), 1.0)
    source = int(np.argmin(np.linalg.norm(positions - (0, size[1] / 2, 0), axis=1)))
    target = {"free_target": -1, "closed": source, "fixed": len(positions) - 1}[ends]
    return Problem(
        edges,
        np.linalg.norm(positions[edges[:, 0]] - positions[edges[:, 1]], axis=1),
        _bearings(positions, points, seen, noise=0.01),
        10 * weights[:, None, None] * np.eye(3),
        source=source,
        target=target,
        positions=positions,
        points=points,
        **objective,
    )


def roadmap(
    seed: int,
    *,
    views: int = 400,
    landmarks: int = 80,
    share: float = 0.1,
    source: int = 0,
    target: int = -1,
    **objective: object,
) -> Problem:
    """Scattered views, one per unit of area, each seeing the nearest `share` of the landmarks.

    A tenth of the edges are one-way, and lengths are up to half as long again as the distance.
    """
    random = np.random.default_rng(seed)
    side = np.sqrt(views)
    positions = random.uniform(0, (side, side, 0), (views, 3))
    positions[0] = side / 2, side / 2, 0
    points = random.uniform((0, 0, 1), (side, side, 3), (landmarks, 3))
    edges = _neighbours(positions, 1.8)
    edges = edges[random.random(len(edges)) > 0.05]
    lengths = np.linalg.norm(positions[edges[:, 0]] - positions[edges[:, 1]], axis=1)
    seen = np.zeros((views, landmarks), dtype=bool)
    nearest = cKDTree(points).query(positions, max(2, round(share * landmarks)))[1]
    np.put_along_axis(seen, nearest, True, axis=1)
    return Problem(
        edges,
        lengths * random.uniform(1, 1.5, len(edges)),
        _bearings(positions, points, seen, noise=0.1),
        np.tile(np.eye(3), (landmarks, 1, 1)),
        source=source,
        target=target,
        positions=positions,
        points=points,
        **objective,
    )


GENERATED: dict[str, Callable[[], Problem]] = {
    "site": lambda: site(1, budget=45),
    "site_tour": lambda: site(2, budget=90, ends="closed"),
    "site_3d": lambda: site(
        3, size=(18, 18, 4), headings=2, landmarks=300, budget=60, ends="fixed"
    ),
    "site_worst_point": lambda: site(5, headings=1, budget=70, criterion="max_eigenvalue"),
    "roadmap_free": lambda: roadmap(5, source=-1, budget=50),
    "roadmap_tradeoff": lambda: roadmap(6, target=0, tradeoff=0.5),
}


def changed(problem: Problem, path: list[int], seed: int) -> Problem:
    """The problem a moment later on `path`: two steps on, with new landmarks and an obstacle."""
    random = np.random.default_rng(seed)
    fresh = random.random(problem.landmark_count) < 0.05
    prior = problem.prior * random.uniform(0.8, 1.25, (problem.landmark_count, 1, 1))
    prior[fresh] /= 3
    passable = (problem.edges != path[len(path) // 2]).all(axis=1)
    return problem.replace(
        edges=problem.edges[passable],
        lengths=problem.lengths[passable],
        prior=prior,
        source=path[2],
        budget=problem.budget - problem.length(path[:3]),
    )


def _wall_points(
    random: np.random.Generator, boxes: np.ndarray, count: int, height: float
) -> tuple[np.ndarray, np.ndarray]:
    """Points on the outer walls, and their normals."""
    rows = np.arange(4 * count)
    box, side, axis = (random.integers(0, high, len(rows)) for high in (len(boxes), 2, 2))
    points, normals = np.zeros((2, len(rows), 3))
    points[:, :2] = random.uniform(boxes[box, 0], boxes[box, 1])
    points[:, 2] = random.uniform(-0.5, height, len(rows))
    points[rows, axis], normals[rows, axis] = boxes[box, side, axis], 2 * side - 1
    outer = np.flatnonzero(
        ~_inside(points + 2 * normals, boxes, 0) & ~_inside(points, boxes, -0.01)
    )
    return points[outer[:count]], normals[outer[:count]]


def _inside(points: np.ndarray, boxes: np.ndarray, margin: float) -> np.ndarray:
    flat = points[..., None, :2]
    return ((flat > boxes[:, 0] - margin) & (flat < boxes[:, 1] + margin)).all(axis=-1).any(axis=-1)


def _neighbours(positions: np.ndarray, radius: float) -> np.ndarray:
    pairs = cKDTree(positions).query_pairs(radius, output_type="ndarray")
    return np.unique(np.concatenate([pairs, pairs[:, ::-1]]), axis=0)


def _bearings(
    positions: np.ndarray, points: np.ndarray, seen: np.ndarray, noise: float
) -> Information:
    """The information of measuring directions, each to `noise` radians."""
    views, landmarks = np.nonzero(seen)
    rays = points[landmarks] - positions[views]
    squares = (rays**2).sum(axis=1)[:, None, None]
    blocks = (np.eye(3) - rays[:, :, None] * rays[:, None] / squares) / (squares * noise**2)
    offsets = np.concatenate([[0], np.cumsum(seen.sum(axis=1))])
    return Information(offsets, landmarks.astype(np.int32), pack(blocks))
