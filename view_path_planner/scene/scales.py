"""Derive the settings that were left on auto from the structure and the camera."""

from __future__ import annotations

import math

from view_path_planner.config import Settings
from view_path_planner.scene.intrinsics import Intrinsics
from view_path_planner.scene.surface import Surface
from view_path_planner.scene.voxels import on_ladder

_PICTURES_PER_DISTANCE = 10
_MEASURED_WITHIN = 10.0
"""In sideways errors of one picture: what two pictures with about 8° of parallax achieve."""


class Scales:
    """The lengths that a scene is built with, in metres."""

    def __init__(self, surface: Surface, settings: Settings, lens: Intrinsics, level: float):
        """`level` is the height of the robot's pose."""
        wanted = 0.4 * surface.size
        if settings.motion == "planar" and settings.camera_mode != "omnidirectional":
            # Far enough back to see the top.
            tilt = math.radians(settings.pitch_range_deg[1] + settings.camera_mount[4])
            elevation = min(max(math.atan(lens.cy / lens.fy) + tilt, 0.4), 1.5)
            wanted = max(wanted, min((surface.high[2] - level) / math.tan(elevation), surface.size))
        closest = max(settings.robot_radius + settings.safety_margin, settings.min_range)
        wanted = on_ladder(max(wanted, 4 * closest))
        self.max_range: float = settings.max_range or min(5 * wanted, 1e4)
        self.viewing_distance = min(wanted, max(0.8 * self.max_range, 2 * closest))
        """Views lie within this distance of the structure."""
        pixel_angle = settings.pixel_noise / lens.fx
        self.picture_spacing: float = settings.picture_spacing or (
            self.viewing_distance / _PICTURES_PER_DISTANCE
        )
        self.unmeasured_error: float = settings.unmeasured_error or (
            _MEASURED_WITHIN * pixel_angle * self.viewing_distance
        )
        middle = (surface.low + surface.high) / 2
        self.look_at: tuple[float, ...] = settings.look_at or tuple(middle.tolist())
