"""Problems as `.npz` files, without pickles."""

from __future__ import annotations

import io
import math
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.atomic import write_atomically
from view_path_planner.files.reading import library_errors, reading
from view_path_planner.information import Information
from view_path_planner.problem import Problem

FORMAT_VERSION = 1
MAX_BYTES = 4 * 2**30
"""The most that a problem's arrays may unpack to."""

_MAX_DENSE_BYTES = 2**30
_REQUIRED = ("edges", "lengths", "information", "prior", "source", "target", "criterion")
_OPTIONAL = ("budget", "tradeoff", "positions", "points")
_SPARSE = tuple(f"information_{part}" for part in Information._fields)


def load_problem(path: str | Path) -> Problem:
    """Read a problem file. Raises InputError if it is damaged or the problem is malformed."""
    with reading(path) as file:
        arrays = _read_arrays(file)
        version = arrays.pop("format_version", np.array(FORMAT_VERSION))
        if version.tolist() != FORMAT_VERSION:
            raise InputError(f"its format_version is {version}; this release reads version 1")
        sparse = [arrays.pop(key) for key in _SPARSE if key in arrays]
        if len(sparse) == len(_SPARSE) and all(part.dtype.kind in "iuf" for part in sparse):
            arrays.setdefault("information", Information(*sparse))
        if missing := [key for key in _REQUIRED if key not in arrays]:
            raise InputError(f"the problem lacks {', '.join(missing)}")
        return Problem(criterion=_word(arrays.pop("criterion")), **arrays)


def save_problem(problem: Problem, path: str | Path) -> None:
    """Write a problem file. Information that would pass 1 GiB as a dense array is kept sparse."""
    arrays = {key: getattr(problem, key) for key in _REQUIRED + _OPTIONAL}
    arrays = {key: value for key, value in arrays.items() if value is not None}
    if problem.node_count * problem.landmark_count * 72 <= _MAX_DENSE_BYTES:
        arrays["information"] = problem.information.to_dense(problem.landmark_count)
    else:
        arrays.update(zip(_SPARSE, arrays.pop("information"), strict=True))
    content = io.BytesIO()
    np.savez_compressed(content, format_version=FORMAT_VERSION, **arrays)
    write_atomically(path, content.getvalue())


def _read_arrays(file: Path) -> dict[str, Any]:
    wanted = {f"{key}.npy" for key in (*_REQUIRED, *_OPTIONAL, *_SPARSE, "format_version")}
    complaint = "it is not a problem file (.npz), or it is cut short or damaged"
    with library_errors(complaint), zipfile.ZipFile(file) as archive:
        members = [member for member in archive.infolist() if member.filename in wanted]
        if (size := sum(member.file_size for member in members)) > MAX_BYTES:
            raise InputError(f"its arrays take {size:,} bytes; the limit is {MAX_BYTES:,}")
        return {Path(member.filename).stem: _read_array(archive, member) for member in members}


def _read_array(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> np.ndarray:
    """NumPy allocates what a header claims before it reads, so the claim is checked first."""
    name, npy = Path(member.filename).stem, np.lib.format
    with archive.open(member) as stream:
        old = npy.read_magic(stream) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
        if kind.hasobject:
            raise InputError(f"{name} holds pickled objects, which are never loaded")
        if math.prod(shape) * kind.itemsize > member.file_size:
            raise InputError(f"{name} is cut short: it holds less than its shape {shape} claims")
        stream.seek(0)
        return npy.read_array(stream, allow_pickle=False)


def _word(array: np.ndarray) -> str:
    word = array.item() if array.size == 1 else array.shape
    return word.decode(errors="replace") if isinstance(word, bytes) else str(word)
