"""The plan and the zones as RViz markers."""

from __future__ import annotations

import itertools
import math

import numpy as np
from geometry_msgs.msg import Vector3
from std_msgs.msg import ColorRGBA, Header
from visualization_msgs.msg import Marker

from view_path_planner.config import Settings
from view_path_planner.mission import Plan
from view_path_planner.pose import Poses
from view_path_planner.ros.messages import point_messages, pose_messages

MAGNIFICATION = 20
"""Errors of millimetres would not show beside a building."""
_MOST_ELLIPSOIDS = 300
_MOST_LINES = 1000

_Colour = tuple[float, float, float]
_BLUE, _GREEN, _RED = (0.2, 0.6, 1.0), (0.2, 0.8, 0.3), (1.0, 0.2, 0.2)
_VIOLET, _WHITE, _YELLOW = (0.7, 0.4, 1.0), (1.0, 1.0, 1.0), (1.0, 0.8, 0.1)


def plan_markers(plan: Plan, header: Header) -> list[Marker]:
    """Landmarks with their covariances, view directions and the relaxation's flow."""
    size = float(np.linalg.norm(np.ptp(np.vstack([plan.landmarks, plan.poses.positions]), axis=0)))
    unit = max(size, 0.1) / 400
    views = plan.poses.at(np.linspace(0, plan.length, 60))
    tips = views.positions + 16 * unit * views.rotations[:, :, 0]
    directions = np.stack([views.positions, tips], axis=1)
    strongest = np.argsort(-plan.flows)[:_MOST_LINES]
    flow = _lines("flow", plan.flow_edges[strongest], _VIOLET, unit / 2, header)
    shares = np.repeat(np.clip(plan.flows[strongest], 0.05, 1), 2).tolist()
    flow.colors = [_rgba(_VIOLET, share) for share in shares]
    lines = [_lines("view_directions", directions, _BLUE, unit, header), flow]
    return _ellipsoids(plan, unit, header) + [marker for marker in lines if marker.points]


def mission_markers(settings: Settings, driven: Poses, header: Header) -> list[Marker]:
    """The path driven so far, and the zones, drawn at the robot's height."""
    width = settings.robot_radius / 6
    height = float(driven.positions[-1, 2]) if len(driven) else 0.0
    track = driven.positions[::-1][_thinned(len(driven), _MOST_LINES)]
    fence = np.reshape(settings.geofence or (), (-1, 2))
    fence = np.column_stack([fence, np.full(len(fence), height)])
    region = np.reshape(settings.region_of_interest or (), (-1, 2, 3))
    barred = np.insert(np.reshape(settings.keep_out or (), (-1, 2, 2)), 2, height, axis=2)
    drawn = {
        "driven": (np.stack([track[:-1], track[1:]], axis=1), _WHITE),
        "geofence": (np.stack([fence, np.roll(fence, -1, axis=0)], axis=1), _YELLOW),
        "region_of_interest": (_box_edges(region), _GREEN),
        "keep_out": (_box_edges(barred + np.array([[0, 0, -0.5], [0, 0, 0.5]])), _RED),
    }
    return [
        _lines(name, ends, colour, width, header)
        for name, (ends, colour) in drawn.items()
        if len(ends)
    ]


def _ellipsoids(plan: Plan, unit: float, header: Header) -> list[Marker]:
    """Green where the error is a third of the expected RMS, and red at three times it."""
    rows = np.flatnonzero(np.isfinite(plan.covariances).all(axis=(1, 2)))
    rows = rows[_thinned(len(rows), _MOST_ELLIPSOIDS)]
    variances, axes = np.linalg.eigh(plan.covariances[rows])
    axes[:, :, 0] *= np.linalg.det(axes)[:, None]
    sigmas = np.sqrt(np.maximum(variances, 1e-30))
    diameters = np.clip(2 * MAGNIFICATION * sigmas, unit / 2, 12 * unit)
    with np.errstate(divide="ignore"):
        ratios = np.linalg.norm(sigmas, axis=1) / plan.expected_rms_m
        badness = np.clip(np.nan_to_num(0.5 + np.log(ratios) / math.log(9), nan=1.0), 0, 1)
    markers: list[Marker] = []
    poses = pose_messages(Poses(plan.landmarks[rows], axes))
    for pose, (x, y, z), bad in zip(poses, diameters.tolist(), badness.tolist(), strict=True):
        marker = Marker(header=header, ns="landmarks", id=len(markers), type=Marker.SPHERE)
        marker.pose, marker.scale = pose, Vector3(x=x, y=y, z=z)
        marker.color = _rgba((min(1.0, 2 * bad), min(1.0, 2 - 2 * bad), 0.1), 0.8)
        markers.append(marker)
    return markers


def _lines(name: str, ends: np.ndarray, colour: _Colour, width: float, header: Header) -> Marker:
    """From both ends of each line, (n, 2, 3)."""
    marker = Marker(header=header, ns=name, type=Marker.LINE_LIST, color=_rgba(colour))
    marker.scale, marker.points = Vector3(x=width), point_messages(ends)
    return marker


def _box_edges(boxes: np.ndarray) -> np.ndarray:
    """The twelve edges of each box (n, 2, 3), as (12 n, 2, 3)."""
    corners = list(itertools.product((0, 1), repeat=3))
    edges = [pair for pair in itertools.combinations(corners, 2) if math.dist(*pair) == 1]
    return boxes[:, np.array(edges), np.arange(3)].reshape(-1, 2, 3)


def _thinned(count: int, most: int) -> np.ndarray:
    return np.arange(0, count, max(1, math.ceil(count / most)))


def _rgba(colour: _Colour, alpha: float = 1.0) -> ColorRGBA:
    red, green, blue = colour
    return ColorRGBA(r=red, g=green, b=blue, a=alpha)
