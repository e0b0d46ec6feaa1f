"""Every setting, declared once with its default, unit, range and meaning."""
# ruff: noqa: RUF009

from __future__ import annotations

import dataclasses
import difflib
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from view_path_planner.config_rules import (
    AUTO,
    NONE,
    Choice,
    Flag,
    Number,
    Numbers,
    Omissible,
    Rule,
    Text,
)
from view_path_planner.errors import InputError

_POINT = Omissible(Numbers("[x, y, z]", 3), NONE)
_HEIGHT = Omissible(Number(-1e5, 1e5), AUTO)
_LENGTH = Omissible(Number(1e-3, 1e4), AUTO)
_RELAXATIONS = Choice(("cutting_plane", "scs", "clarabel", "none"))

Floats = tuple[float, ...]


@dataclass(frozen=True)
class Declaration:
    """One setting, for ROS parameters and the manual."""

    name: str
    group: str
    default: Any
    rule: Rule
    unit: str
    meaning: str


def _setting(group: str, default: Any, rule: Rule, unit: str, meaning: str) -> Any:
    facts = {"group": group, "rule": rule, "unit": unit, "meaning": meaning}
    return dataclasses.field(default=default, metadata=facts)


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Settings:
    """The planner's settings. A value that is not allowed raises InputError with the reason.

    None stands for `auto` or `none`. Numbers and lists may be given as text.
    """

    budget: float | None = _setting(
        "Mission", None, Omissible(Number(0, 1e6), NONE), "m",
        "How far the robot may travel in the whole mission.")
    goal: Floats | None = _setting(
        "Mission", None, _POINT, "m",
        "Where the path must end. Without a goal the end is free.")
    return_home: bool = _setting(
        "Mission", False, Flag(), "",
        "End where the mission began, unless there is a goal.")
    criterion: str = _setting(
        "Mission", "trace", Choice(("trace", "max_eigenvalue")), "",
        "Minimise the mean variance of the surface, or the variance of its worst landmark.")
    region_of_interest: Floats | None = _setting(
        "Mission", None, Omissible(Numbers("[x0, y0, z0, x1, y1, z1]", 6), NONE), "m",
        "Opposite corners of the box to reconstruct. Points outside it are only obstacles.")
    geofence: Floats | None = _setting(
        "Mission", None,
        Omissible(Numbers("[x0, y0, x1, y1, x2, y2, ...]", 2, 3, 1000), NONE), "m",
        "The corners of a polygon that the robot must stay in.")
    keep_out: Floats | None = _setting(
        "Mission", None, Omissible(Numbers("[x0, y0, x1, y1, ...]", 4, 1, 250), NONE), "m",
        "Rectangles, each by two opposite corners, that the robot must stay out of at any height.")
    exploration: float = _setting(
        "Mission", 1.0, Number(0, 100), "",
        "Online: the weight of surface that is guessed beyond the edge of the known; 0 for none.")

    motion: str = _setting(
        "Robot", "planar", Choice(("planar", "flying")), "",
        "A planar robot keeps its height, and its floor is neither obstacle nor landmark.")
    robot_radius: float = _setting(
        "Robot", 0.3, Number(0.001, 100), "m",
        "The least distance from the path to any known obstacle.")
    safety_margin: float = _setting(
        "Robot", 0.1, Number(0, 100), "m",
        "Further clearance for new paths, so that noise does not block them at once.")
    robot_height: float = _setting(
        "Robot", 0.5, Number(0, 100), "m",
        "Planar: how far the robot reaches above its pose. It passes under anything higher.")
    floor_height: float | None = _setting(
        "Robot", None, _HEIGHT, "m",
        "Planar: the z of the floor. Auto finds it in the cloud.")
    floor_tolerance: float = _setting(
        "Robot", 0.1, Number(0, 100), "m",
        "Planar: points up to this far above the floor belong to it.")
    min_height: float | None = _setting(
        "Robot", None, _HEIGHT, "m",
        "Flying: the lowest z. Auto stays clear of the level of the structure's foot.")
    max_height: float | None = _setting(
        "Robot", None, _HEIGHT, "m",
        "Flying: the highest z.")
    unknown_space: str = _setting(
        "Robot", "blocked", Choice(("blocked", "free")), "",
        "What an occupancy grid's unknown cells, and all beyond its edge, count as.")
    pose_tolerance: float = _setting(
        "Robot", 0.25, Number(0.001, 100), "m",
        "Movement within this distance is jitter, not travel. A goal this near is reached.")
    jump_distance: float = _setting(
        "Robot", 1.5, Number(0.01, 1e6), "m",
        "A lone step longer than this between two poses is a relocalisation, not travel.")

    camera_mode: str = _setting(
        "Camera", "turning", Choice(("turning", "forward", "look_at", "omnidirectional")), "",
        "The camera turns freely, looks along the path, looks at a point, or sees all round.")
    look_at: Floats | None = _setting(
        "Camera", None, _POINT, "m",
        "The point for camera_mode look_at. None is the middle of the structure.")
    max_turn_deg: float = _setting(
        "Camera", 90.0, Number(1, 3600), "deg/m",
        "How fast a turning camera may yaw, per metre of travel.")
    pitch_range_deg: Floats = _setting(
        "Camera", (0.0, 0.0), Numbers("[lowest, highest], within ±90", 2, magnitude=90), "deg",
        "How far a turning or look_at camera can pitch. Up is positive.")
    camera_mount: Floats = _setting(
        "Camera", (0.0,) * 6, Numbers("[x, y, z, roll, pitch, yaw]", 6, magnitude=360), "m, deg",
        "The camera (x forward, z up) in the frame of the robot's pose. Pitch is positive up.")
    sensor: str = _setting(
        "Camera", "monocular", Choice(("monocular", "stereo", "depth")), "",
        "Monocular measures directions only; the others also depth, with noise growing as range².")
    horizontal_fov_deg: float = _setting(
        "Camera", 90.0, Number(1, 170), "deg",
        "The field of view. CameraInfo replaces this and the image size.")
    image_width: int = _setting(
        "Camera", 640, Number(1, 100_000, whole=True), "px",
        "The width of the image.")
    image_height: int = _setting(
        "Camera", 480, Number(1, 100_000, whole=True), "px",
        "The height of the image.")
    pixel_noise: float = _setting(
        "Camera", 1.0, Number(1e-3, 1e3), "px",
        "The standard deviation of a point's place in the image, and of a stereo disparity.")
    stereo_baseline: float = _setting(
        "Camera", 0.12, Number(1e-3, 100), "m",
        "Stereo: the distance between the two lenses.")
    depth_noise: float = _setting(
        "Camera", 0.003, Number(1e-6, 10), "m",
        "Depth: the standard deviation at a depth of 1 m.")
    min_range: float = _setting(
        "Camera", 0.3, Number(1e-3, 1e4), "m",
        "Nearer points are not seen.")
    max_range: float | None = _setting(
        "Camera", None, _LENGTH, "m",
        "Farther points are not seen. Auto is twice the size of the structure.")
    max_incidence_deg: float = _setting(
        "Camera", 75.0, Number(1, 90), "deg",
        "Surface seen further than this from its normal is not seen. Noise grows as 1 / cosine.")
    picture_spacing: float | None = _setting(
        "Camera", None, _LENGTH, "m",
        "The travel between two pictures that count as independent. Auto follows the graph.")
    unmeasured_error: float | None = _setting(
        "Camera", None, Omissible(Number(1e-6, 1e4), AUTO), "m",
        "A point with a larger expected error counts as not measured, and costs this much.")

    cloud_mode: str = _setting(
        "Map", "replace", Choice(("replace", "accumulate")), "",
        "Each cloud is the whole map, or a partial view to add to it.")
    voxel_size: float = _setting(
        "Map", 0.05, Number(1e-3, 100), "m",
        "The finest resolution of the map.")
    max_voxels: int = _setting(
        "Map", 300_000, Number(1000, 5_000_000, whole=True), "",
        "A map with more voxels is coarsened.")
    landmarks: int = _setting(
        "Map", 300, Number(1, 5000, whole=True), "",
        "How many points stand for the surface in the graph problem.")
    max_views: int = _setting(
        "Map", 2000, Number(50, 20_000, whole=True), "",
        "A graph with more nodes is coarsened.")
    view_spacing: float | None = _setting(
        "Map", None, _LENGTH, "m",
        "The distance between neighbouring views. Auto follows the structure and the budget.")

    time_limit: float = _setting(
        "Solver", 1.0, Number(0.01, 3600), "s",
        "The time for one plan, from the map to the path.")
    iterations: int | None = _setting(
        "Solver", None, Omissible(Number(1, 1e9, whole=True), NONE), "",
        "A count of search iterations in place of time_limit, for repeatable plans.")
    relaxation: str = _setting(
        "Solver", "cutting_plane", _RELAXATIONS, "",
        "How the lower bound is found.")
    seed: int = _setting(
        "Solver", 0, Number(0, 2**31 - 1, whole=True), "",
        "The seed of the search.")
    refine: bool = _setting(
        "Solver", True, Flag(), "",
        "Move the graph's path off the lattice, to smooth it and to aim the camera better.")
    switch_margin: float = _setting(
        "Solver", 0.03, Number(0, 1), "",
        "A new plan replaces a safe one only if its cost is lower by this share.")
    min_gain: float = _setting(
        "Solver", 0.01, Number(0, 1), "",
        "The mission ends when no plan lowers the cost by this share.")

    map_frame: str = _setting(
        "Node", "map", Text(), "",
        "The fixed frame, z up, of the plan and of all coordinates in these settings.")
    robot_frame: str = _setting(
        "Node", "base_link", Text(), "",
        "The frame that is looked up in TF when no pose topic is published.")
    cloud_qos: str = _setting(
        "Node", "auto", Choice(("auto", "reliable", "best_effort", "latched")), "",
        "The QoS of the cloud subscription. Auto matches the publishers.")
    map_file: str | None = _setting(
        "Node", None, Omissible(Text(), NONE), "",
        "A cloud, mesh, COLMAP model or Nav2 map, in the map frame, to load as the first map.")
    state_file: str | None = _setting(
        "Node", None, Omissible(Text(), NONE), "",
        "A file that keeps the history and the budget, so that a restarted node goes on.")
    # fmt: on

    def __post_init__(self) -> None:
        for declared in declarations():
            value = getattr(self, declared.name)
            try:
                object.__setattr__(self, declared.name, declared.rule.convert(value))
            except (ValueError, OverflowError):
                allowed, given = declared.rule.describe(), reprlib.repr(value)
                raise InputError(f"{declared.name} must be {allowed}, not {given}") from None
        self._check_together()

    def updated(self, values: Mapping[str, Any]) -> Settings:
        """A copy with these values. A misspelt name raises InputError with the nearest one."""
        names = [declared.name for declared in declarations()]
        for name in values:
            if name not in names:
                nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0)[0]
                raise InputError(f"there is no setting {name!r}; the nearest is {nearest!r}")
        return dataclasses.replace(self, **values)

    def to_dict(self) -> dict[str, Any]:
        """Plain values for JSON, YAML and ROS: lists, and `auto` or `none` in place of None."""
        plain = {}
        for declared in declarations():
            value = getattr(self, declared.name)
            if value is None and isinstance(declared.rule, Omissible):
                value = declared.rule.word
            plain[declared.name] = list(value) if isinstance(value, tuple) else value
        return plain

    def _check_together(self) -> None:
        for low, high in (("min_height", "max_height"), ("min_range", "max_range")):
            least, most = getattr(self, low), getattr(self, high)
            if least is not None and most is not None and least > most:
                raise InputError(f"{low} ({least:g}) is above {high} ({most:g})")
        if self.pitch_range_deg[0] > self.pitch_range_deg[1]:
            raise InputError("pitch_range_deg must give the lowest pitch first")
        if self.jump_distance <= self.pose_tolerance:
            raise InputError("jump_distance must be more than pose_tolerance")


def declarations() -> list[Declaration]:
    """All settings, in the manual's order."""
    return [
        Declaration(name=field.name, default=field.default, **field.metadata)
        for field in dataclasses.fields(Settings)
    ]
