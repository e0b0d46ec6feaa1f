import subprocess
import sys

# In a process of its own, since other tests call kernels in ways that no plan does.
SCRIPT = """
import numpy as np
from numba.core.event import install_recorder
from test.scene.shapes import box
from view_path_planner import OccupancyGrid, Pose, Replanner, Settings, load_kernels

load_kernels()
cloud = box(-2, -1.5, 2, 1.5)
cloud.flags.writeable = False
with install_recorder("numba:compiler_lock") as recorder:
    for values in (
        {"motion": "flying", "return_home": True, "pitch_range_deg": (-60, 0)},
        {"camera_mode": "forward", "criterion": "max_eigenvalue", "keep_out": (3, 3, 4, 4)},
        {"camera_mode": "look_at", "goal": (6, 0, 1), "budget": 5},
        {"camera_mode": "omnidirectional", "iterations": None, "time_limit": 0.3},
    ):
        replanner = Replanner(Settings(budget=15, iterations=3, landmarks=30).updated(values))
        replanner.add_cloud(cloud)
        replanner.set_grid(OccupancyGrid(np.zeros((200, 200), np.int8), 0.1, (-10, -10)))
        for now in range(2):
            replanner.set_pose(Pose.from_angles([-6, now / 2, 1]))
            replanner.add_cloud(cloud[now:].astype(np.float32))
            replanner.needs_replan(now)
            replanner.step(now, force=True)
            assert replanner.plan is not None, replanner.status
        replanner.expected_errors(cloud)
print(len(recorder.buffer))
"""


def test_no_plan_compiles_or_loads_a_kernel_after_load_kernels(pytestconfig):
    command = [sys.executable, "-c", SCRIPT]
    result = subprocess.run(command, capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert result.stdout.strip() == "0", result.stderr
