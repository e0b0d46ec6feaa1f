import json

import pytest
from PIL import Image

from view_path_planner.cli import main

QUICK = ["--scene", "objects", "--budget", "1.5", "--set", "iterations=6", "--set", "max_views=200"]


def test_simulate_writes_its_result_a_picture_and_an_animation(tmp_path):
    result, plot, gif = (tmp_path / name for name in ("out.json", "out.png", "out.gif"))
    outputs = ["--output", str(result), "--plot", str(plot), "--animation", str(gif)]
    assert main(["simulate", *QUICK, "--seed", "5", *outputs]) == 0
    written = json.loads(result.read_text())
    assert 0.5 < written["length"] <= 1.5
    assert 0 < written["coverage"] < 1
    assert written["rms_error_m"] < written["score_m"] < 0.1
    assert written["predicted_rms_m"] > 0
    assert (written["collisions"], written["settings"]["seed"]) == (0, 5)
    assert written["replans"] >= 1
    with Image.open(plot) as picture, Image.open(gif) as animation:
        assert picture.format == "PNG"
        assert animation.n_frames > 1


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["--scene", "no such place"], 2, "neither a file nor one of"),
        (["--scene", __file__], 2, "test_simulate.py"),
        (["--set", "picture_spacing=auto"], 2, "picture_spacing"),
        (["--set", "picture_spacing=0.001", "--budget", "1000"], 2, "the limit is"),
        ([*QUICK, "--set", "goal=0,9,1"], 1, "budget"),
    ],
)
def test_a_bad_or_impossible_request_gets_its_status_and_its_cause(words, status, cause, capsys):
    assert main(["simulate", *words]) == status
    assert cause in capsys.readouterr().err
