"""What a pilot would fly: circles round the structure, each at its best radius, height and aim."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from view_path_planner.mission.strategy import Proposal, Request, choose
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.build import Scene
from view_path_planner.sim.rivals.paths import Router, aimed, aims_of

_RADII = (0.35, 0.55, 0.75, 0.9, 1.05, 1.2, 1.35, 1.5, 1.7, 2.0)
"""As shares of the structure's own radius."""
_HEIGHTS = 6
_STOPS = 48
_JOINING_STOPS = 3
"""A ring is joined at a slant, this many stops on."""
_MOST_RINGS = 6
_RESIZED = 0.15


class Ring(NamedTuple):
    radius: float
    height: float
    aim: str


class Orbit:
    """Keeps to its circles until they are blocked, or the structure's size turns out otherwise."""

    def __init__(self) -> None:
        self._size = math.inf

    def __call__(self, scene: Scene, request: Request) -> Proposal:
        current, size = request.current, scene.surface.size
        candidates = [] if current is None else [current]
        settled = current is not None and abs(self._size / size - 1) < _RESIZED
        if not settled and scene.problem is not None:
            self._size = size
            flights = (_Flights(scene, request.start, turn).best() for turn in (1, -1))
            candidates += [path for path in flights if path is not None]
        return Proposal(choose(scene, request, candidates))


class _Flights:
    """The orbits that go one way round: anticlockwise if `turn` is 1, clockwise if it is -1."""

    def __init__(self, scene: Scene, start: Pose, turn: int) -> None:
        self._scene, self._start, self._router = scene, start, Router(scene)
        surface, levels = scene.surface, scene.free.levels
        self._centre = (surface.low + surface.high)[:2] / 2
        x, y = start.position[:2] - self._centre
        angles = math.atan2(y, x) + turn * np.arange(_JOINING_STOPS, _STOPS + 1) * math.tau / _STOPS
        self._circle = np.column_stack([np.cos(angles), np.sin(angles)])
        own_radius = np.linalg.norm(surface.patches.points[:, :2] - self._centre, axis=1)
        self._radii = np.multiply(_RADII, np.percentile(own_radius, 99)).tolist()
        top = min(levels.highest, surface.high[2] + scene.scales.viewing_distance / 2)
        heights = np.linspace(levels.lowest, max(top, levels.lowest), _HEIGHTS)
        self._heights = np.unique(heights).tolist()
        self._laps: dict[Ring, Poses] = {}
        self._costs: dict[tuple[Ring, ...], float] = {}

    def best(self) -> Poses | None:
        """The best single ring; then each lap in turn changes its radius, height or aim."""
        plain = itertools.product(self._radii, self._heights, aims_of(self._scene)[:1])
        rings = min(((Ring(*ring),) * _MOST_RINGS for ring in plain), key=self._cost)
        for lap in [*range(self._laps_flown(rings))] * 2:
            for field in Ring._fields:
                rings = min((rings, *self._variants(rings, lap, field)), key=self._cost)
        return self._flight(rings)

    def _variants(
        self, rings: tuple[Ring, ...], lap: int, field: str
    ) -> Iterator[tuple[Ring, ...]]:
        options = {"radius": self._radii, "height": self._heights, "aim": aims_of(self._scene)}
        for value in options[field]:
            yield (*rings[:lap], rings[lap]._replace(**{field: value}), *rings[lap + 1 :])

    def _laps_flown(self, rings: tuple[Ring, ...]) -> int:
        before = np.cumsum([0, *(self._lap(ring).length for ring in rings[:-1])])
        return int(np.count_nonzero(before < self._scene.trip.budget))

    def _cost(self, rings: tuple[Ring, ...]) -> float:
        if rings not in self._costs:
            path, scene = self._flight(rings), self._scene
            self._costs[rings] = scene.accuracy.cost(scene.landmarks, path) if path else math.inf
        return self._costs[rings]

    def _lap(self, ring: Ring) -> Poses:
        """The stops of the ring that are free and can be reached."""
        if ring not in self._laps:
            free = self._scene.free
            flat = self._centre + ring.radius * self._circle
            stops = np.column_stack([flat, np.full(len(flat), ring.height)])
            stops = stops[free.margins_at(stops, free.safety_margin) >= free.safety_margin]
            stops = stops[self._router.entries(stops) >= 0]
            self._laps[ring] = Poses(stops, aimed(self._scene, stops, ring.aim))
        return self._laps[ring]

    def _flight(self, rings: tuple[Ring, ...]) -> Poses | None:
        """As much of the rings as the budget allows, and then to the goal if there is one."""
        trip, router = self._scene.trip, self._router
        laps = map(self._lap, rings[: self._laps_flown(rings)])
        path = router.through(sum(laps, Poses.of([self._start])))
        if trip.goal is None:
            path = path.between(0, trip.budget)
        else:
            in_reach = path.distances + router.distances_to_goal(path.positions) <= trip.budget
            if not in_reach.any():
                return None
            path = path.select(slice(np.flatnonzero(in_reach)[-1] + 1))
            path = router.through(path + Poses(trip.goal[None], path.rotations[-1:]))
        return self._scene.rig.aim(path) if path.length > 0 else None
