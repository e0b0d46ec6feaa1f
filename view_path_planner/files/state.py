"""The file that lets a restarted node go on with its mission."""

from __future__ import annotations

import itertools
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from view_path_planner.errors import InputError
from view_path_planner.files.atomic import check_writable, write_atomically
from view_path_planner.files.reading import library_errors

STATE_VERSION = 1
_KIND = "view_path_planner state"
_MAX_BYTES = 200_000_000

Record = dict[str, Any]


class StateFile:
    """A mission's record as JSON. Raises InputError if the file could not be kept at `path`."""

    def __init__(self, path: str | Path) -> None:
        self._path = Path(os.path.realpath(os.path.expanduser(path)))
        check_writable(self._path)
        if os.path.exists(self._path) and not self._path.is_file():
            raise InputError(f"the state file {path} is a pipe or a device")
        self._saved: str | None = None

    def load(self, map_frame: str, restore: Callable[[Record], None]) -> str | None:
        """Hand the stored record, if there is one, to `restore`.

        A file that cannot be used, or whose record `restore` refuses, is moved out of the way of
        `save`; the answer then says why and where to.
        """
        if not self._path.exists():
            return None
        try:
            restore(self._read(map_frame))
        except InputError as error:
            return (
                f"The state file {self._path} cannot be used: {error}. It is kept as "
                f"{self._set_aside().name}, and the mission starts anew with its whole budget."
            )
        return None

    def save(self, map_frame: str, record: Record) -> None:
        """Replace the file atomically, unless nothing has changed."""
        head = {"kind": _KIND, "format_version": STATE_VERSION, "map_frame": map_frame}
        text = json.dumps({**head, "mission": record}) + "\n"
        if text != self._saved:
            write_atomically(self._path, text)
            self._saved = text

    def _read(self, map_frame: str) -> Record:
        if self._path.stat().st_size > _MAX_BYTES:
            raise InputError(f"it is larger than {_MAX_BYTES:,} bytes")
        with library_errors("it is damaged or unreadable"):
            content = json.loads(self._path.read_bytes())
        if not isinstance(content, dict) or content.get("kind") != _KIND:
            raise InputError("it is not a state file of this planner")
        version, frame = content.get("format_version"), content.get("map_frame")
        if isinstance(version, int) and version > STATE_VERSION:
            raise InputError(f"its format {version} is newer than this planner's {STATE_VERSION}")
        if version != STATE_VERSION or not isinstance(content.get("mission"), dict):
            raise InputError("it is damaged (no format version or no mission)")
        if frame != map_frame:
            raise InputError(f"its mission is in the frame {frame!r}, not {map_frame!r}")
        return content["mission"]

    def _set_aside(self) -> Path:
        names = (Path(f"{self._path}.unused-{number}") for number in itertools.count(1))
        kept = next(name for name in names if not os.path.lexists(name))
        try:
            return self._path.rename(kept)
        except OSError as error:
            raise InputError(f"cannot use or move {self._path}: {error.strerror}") from None
