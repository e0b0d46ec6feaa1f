import io
import subprocess
import sys

import pytest

from view_path_planner.cli import _COMMANDS
from view_path_planner.cli.progress import ProgressLine

HELP_ON_EVERYTHING = """
import contextlib, sys
from view_path_planner.cli import main
for command in sys.argv[1:]:
    with contextlib.suppress(SystemExit):
        main([command, "--help"])
sys.exit("numpy" in sys.modules)
"""


def test_help_imports_nothing_heavy():
    line = [sys.executable, "-c", HELP_ON_EVERYTHING, *_COMMANDS]
    done = subprocess.run(line, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("usage: view-path-planner") == len(_COMMANDS)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, terminal):
    class Stream(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setattr(sys, "stderr", stream := Stream())
    with ProgressLine() as line:
        line.solver(1.0, 2.5, None)
    assert ("cost 2.5" in stream.getvalue()) == bool(stream.getvalue()) == terminal
