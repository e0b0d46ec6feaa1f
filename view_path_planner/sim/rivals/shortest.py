"""The shortest way to the goal, with the camera aimed as well as it can be on the way."""

from __future__ import annotations

import numpy as np

from view_path_planner.mission.strategy import Proposal, Request
from view_path_planner.pose import Poses
from view_path_planner.scene.build import Scene
from view_path_planner.sim.rivals.paths import Router, aimed, aims_of


class Shortest:
    """Without a goal, it goes to the place opposite its start, beyond the structure."""

    def __init__(self) -> None:
        self._opposite: np.ndarray | None = None

    def __call__(self, scene: Scene, request: Request) -> Proposal:
        if request.current is not None or scene.problem is None:
            return Proposal(request.current)
        trip, start = scene.trip, request.start
        goal = self._far_side(scene) if trip.goal is None else trip.goal
        router = Router(scene)
        if trip.goal is not None and router.distances_to_goal(trip.start[None])[0] > trip.budget:
            return Proposal(None)
        ends = Poses(np.array([trip.start, goal]), np.array([start.rotation] * 2))
        route = router.through(ends).subdivided(scene.graph.roadmap.spacing).positions
        paths = []
        for aim in aims_of(scene):
            rotations = aimed(scene, route, aim)
            rotations[0] = start.rotation
            paths.append(scene.rig.aim(Poses(route, rotations)))
        return Proposal(min(paths, key=lambda path: scene.accuracy.cost(scene.samples, path)))

    def _far_side(self, scene: Scene) -> np.ndarray:
        if self._opposite is None:
            start, surface = scene.trip.start, scene.surface
            self._opposite = np.append((surface.low + surface.high - start)[:2], start[2])
        positions = scene.graph.roadmap.positions
        return positions[np.linalg.norm(positions - self._opposite, axis=1).argmin()]
