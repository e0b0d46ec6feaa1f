"""Move a path off the lattice: smooth it, aim the camera, and spend the length that this frees."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from view_path_planner.pose import Poses, angles_of, rotations_from_angles
from view_path_planner.scene.aiming import ALONG_PATH
from view_path_planner.scene.build import Scene
from view_path_planner.scene.refine_moves import Rules, improve
from view_path_planner.scene.refine_views import Model, empty_views

_SAMPLES_PER_LANDMARK = 4
_MOST_SAMPLES = 4000
_MOST_SEGMENTS = 200
_MOVES_PER_SEGMENT = 8


def refine(scene: Scene, path: Poses, stages: Iterable[float], seed: int) -> Poses:
    """A path with the same start, and end if there is a goal, as safe and within the budget.

    There is one round of moves for each of `stages`, which say how much of the work is done.
    """
    accuracy, budget = scene.accuracy, scene.trip.budget
    count = min(_SAMPLES_PER_LANDMARK * (len(scene.landmarks) + scene.set_aside), _MOST_SAMPLES)
    samples = scene.samples.spread(count, scene.need)
    spacing = max(scene.graph.roadmap.spacing, path.length / _MOST_SEGMENTS)
    path = (path.corners() if scene.rig.mode == ALONG_PATH else path).subdivided(1.5 * spacing)
    yaws, pitches = angles_of(path.rotations[:, :, 0])
    waypoints = np.column_stack([path.positions, np.unwrap(yaws), pitches])
    model = Model(
        accuracy.optics,
        scene.rig,
        samples.targets,
        samples.weights / samples.weights.sum(),
        samples.known,
        accuracy.picture_spacing,
        accuracy.unmeasured_error**2,
        accuracy.worst_case,
    )
    free = scene.free
    rules = Rules(
        free.layers,
        free.safety_margin,
        (free.levels.lowest, free.levels.highest),
        budget * (1 - 1e-9),
        spacing,
        scene.trip.goal is not None,
        scene.scales.viewing_distance / 2,
        min(budget, 2 * path.length) + scene.travelled / 2,
    )
    views = empty_views(len(path) - 1, len(samples))
    random = np.random.default_rng(seed)
    for stage in stages:
        phases = random.random(len(path) - 1)
        dice = random.random((_MOVES_PER_SEGMENT * len(phases), 8))
        improve(model, rules, views, waypoints, phases, dice, stage)
    rotations = rotations_from_angles(waypoints[:, 3], waypoints[:, 4])
    return scene.rig.aim(Poses(waypoints[:, :3].copy(), rotations))
