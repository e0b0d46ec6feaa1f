"""A Nav2 map: a YAML file and the image that it names."""

from __future__ import annotations

import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from view_path_planner.config_rules import Choice, Number, Numbers, Rule, Text
from view_path_planner.errors import InputError
from view_path_planner.files.reading import library_errors, reading
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.files.yaml_file import read_mapping
from view_path_planner.pose import Pose
from view_path_planner.scene.grid import MAX_CELLS, OCCUPIED, UNKNOWN, OccupancyGrid

_RULES: dict[str, Rule] = {
    "image": Text(),
    "resolution": Number(1e-4, 1e4),
    "origin": Numbers("[x, y, yaw]", 3),
    "occupied_thresh": Number(0, 1),
    "free_thresh": Number(0, 1),
    "negate": Choice(("0", "1", "false", "true")),
    "mode": Choice(("trinary", "scale", "raw")),
}
_DEFAULTS = {"negate": "0", "mode": "trinary"}


def read_map(file: Path) -> SceneFile:
    """The grid as Nav2's map server would publish it, and its occupied cells as points."""
    entries = _entries(read_mapping(file))
    with reading(file.parent / entries["image"].strip().replace("\\", "/")) as image:
        shades, opaque = _read_image(image)
    cells = np.where(opaque, _cell_values(entries)[shades], np.int8(UNKNOWN))
    x, y, yaw = entries["origin"]
    grid = OccupancyGrid(np.flipud(cells).copy(), entries["resolution"], (x, y), yaw)
    rows, columns = np.nonzero(grid.cells == OCCUPIED)
    middles = np.column_stack([columns + 0.5, rows + 0.5, np.zeros(len(rows))]) * grid.resolution
    return SceneFile(Pose.from_angles([x, y, 0], yaw).apply(middles), grid=grid)


def _entries(content: dict[str, Any]) -> dict[str, Any]:
    entries = {}
    for key, rule in _RULES.items():
        if (value := content.get(key, _DEFAULTS.get(key))) is None:
            raise InputError(f"it is not a Nav2 map: it has no `{key}`")
        try:
            entries[key] = rule.convert(str(value).lower() if key in _DEFAULTS else value)
        except ValueError:
            raise InputError(f"{key} must be {rule.describe()}, not {str(value)[:60]!r}") from None
    if entries["free_thresh"] >= entries["occupied_thresh"]:
        raise InputError("free_thresh must be below occupied_thresh")
    return entries


def _read_image(file: Path) -> tuple[np.ndarray, np.ndarray]:
    """Each pixel's shade from 0 to 255, and whether it is opaque."""
    from PIL import Image

    with library_errors("it is cut short, or not an image"), warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)
        with Image.open(file) as image:
            if math.prod(image.size) > MAX_CELLS:
                size = f"{image.width:,} x {image.height:,}"
                raise InputError(f"the header claims {size} cells; the limit is {MAX_CELLS:,}")
            if image.mode.startswith("I"):
                return (np.asarray(image) // 257).astype(np.uint8), np.array(True)
            pixels = np.asarray(image.convert("RGBA"))
    return (pixels[..., :3].sum(axis=-1, dtype=np.uint16) // 3), pixels[..., 3] == 255


def _cell_values(entries: dict[str, Any]) -> np.ndarray:
    """The cell for each of the 256 shades."""
    shades = np.arange(256)
    if entries["mode"] == "raw":
        return np.where(shades <= OCCUPIED, shades, UNKNOWN).astype(np.int8)
    darkness = shades / 255 if entries["negate"] in ("1", "true") else 1 - shades / 255
    free, occupied = entries["free_thresh"], entries["occupied_thresh"]
    scaled = np.rint((darkness - free) / (occupied - free) * OCCUPIED)
    between = scaled if entries["mode"] == "scale" else UNKNOWN
    return np.select([darkness > occupied, darkness < free], [OCCUPIED, 0], between).astype(np.int8)
