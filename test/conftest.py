import os
from pathlib import Path

import pytest

_DEFAULT_SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder with the real `data/` and `problems/`, which are not part of the project."""
    folder = Path(os.environ.get("VIEW_PATH_PLANNER_DATA", _DEFAULT_SHARED))
    if not (folder / "data").is_dir():
        pytest.skip(
            "the sample data is absent: set VIEW_PATH_PLANNER_DATA (see docs/benchmarks.md)"
        )
    return folder
