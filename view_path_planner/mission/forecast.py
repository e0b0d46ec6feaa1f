"""What to expect of a path."""

from __future__ import annotations

import numpy as np

from view_path_planner.information import unpack
from view_path_planner.mission.plan import Plan
from view_path_planner.pose import Poses
from view_path_planner.scene.build import Scene
from view_path_planner.solve import Solution

_LEAST_FLOW = 0.02


def forecast(scene: Scene, poses: Poses, solution: Solution | None, seconds: float) -> Plan:
    accuracy, landmarks, areas = scene.accuracy, scene.landmarks, scene.surface.areas
    pictures = accuracy.ahead(poses)
    errors = accuracy.errors(scene.known + accuracy.information(accuracy.patches, pictures))
    measured = np.isfinite(errors)
    rms = accuracy.unmeasured_error
    if measured.any():
        rms = float(np.sqrt(np.average(errors[measured] ** 2, weights=areas[measured])))
    information = landmarks.known + accuracy.information(landmarks.targets, pictures)
    covariances = np.linalg.inv(unpack(information) + accuracy.prior)
    flow_edges, flows = _flow(scene, solution)
    return Plan(
        poses=poses,
        nodes=solution.nodes if solution else [],
        cost=solution.cost if solution else _cost(scene, covariances),
        lower_bound=solution.lower_bound if solution else None,
        gap=solution.gap if solution else None,
        optimal=solution.optimal if solution else False,
        seconds=seconds,
        expected_rms_m=rms,
        expected_coverage=float(np.average(measured, weights=areas)),
        landmarks=landmarks.targets.points,
        covariances=covariances,
        flow_edges=flow_edges,
        flows=flows,
        view_count=len(scene.graph),
        set_aside=scene.set_aside,
    )


def _cost(scene: Scene, covariances: np.ndarray) -> float:
    """The graph problem's criterion, for a path that is not on the graph."""
    if len(covariances) == 0:
        return scene.accuracy.unmeasured_error**2
    variances = np.linalg.eigvalsh(covariances)
    if scene.accuracy.worst_case:
        return float(variances.max())
    return float(np.average(variances.sum(axis=1), weights=scene.landmarks.weights))


def _flow(scene: Scene, solution: Solution | None) -> tuple[np.ndarray, np.ndarray]:
    if solution is None or solution.flow is None or scene.problem is None:
        return np.zeros((0, 2, 3)), np.zeros(0)
    used = solution.flow > _LEAST_FLOW
    return scene.graph.poses.positions[scene.problem.edges[used]], solution.flow[used]
