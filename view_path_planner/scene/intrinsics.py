"""The pinhole model of a camera."""

from __future__ import annotations

import math
from dataclasses import dataclass

from view_path_planner.config import Settings
from view_path_planner.errors import InputError


@dataclass(frozen=True)
class Intrinsics:
    """Focal lengths, principal point and image size in pixels; u runs right and v down."""

    fx: float
    fy: float
    cx: float
    cy: float
    width: int
    height: int

    def __post_init__(self) -> None:
        if not all(0 < size < 1e7 for size in (self.fx, self.fy, self.width, self.height)):
            raise InputError("the camera is not calibrated: no focal length or no image size")
        if not (0 <= self.cx <= self.width and 0 <= self.cy <= self.height):
            raise InputError("the camera's principal point is outside its image")

    @classmethod
    def from_settings(cls, settings: Settings) -> Intrinsics:
        width, height = settings.image_width, settings.image_height
        focal = width / 2 / math.tan(math.radians(settings.horizontal_fov_deg) / 2)
        return cls(focal, focal, width / 2, height / 2, width, height)
