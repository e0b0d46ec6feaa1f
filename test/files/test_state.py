import json
import os

import pytest

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.state import StateFile
from view_path_planner.mission import Replanner

VERSION_1 = {
    "kind": "view_path_planner state",
    "format_version": 1,
    "map_frame": "map",
    "mission": {
        "travelled": 3.0,
        "home": [0.0, 0.0, 1.0],
        "stretches": [[[0, 0, 1, 0, 0, 0, 1], [3, 0, 1, 0, 0, 0, 1]]],
        "glances": [],
        "views": [],
        "goal": [5.0, 5.0, 1.0],
        "travel_limit": None,
        "arrived": False,
    },
}


@pytest.fixture
def replanner():
    return Replanner(Settings(budget=10))


def test_a_file_of_version_1_opens_and_survives_a_round_trip(tmp_path, replanner):
    (tmp_path / "old.json").write_text(json.dumps(VERSION_1))
    assert StateFile(tmp_path / "old.json").load("map", replanner.restore) is None
    assert replanner.remaining_budget == 7

    path, restored = tmp_path / "new folder" / "state.json", []
    assert StateFile(path).load("map", restored.append) is None
    StateFile(path).save("map", replanner.record())
    assert StateFile(path).load("map", restored.append) is None
    assert restored == [replanner.record()]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "damaged"),
        (json.dumps(VERSION_1)[:90], "damaged"),
        ("[" * 100_000, "damaged"),
        ('{"budget": 30}', "not a state file"),
        (json.dumps(VERSION_1 | {"format_version": 2}), "format 2 is newer"),
        (json.dumps(VERSION_1 | {"format_version": "1"}), "no format version"),
        (json.dumps(VERSION_1 | {"map_frame": "odom"}), "in the frame 'odom', not 'map'"),
        (json.dumps(VERSION_1 | {"mission": {"travelled": 3}}), "record is damaged"),
    ],
    ids=lambda value: value[:24],
)
def test_an_unusable_file_is_reported_and_never_lost(tmp_path, replanner, content, cause):
    path = tmp_path / "state.json"
    for number in (1, 2):
        path.write_text(content)
        state = StateFile(path)
        complaint = state.load("map", replanner.restore)
        state.save("map", replanner.record())
        assert cause in complaint
        assert f"kept as state.json.unused-{number}" in complaint
    assert [kept.read_text() for kept in tmp_path.glob("*.unused-*")] == [content, content]
    assert replanner.remaining_budget == 10


def test_an_unchanged_record_is_not_written_again(tmp_path):
    path = tmp_path / "state.json"
    state = StateFile(path)
    state.save("map", {"travelled": 1})
    path.unlink()
    state.save("map", {"travelled": 1})
    assert not path.exists()
    state.save("map", {"travelled": 2})
    assert json.loads(path.read_text())["mission"] == {"travelled": 2}


def test_a_folder_or_a_pipe_is_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path, cause in ((tmp_path, "it is a folder"), (tmp_path / "pipe", "is a pipe")):
        with pytest.raises(InputError, match=cause):
            StateFile(path)
