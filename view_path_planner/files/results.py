"""Results as JSON."""

from __future__ import annotations

import json
import math
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from view_path_planner.files.atomic import write_atomically
from view_path_planner.pose import Poses

if TYPE_CHECKING:
    from view_path_planner.mission import Plan
    from view_path_planner.solve import Solution

FORMAT_VERSION = 1

_LIST_OF_NUMBERS = re.compile(r"\[\n([-+\d.e,\s]+)\]")


def solution_fields(solution: Solution | Plan) -> dict[str, Any]:
    names = ("cost", "length", "lower_bound", "gap", "optimal", "seconds", "nodes")
    return {name: getattr(solution, name) for name in names}


def plan_fields(plan: Plan, poses: Poses) -> dict[str, Any]:
    """With `poses`: the plan's own, in the frame that the reader wants."""
    pairs = zip(poses.positions, poses.orientations, strict=True)
    return {
        "expected_rms_m": plan.expected_rms_m,
        "expected_coverage": plan.expected_coverage,
        **solution_fields(plan),
        "poses": [{"position": at, "orientation": turn} for at, turn in pairs],
    }


def json_text(result: dict[str, Any]) -> str:
    """Strict JSON with the format's version first, and null for a number that is not finite."""
    text = json.dumps(_plain({"format_version": FORMAT_VERSION, **result}), indent=2)
    return _LIST_OF_NUMBERS.sub(lambda match: f"[{' '.join(match[1].split())}]", text) + "\n"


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
