"""Read any file of structure: choose the reader, and check what it found."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files import colmap
from view_path_planner.files.bags import is_bag, read_cloud_message
from view_path_planner.files.las import read_las
from view_path_planner.files.meshes import read_other_mesh, sample_surface
from view_path_planner.files.nav2_map import read_map
from view_path_planner.files.pcd import read_pcd
from view_path_planner.files.ply import read_ply
from view_path_planner.files.reading import reading, text_encoding
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.files.table import read_table
from view_path_planner.pose import MAX_COORDINATE
from view_path_planner.scene.points import usable_points

Reader = Callable[[Path], SceneFile]

_SUFFIXES: dict[Reader, str] = {
    read_ply: "ply",
    read_pcd: "pcd",
    read_las: "las laz",
    read_table: "xyz xyzn xyzrgb pts csv tsv txt asc",
    read_other_mesh: "obj stl off gltf glb dae",
    read_map: "yaml yml",
    read_cloud_message: "cdr",
}
_READERS = {f".{name}": reader for reader, names in _SUFFIXES.items() for name in names.split()}
_SIGNATURES = {
    ".ply": r"\s*ply\s",
    ".pcd": r"(\s|#.*\n)*(# \.pcd|version\s+[\d.]+\s+fields\s|fields\s.*\s+size\s)",
    ".las": r"lasf",
}
_IMAGES = (".pgm", ".png", ".bmp")


def read_scene(path: str | Path) -> SceneFile:
    """A cloud, a mesh, a COLMAP model or a Nav2 map, with at least one usable point.

    Raises InputError, with the file's name and the cause, for anything else.
    """
    with reading(path) as file:
        model = colmap.model_files(file)
        with np.errstate(all="ignore"):
            scene = colmap.read_model(model) if model else _read_file(file)
        if scene.triangles is not None and len(scene.triangles):
            return _finite_mesh(scene, scene.triangles)
        points = usable_points(scene.points)
        count = len(scene.points) - len(points)
        if len(points) == 0 and scene.grid is None:
            raise InputError(
                f"it has no usable point: all {count:,} are NaN, infinite or exactly zero"
                if count
                else "it has no points"
            )
        return dataclasses.replace(scene, points=points, triangles=None, unusable=count)


def read_cloud(path: str | Path) -> np.ndarray:
    """The usable points (n, 3) of a file. A mesh gives points spread over its surface."""
    return surface_points(read_scene(path))


def surface_points(scene: SceneFile) -> np.ndarray:
    if scene.triangles is None:
        return scene.points
    return sample_surface(scene.points, scene.triangles)


def _read_file(file: Path) -> SceneFile:
    suffix = file.suffix.lower()
    if is_bag(file):
        raise InputError("it is a ROS bag: `view-path-planner replay` reads those")
    if file.is_dir():
        raise InputError("it is a folder with no COLMAP model (points3D.txt or points3D.bin) in it")
    if suffix in _IMAGES:
        if not file.with_suffix(".yaml").is_file():
            raise InputError("it is an image: a map needs the YAML file that gives its resolution")
        return read_scene(file.with_suffix(".yaml"))
    found = _signature(file)
    reader = _READERS.get(suffix) or _READERS.get(found)
    if reader is None:
        raise InputError(f"its format is unknown; the known endings are {' '.join(_READERS)}")
    if found and reader is not _READERS[found]:
        raise InputError(
            f"it is named {suffix}, but holds {found[1:].upper()}: rename it to {found}"
        )
    if not found and reader in (_READERS[signed] for signed in _SIGNATURES):
        raise InputError(f"it is named {suffix}, but does not begin as such a file does")
    return reader(file)


def _signature(file: Path) -> str:
    """The ending that the file's first bytes call for, if any."""
    with open(file, "rb") as stream:
        start = stream.read(4096)
    text = re.sub(r"\r\n?", "\n", start.decode(text_encoding(start), "replace").lower())
    return next((suffix for suffix, mark in _SIGNATURES.items() if re.match(mark, text)), "")


def _finite_mesh(scene: SceneFile, triangles: np.ndarray) -> SceneFile:
    """Less the vertices that a depth camera marks as invalid, and their faces."""
    if triangles.min() < 0 or triangles.max() >= len(scene.points):
        raise InputError(f"it is damaged: a face names a vertex beyond its {len(scene.points):,}")
    finite = (np.abs(scene.points) <= MAX_COORDINATE).all(axis=1)
    whole = triangles[finite[triangles].all(axis=1)]
    if len(whole) == 0:
        raise InputError("every face of the mesh has a vertex that is NaN or infinite")
    renumbered = (np.cumsum(finite) - 1)[whole]
    return dataclasses.replace(scene, points=scene.points[finite], triangles=renumbered)
