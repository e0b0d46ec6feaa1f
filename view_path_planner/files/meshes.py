"""OBJ, STL, OFF, glTF and COLLADA meshes, through trimesh."""

from __future__ import annotations

import io
import logging
import re
from pathlib import Path
from typing import Any

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.reading import library_errors, open_text
from view_path_planner.files.scene_file import SceneFile

_SURFACE_POINTS = 200_000
_Y_UP = np.array([0.0, 1.0, 0.0])


def read_other_mesh(file: Path) -> SceneFile:
    """All parts of the file, placed and joined. COLLADA's stated unit is turned into metres."""
    import trimesh

    logging.getLogger("trimesh").setLevel(logging.CRITICAL)
    kind = file.suffix.lower().lstrip(".")
    with library_errors(f"it is cut short, or not a valid {kind.upper()} file"):
        source: Any = str(file)
        if kind in ("obj", "off"):
            with open_text(file) as stream:
                text = stream.read()
            source = io.StringIO(_obj_geometry(text) if kind == "obj" else _whole_off(text))
        scene = trimesh.load_scene(
            source, kind, process=False, skip_materials=True, maintain_order=True
        )
        if kind == "dae" and scene.units:
            scene = scene.convert_units("meters")
        parts: list[Any] = [part for part in scene.dump() if len(getattr(part, "vertices", ()))]
    if not parts:
        raise InputError(f"it is cut short, or not a valid {kind.upper()} file: it has no vertices")
    starts = np.cumsum([0] + [len(part.vertices) for part in parts])
    faces = [part.faces + starts[i] for i, part in enumerate(parts) if hasattr(part, "faces")]
    return SceneFile(
        np.concatenate([np.asarray(part.vertices) for part in parts]),
        np.concatenate(faces) if faces else None,
        up=_Y_UP if _is_y_up(file, kind) else None,
    )


def sample_surface(vertices: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """Points spread evenly over a mesh; the same ones every time."""
    first, second, third = np.moveaxis(vertices[triangles], 1, 0)
    areas = np.cumsum(np.linalg.norm(np.cross(second - first, third - first), axis=1))
    if areas[-1] == 0:
        return vertices
    chosen = np.searchsorted(
        areas, (np.arange(_SURFACE_POINTS) + 0.5) * areas[-1] / _SURFACE_POINTS
    )
    u, v = np.random.default_rng(0).random((2, _SURFACE_POINTS, 1))
    edge_points = second[chosen] + v * (third[chosen] - second[chosen])
    return first[chosen] + np.sqrt(u) * (edge_points - first[chosen])


def _obj_geometry(text: str) -> str:
    """An OBJ's vertices and faces alone: trimesh repeats vertices for each material and normal."""
    lines = []
    for line in text.replace("\\\n", " ").splitlines():
        words = line.partition("#")[0].split()
        if words[:1] in (["v"], ["f"]):
            if len(words) < 4:
                raise InputError(f"it is cut short or damaged at the line {line[:60]!r}")
            corners = [word.partition("/")[0] for word in words]
            lines.append(" ".join(words[:4] if words[0] == "v" else corners))
    return "\n".join(lines)


def _whole_off(text: str) -> str:
    """trimesh takes an OFF file with faces missing."""
    lines = [line for line in re.sub(r"#.*|\w*OFF", "", text).splitlines() if line.strip()]
    vertices, faces = map(int, lines[0].split()[:2])
    if len(lines) <= vertices + faces:
        raise InputError(f"it is cut short: it announces {vertices:,} vertices and {faces:,} faces")
    return text


def _is_y_up(file: Path, kind: str) -> bool:
    """glTF always is, and COLLADA is unless it says otherwise."""
    if kind == "dae":
        with open_text(file) as stream:
            return not re.search(r"<up_axis>\s*[XZ]_UP", stream.read(100_000))
    return kind in ("gltf", "glb")
