"""Results as JSON, and plans as waypoints and trajectories."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from view_path_planner.files.atomic import write_atomically

FORMAT_VERSION = 1


def json_text(result: dict[str, Any]) -> str:
    """Strict JSON with the format's version first, and null for a number that is not finite."""
    return json.dumps(_plain({"format_version": FORMAT_VERSION, **result}), indent=2) + "\n"


def write_json(path: str | Path, result: dict[str, Any]) -> None:
    write_atomically(path, json_text(result))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
