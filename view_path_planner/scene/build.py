"""From the map, the past and a trip to the problem that the solver sees."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import cKDTree

from view_path_planner.config import Settings
from view_path_planner.information import Information, unpack
from view_path_planner.pose import Poses
from view_path_planner.problem import FREE, Problem
from view_path_planner.scene.accuracy import Accuracy
from view_path_planner.scene.aiming import Rig
from view_path_planner.scene.camera import Camera, camera_mount, mounted
from view_path_planner.scene.exposure import Probes
from view_path_planner.scene.free_space import FreeSpace
from view_path_planner.scene.frontier import guess_surface
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.landmarks import Samples
from view_path_planner.scene.past import Past, all_views
from view_path_planner.scene.scales import Scales
from view_path_planner.scene.surface import Surface
from view_path_planner.scene.view_graph import ViewGraph, build_view_graph, nodes_per_position
from view_path_planner.scene.viewpoints import Trip, find_viewpoints
from view_path_planner.scene.visibility import Optics
from view_path_planner.scene.voxels import hashed_priorities

_GUESS_WEIGHT = (0.4, 0.7), (4.0, 0.01)
"""Against the surveyed share: the edges of a surveyed cloud are likely to be real ends."""
_DOUBTFUL_EXPOSURE = 0.05
_SAME_VIEW_COSINE = math.cos(math.radians(25))


@dataclass(frozen=True, eq=False)
class Scene:
    """Everything that one plan is made from."""

    trip: Trip
    free: FreeSpace
    surface: Surface
    scales: Scales
    rig: Rig
    accuracy: Accuracy
    known: np.ndarray
    """The packed information about each patch of the surface from the pictures so far."""
    samples: Samples
    """The patches in sight of the trip, and the guesses beyond the edge of the known."""
    need: np.ndarray
    """How densely to draw from the samples: more where they weigh much and are poorly known."""
    graph: ViewGraph
    landmarks: Samples
    problem: Problem | None
    """None if the trip can measure nothing."""
    set_aside: int
    travelled: float
    surveyed: float
    """See `Past.surveyed`."""
    _costs: dict[Poses | None, float] = field(default_factory=dict)

    def cost(self, path: Poses | None) -> float:
        """`Accuracy.cost` over all samples, worked out once for each path."""
        if path not in self._costs:
            self._costs[path] = self.accuracy.cost(self.samples, path)
        return self._costs[path]


def build_scene(
    surface: Surface, free: FreeSpace, trip: Trip, past: Past, lens: Intrinsics, settings: Settings
) -> Scene:
    free = free.allowing_for_gaps(min(1.5 * surface.point_spacing, surface.size / 50))
    scales = Scales(surface, settings, lens, trip.start[2])
    optics = Optics(Camera.of(settings, lens, scales.max_range), surface.occluders)
    rig, mount = Rig.of(settings, scales.look_at), camera_mount(settings)
    most_positions = settings.max_views // nodes_per_position(settings)
    roadmap = find_viewpoints(surface, free, trip, scales, settings, most_positions)

    pictures = past.pictures(scales.picture_spacing, mount)
    visited = all_views(pictures)
    eyes = roadmap.positions + np.array([0, 0, rig.offset[2]])
    probes = Probes(optics, eyes, visited.positions, rig.elevations(optics.camera))
    patches, exposure = probes.orient(surface)
    accuracy = Accuracy(
        optics,
        mount,
        patches,
        pictures,
        scales.picture_spacing,
        scales.unmeasured_error,
        settings.criterion == "max_eigenvalue",
    )
    known = accuracy.information(patches, *pictures)
    samples = Samples(patches, surface.areas, known, surface.priorities)
    surveyed = max(past.surveyed, float(np.average(~known.any(axis=1), weights=surface.areas)))
    if settings.exploration > 0:
        weight = settings.exploration * float(np.interp(surveyed, *_GUESS_WEIGHT))
        guesses = _guesses(surface, accuracy, known, weight)
        samples = samples.join(guesses)
        exposure = np.append(exposure, probes.exposure(guesses.targets)[:, 0])
    # What hardly any place can see is likely an artefact of the cloud's gaps and noise.
    trust = exposure**2 / (exposure**2 + _DOUBTFUL_EXPOSURE**2)
    weights = samples.weights * trust
    samples = replace(samples, weights=weights).select(weights > 1e-6 * weights.max())

    need = np.sqrt(samples.weights * (accuracy.losses(samples.known) + 0.01))
    drawn = samples.spread(settings.landmarks, need)
    worth = drawn.weights * accuracy.losses(drawn.known)
    graph = build_view_graph(roadmap, len(trip.ends), optics, rig, drawn.targets, worth, settings)
    information = _information(graph, accuracy, drawn, visited)
    kept = np.isfinite(accuracy.errors(drawn.known + information.total(len(drawn))))
    landmarks = drawn.select(kept)
    problem = None
    if kept.any():
        problem = _problem(graph, trip, landmarks, information.about(kept), accuracy, settings)
    return Scene(
        trip=trip,
        free=free,
        surface=surface,
        scales=scales,
        rig=rig,
        accuracy=accuracy,
        known=known,
        samples=samples,
        need=need,
        graph=graph,
        landmarks=landmarks,
        problem=problem,
        set_aside=int(np.count_nonzero(~kept)),
        travelled=past.length,
        surveyed=surveyed,
    )


def _guesses(surface: Surface, accuracy: Accuracy, known: np.ndarray, weight: float) -> Samples:
    targets, area = guess_surface(surface, accuracy.patches, np.asarray(known.any(axis=1)))
    return Samples(
        targets,
        np.full(len(targets.points), weight * area),
        accuracy.information(targets, *accuracy.past),
        hashed_priorities(targets.points, surface.occluders.cell),
    )


def _information(
    graph: ViewGraph, accuracy: Accuracy, landmarks: Samples, visited: Poses
) -> Information:
    """A node stands for the pictures of one step. A view that was taken before stands for none."""
    cameras, spacing = mounted(graph.poses, accuracy.mount), graph.roadmap.spacing
    fresh = ~graph.blind
    near = cKDTree(cameras.positions).sparse_distance_matrix(
        cKDTree(visited.positions), spacing / 2, output_type="ndarray"
    )
    alike = (cameras.rotations[near["i"], :, 0] * visited.rotations[near["j"], :, 0]).sum(axis=1)
    fresh[near["i"][(alike > _SAME_VIEW_COSINE) | accuracy.optics.camera.omnidirectional]] = False
    seen = accuracy.optics.information(landmarks.targets, cameras.select(fresh))
    offsets = seen.offsets[np.concatenate([[0], np.cumsum(fresh)])]
    return Information(offsets, seen.landmarks, seen.blocks * (spacing / accuracy.picture_spacing))


def _problem(
    graph: ViewGraph,
    trip: Trip,
    landmarks: Samples,
    information: Information,
    accuracy: Accuracy,
    settings: Settings,
) -> Problem:
    """Dividing a landmark's information by its weight multiplies its variance by that weight."""
    weights = landmarks.weights / landmarks.weights.sum()
    if accuracy.worst_case:
        weights = np.ones(len(landmarks))
    prior = unpack(landmarks.known) + accuracy.prior
    return Problem(
        graph.edges,
        graph.lengths,
        information._replace(blocks=information.blocks / weights[information.landmarks, None]),
        prior / weights[:, None, None],
        source=0,
        target=FREE if trip.goal is None else 1,
        criterion=settings.criterion,
        budget=trip.budget,
        positions=graph.poses.positions,
        points=landmarks.targets.points,
    )
