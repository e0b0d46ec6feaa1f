import json
import re
import signal
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy.spatial.transform import Rotation

from test.files.recordings import Recording
from test.files.samples import tower, write, write_colmap
from view_path_planner.cli.progress import ProgressLine
from view_path_planner.files.clouds import read_cloud
from view_path_planner.pose import Pose

QUICK = "--set iterations=15 --set max_views=400 --set landmarks=60"
PLAN = f"plan tower.xyz --start -4 0 1 {QUICK}"


@pytest.fixture(autouse=True)
def tower_file(tmp_path):
    np.savetxt(tmp_path / "tower.xyz", tower())


def positions(result):
    return np.array([pose["position"] for pose in result["poses"]])


def test_all_outputs_tell_of_one_plan(run):
    exports = "--output out/p.json --csv p.csv --tum p.txt --ply p.ply --plot p.png"
    assert run(f"{PLAN} --budget 15 --return-home {exports}").status == 0
    result = json.loads(Path("out/p.json").read_text())
    path = positions(result)
    np.testing.assert_allclose(path[[0, -1]], [[-4, 0, 1]] * 2)
    assert result["length"] == pytest.approx(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())
    assert 5 < result["length"] <= 15 + 1e-6
    assert 0 < result["lower_bound"] <= result["cost"]
    assert result["settings"]["view_spacing"] > 0
    waypoints = np.genfromtxt("p.csv", delimiter=",", names=True)
    np.testing.assert_allclose(waypoints[["x", "y", "z"]].tolist(), path, atol=1e-6)
    np.testing.assert_allclose(np.loadtxt("p.txt")[:, 1:4], path, atol=1e-6)
    assert np.array_equal(read_cloud("p.ply"), tower())
    with Image.open("p.png") as picture:
        assert picture.width > 1000


def test_a_cloud_in_millimetres_with_y_down_is_planned_on_its_own_axes(run):
    np.savetxt("mm.xyz", tower()[:, [0, 2, 1]] * [1000, -1000, 1000])
    assert "--units mm" in run("inspect mm.xyz").said
    ends = "--start -4e0 -1 0 --goal 0 -1 3"
    result = run(f"plan mm.xyz --units mm --up -y {ends} --budget 12 {QUICK}").result
    path = positions(result)
    np.testing.assert_allclose(path[[0, -1]], [[-4, -1, 0], [0, -1, 3]], atol=1e-9)
    np.testing.assert_allclose(path[:, 1], -1)
    assert np.hypot(path[:, 0], path[:, 2]).min() > 1.25
    ups = Rotation.from_quat([pose["orientation"] for pose in result["poses"]]).apply([0, 0, 1])
    np.testing.assert_allclose(ups[:, 1], -1)


def test_an_impossible_goal_gets_status_1_and_a_budget_that_does(run):
    refusal = run(f"{PLAN} --goal 4 0 1 --budget 5 --output p.json")
    assert refusal.status == 1
    assert not Path("p.json").exists()
    enough = max(map(float, re.findall(r"(\d+\.?\d*) m", refusal.said)))
    assert 8 < enough < 11
    assert run(f"{PLAN} --goal 4 0 1 --budget {enough}").status == 0


def test_options_beat_set_and_set_beats_the_file(run):
    write(Path("p.yaml"), "budget: 1\nrobot_radius: 0.1\npixel_noise: 2\n")
    result = run(f"{PLAN} --config p.yaml --set budget=2 --set robot_radius=0.2 --budget 6").result
    assert [result["settings"][key] for key in ("budget", "robot_radius", "pixel_noise")] == [
        6,
        0.2,
        2,
    ]


def test_a_models_own_pictures_lower_the_expected_error(run):
    angles = np.radians(np.arange(-180, 181, 15))
    places = np.column_stack([4 * np.cos(angles), 4 * np.sin(angles), np.ones(len(angles))])
    optical = [np.array([[-y, 0, -x], [x, 0, -y], [0, -1, 0]]) for x, y, _ in places / 4]
    results = []
    for name, taken in (("few", slice(-2, None)), ("many", slice(None))):
        write_colmap(Path(name), tower(), places[taken], optical[taken])
        results.append(run(f"plan {name} --budget 3 --set min_gain=0 {QUICK}").result)
    np.testing.assert_allclose(positions(results[1])[0], [-4, 0, 1], atol=1e-6)
    assert results[1]["expected_rms_m"] < results[0]["expected_rms_m"]


