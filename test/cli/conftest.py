import json
from types import SimpleNamespace

import pytest

from view_path_planner.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder: its status, its printed JSON, and what it said."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        try:
            status = main(line.split())
        except SystemExit as refusal:
            status = refusal.code
        printed, said = capsys.readouterr()
        return SimpleNamespace(status=status, result=printed and json.loads(printed), said=said)

    return command
