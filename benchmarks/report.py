"""What every benchmark shares: where the sample data and the results are, and tables."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from view_path_planner.files.problems import load_problem
from view_path_planner.problem import Problem

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "out" / "bench"
SHARED = Path(os.environ.get("VIEW_PATH_PLANNER_DATA", ROOT.parent / "shared"))


def sample_problems() -> dict[str, tuple[Problem, dict[str, Any]]]:
    """Each sample problem with its `relaxation` and `best_known`; none if the data is absent."""
    index = SHARED / "problems" / "reference.json"
    if not index.exists():
        print("The sample problems are left out: set VIEW_PATH_PLANNER_DATA to the sample data.\n")
        return {}
    references = json.loads(index.read_text())
    return {
        name: (load_problem(index.with_name(f"{name}.npz")), reference)
        for name, reference in references.items()
    }


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """As Markdown; nothing if there are no rows."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    if lines:
        head = "| " + " | ".join(header) + " |", "|---" * len(header) + "|"
        print(f"### {title}", "", *head, *lines, "", sep="\n", flush=True)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"