def test_a_map_is_planned_on_and_drawn(run):
    Image.fromarray(np.pad(np.full((60, 80), 254, np.uint8), 2)).save("room.pgm")
    thresholds = "occupied_thresh: 0.65\nfree_thresh: 0.2\n"
    write(Path("room.yaml"), f"image: room.pgm\nresolution: 0.1\norigin: [0, 0, 0]\n{thresholds}")
    path = positions(run(f"plan room.yaml --start 2 2 0 --budget 9 --plot p.png {QUICK}").result)
    assert ((path[:, :2] > 0.45) & (path[:, :2] < [7.95, 5.95])).all()
    assert run("inspect room.yaml").result["free"] == 4800


def test_ctrl_c_keeps_the_best_plan_so_far(run, monkeypatch):
    pending = [signal.SIGINT]
    monkeypatch.setattr(
        ProgressLine, "solver", lambda *_: pending and signal.raise_signal(pending.pop())
    )
    done = run("plan tower.xyz --start -4 0 1 --goal 4 0 1 --budget 15 --time-limit 60")
    assert (done.status, done.result["interrupted"]) == (0, True)
    np.testing.assert_allclose(positions(done.result)[-1], [4, 0, 1])


def test_a_sweep_tells_how_far_to_go(run):
    sweep = PLAN.replace("plan", "sweep") + " --budgets 25 2 8 --target-error"
    result = run(f"{sweep} 10 --plot s.png").result
    shares = {plan["budget"]: plan["expected_coverage"] for plan in result["plans"]}
    assert shares[2] < shares[8] < shares[25]
    assert len(shares) > 3
    # The shortest plan is accurate enough too, but sees only one side.
    assert result["length_for_target"] > 2
    assert run(f"{sweep} 1e-6").result["length_for_target"] is None


@pytest.mark.parametrize("budget", ["", "--budget 10"])
def test_a_replay_plans_from_the_recorded_poses(run, tmp_path, budget):
    bag = Recording("mcap")
    for time in np.arange(0, 4.1, 0.25):
        robot = Pose.from_angles([-4, time / 2, 1])
        bag.add("/pose", time, bag.pose(time, "world", robot))
        if time % 2 == 0:
            bag.add("/scan", time, bag.cloud(time, "lidar", robot.inverse().apply(tower())))
    result = run(f"replay {bag.save(tmp_path)} {budget} {QUICK} --plot r.png").result
    assert (result["clouds_used"], result["poses_used"]) == (3, 17)
    assert result["travelled"] == pytest.approx(2, abs=0.3)
    assert result["settings"]["map_frame"] == "world"
    assert np.linalg.norm(positions(result) - [-4, 2, 1], axis=1).min() < 0.6
    assert (result["length"] <= 10) == bool(budget)
    assert run("inspect recording").result["points"] == 3 * len(tower())


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (PLAN, "give --budget"),
        ("plan tower.xyz --budget 5", "give --start"),
        (f"{PLAN} --budget nan", "must be a number"),
        (f"{PLAN} --budget 5 --set robot_raduis=1", "nearest is 'robot_radius'"),
        (f"{PLAN} --budget 5 --set radius", "KEY=VALUE"),
        (f"{PLAN} --budget 5 --output tower.xyz/p.json", "not a folder"),
        (f"{PLAN} --budget 5 --ply tower.xyz", "would overwrite"),
        (f"{PLAN} --budget 5 --output a --csv ./a", "would overwrite"),
        (f"{PLAN} --budget 5 --map tower.xyz", "needs the YAML"),
        ("inspect absent.ply", "no such file"),
        ("replay tower.xyz", "not a bag"),
        ("solve tower.xyz", "not a problem file"),
    ],
)
def test_bad_input_gets_status_2_and_the_cause(run, line, cause):
    refusal = run(line)
    assert (refusal.status, refusal.result) == (2, "")
    assert cause in refusal.said
