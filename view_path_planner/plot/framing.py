"""What of a cloud to show, and from where, so that the structure and the path fill the picture."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from view_path_planner.pose import rotations_from_angles

_MOST_POINTS = 120_000
_LOOKING_DOWN = np.radians(-32)
_DEPTH_CELLS = 90


def points_to_show(points: np.ndarray, route: np.ndarray) -> np.ndarray:
    """Rows of `points`: not too many, no far outliers, and no ceiling over the `route`, (m, 3)."""
    rows = np.random.default_rng(0).choice(len(points), min(len(points), _MOST_POINTS), False)
    if len(rows) == 0:
        return rows
    bulk = np.percentile(points[rows], [2, 98], axis=0)
    low, high = (extreme(np.concatenate([bulk, route]), axis=0) for extreme in (np.min, np.max))
    margin = 0.2 * (high - low).max()
    rows = rows[((points[rows] >= low - margin) & (points[rows] <= high + margin)).all(axis=1)]
    return rows[points[rows, 2] < _below_ceiling(points[rows], route, 0.1 * margin)]


def oblique_rotation(points: np.ndarray, route: np.ndarray) -> np.ndarray:
    """A distant camera that looks down on the structure from the side where the route runs."""
    yaw = np.pi / 2
    if len(points) and len(route):
        ahead = (np.median(points, axis=0) - route.mean(axis=0))[:2]
        if np.linalg.norm(ahead) > 0.5 * np.linalg.norm(route[:, :2].std(axis=0)):
            yaw = np.arctan2(ahead[1], ahead[0])
    return rotations_from_angles(yaw + np.radians(28), _LOOKING_DOWN)


def hidden(places: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Which `places` are well behind the cloud. Both are (n, 3): right, up and depth."""
    if len(points) == 0 or (size := np.ptp(points, axis=0).max()) == 0:
        return np.zeros(len(places), bool)
    reach = size * max(1 / _DEPTH_CELLS, 1.5 / np.sqrt(len(points)))
    _, nearby = KDTree(points[:, :2]).query(places[:, :2], 8, distance_upper_bound=reach)
    depths = np.append(points[:, 2], np.inf)[nearby]
    return (depths < places[:, 2:] - 0.02 * size).sum(axis=1) >= 3


def _below_ceiling(points: np.ndarray, route: np.ndarray, reach: float) -> float:
    """A height that cuts away what covers much of the route; infinite under the open sky."""
    if len(route) == 0:
        return np.inf
    top = route[:, 2].max()
    above = points[points[:, 2] > top]
    if len(above) == 0:
        return np.inf
    distances, nearest = KDTree(above[:, :2]).query(route[:, :2])
    covered = distances < reach
    if covered.mean() < 0.25:
        return np.inf
    return float(top + 0.75 * (np.median(above[nearest[covered], 2]) - top))
