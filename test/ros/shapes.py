"""Clouds for the scenarios, and measures of a path that share no code with the planner."""

import itertools

import numpy as np
from scipy.spatial import cKDTree

START = (0.0, -6.0, 1.0)


def tower(centre=(0, 0), width=3.0, height=3.0, step=0.08):
    """The four walls of a square tower that stands on z = 0."""
    along, up = np.meshgrid(np.arange(-width / 2, width / 2, step), np.arange(0.02, height, step))
    x, y, z = along.ravel(), np.full(along.size, width / 2), up.ravel()
    walls = [(x, -y, z), (y, x, z), (-x, y, z), (-y, -x, z)]
    return np.vstack([np.column_stack(wall) for wall in walls]) + np.array([*centre, 0])


def densely(path, step=0.02):
    pieces = [
        np.linspace(a, b, int(np.linalg.norm(b - a) / step) + 2)
        for a, b in itertools.pairwise(path)
    ]
    return np.vstack(pieces) if pieces else path


def length(path):
    return float(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())


def clearance(path, points):
    """In the plane, if the points have two columns."""
    return float(cKDTree(points).query(densely(path)[:, : points.shape[1]])[0].min())


def swept_degrees(path, centre=(0, 0)):
    """How far round the centre the path goes."""
    x, y = (densely(path)[:, :2] - centre).T
    return float(np.degrees(np.ptp(np.unwrap(np.arctan2(y, x)))))


def post_on(path, cloud):
    """A post that stands on the path, as far from the robot and from the cloud as may be."""
    places = densely(path, 0.1)
    room = np.minimum(cKDTree(cloud).query(places)[0], np.linalg.norm(places - path[0], axis=1))
    return tower(places[room.argmax(), :2], width=0.3, height=2.0, step=0.05)
