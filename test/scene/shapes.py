"""Small clouds whose geometry is known exactly."""

import numpy as np


def sheet(corner, along, across, step=0.1):
    """A rectangle from `corner`, spanned by two vectors."""
    u, v = (np.linspace(0, 1, int(np.linalg.norm(side) / step) + 1) for side in (along, across))
    return (corner + u[:, None, None] * along + v[None, :, None] * across).reshape(-1, 3)


def wall(start, end, height=2.0, step=0.1):
    along = np.array([end[0] - start[0], end[1] - start[1], 0.0])
    return sheet(np.array([*start, 0.001]), along, np.array([0, 0, height]), step)


def box(x0, y0, x1, y1, height=2.0, step=0.1):
    """Four walls."""
    corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    return np.concatenate([wall(corners[i - 1], corners[i], height, step) for i in range(4)])


def ground(half_width, z=0.0, step=0.1):
    side = 2 * half_width * np.eye(3)
    return sheet(np.array([-half_width, -half_width, z]), side[0], side[1], step)


def clearance(poses, points):
    """The least distance from a path to the points, by dense sampling."""
    from scipy.spatial import cKDTree

    samples = poses.at(np.linspace(0, poses.length, int(poses.length / 0.01) + 2))
    return cKDTree(points).query(samples.positions)[0].min()
