"""A COLMAP model: its points, the cameras that took them, and from those which way is up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files import colmap_records
from view_path_planner.files.messages import OPTICAL_AXES
from view_path_planner.files.reading import library_errors, reading
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.pose import Pose, Poses
from view_path_planner.scene.intrinsics import Intrinsics

_PARTS = ("points3d", "images", "cameras")
_USUAL_FOLDERS = (".", "0", "sparse", "sparse/0")
# How far the cameras' mean up axis counts where their level sideways axes leave up undecided.
_MEAN_UP_WEIGHT = 0.01


def model_files(path: Path) -> dict[str, Path]:
    """The files, by part, of the model that `path` is, holds or belongs to; empty if none."""
    if path.is_dir():
        folders, suffixes = [path / name for name in _USUAL_FOLDERS], [".bin", ".txt"]
    elif path.stem.lower() in _PARTS and path.suffix.lower() in (".bin", ".txt"):
        folders, suffixes = [path.parent], [path.suffix.lower()]
    else:
        return {}
    for folder in filter(Path.is_dir, folders):
        files = {file.name.lower(): file for file in folder.iterdir()}
        for suffix in suffixes:
            if parts := {part: files[part + suffix] for part in _PARTS if part + suffix in files}:
                return parts
    return {}


def read_model(files: dict[str, Path]) -> SceneFile:
    """With the intrinsics of the camera that took most images, less its distortion."""
    if "points3d" not in files:
        raise InputError("the COLMAP model has no points3D.txt or points3D.bin")
    points = np.array(_read(files["points3d"], colmap_records.read_points)).reshape(-1, 3)
    if len(files) == 1:
        return SceneFile(points)
    if missing := [part for part in _PARTS if part not in files]:
        raise InputError(f"the COLMAP model has no {missing[0]}{files['points3d'].suffix}")
    images = sorted(_read(files["images"], colmap_records.read_images))
    cameras = dict(_read(files["cameras"], colmap_records.read_cameras))
    if not images:
        return SceneFile(points)
    usual = Counter(image.camera for image in images).most_common(1)[0][0]
    if usual not in cameras:
        raise InputError(f"its images name camera {usual}, which {files['cameras'].name} lacks")
    views = Poses.of([_view(image) for image in images])
    return SceneFile(points, views=views, intrinsics=Intrinsics(*cameras[usual]), up=_up(views))


def _read(path: Path, records: Callable[[Path], Iterator[Any]]) -> list[Any]:
    with reading(path) as file, library_errors("it is not a valid COLMAP file"):
        return list(records(file))


def _view(image: colmap_records.Image) -> Pose:
    w, x, y, z, *translation = image.pose
    optical = Pose.from_quaternion(translation, [x, y, z, w]).inverse()
    return Pose(optical.position, optical.rotation @ OPTICAL_AXES.T)


def _up(views: Poses) -> np.ndarray:
    """People pitch a camera but seldom roll it, so up is square to all its sideways axes."""
    sideways, mean_up = views.rotations[:, :, 1], views.rotations[:, :, 2].mean(axis=0)
    spread = sideways.T @ sideways / len(views) - _MEAN_UP_WEIGHT * np.outer(mean_up, mean_up)
    up = np.linalg.eigh(spread)[1][:, 0]
    return up if up @ mean_up >= 0 else -up
