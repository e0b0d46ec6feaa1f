"""A process like a depth camera's driver: noisy 640 x 480 clouds, best effort, in an optical frame.

It circles the inside of a round hall, and publishes its pose as well.
"""

import math
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from test.ros.probe import BEST_EFFORT, Probe
from view_path_planner.ros.messages import cloud_message

WIDTH, HEIGHT = 640, 480
_PROFILE = Path(__file__).resolve().parents[2] / "config" / "fastdds_large_clouds.xml"
_HALL_RADIUS, _TRACK_RADIUS, _SPEED = 8.0, 4.0, 0.5


@contextmanager
def depth_camera(rate, seconds):
    names = ("FASTDDS_DEFAULT_PROFILES_FILE", "FASTRTPS_DEFAULT_PROFILES_FILE")
    process = subprocess.Popen(
        [sys.executable, "-m", __name__, str(rate), str(seconds)],
        env=os.environ | dict.fromkeys(names, str(_PROFILE)),
        cwd=_PROFILE.parents[1],
    )
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


def _view_of_the_wall(random):
    """From the track, straight outward. The hall is round, so it is the same all the way."""
    right, down = np.meshgrid(np.linspace(-1, 1, WIDTH), np.linspace(-0.75, 0.75, HEIGHT))
    slant = 1 + right**2
    reach = np.sqrt(_TRACK_RADIUS**2 + slant * (_HALL_RADIUS**2 - _TRACK_RADIUS**2))
    to_floor = np.where(down > 0, 1.0 / down, np.inf)
    depth = np.minimum((reach - _TRACK_RADIUS) / slant, to_floor)
    depth += random.normal(0, 0.001 * depth**2)
    return np.column_stack([(right * depth).ravel(), (down * depth).ravel(), depth.ravel()])


def _stream(rate, seconds):
    random = np.random.default_rng(0)
    with Probe() as probe:
        clouds = [cloud_message(_view_of_the_wall(random), probe.header()) for _ in range(4)]
        began = time.monotonic()
        for frame in range(int(rate * seconds)):
            time.sleep(max(began + frame / rate - time.monotonic(), 0))
            yaw = _SPEED * frame / rate / _TRACK_RADIUS
            position = (_TRACK_RADIUS * math.cos(yaw), _TRACK_RADIUS * math.sin(yaw), 1.0)
            pose, cloud = probe.pose(position, yaw), clouds[frame % len(clouds)]
            cloud.header.stamp, cloud.header.frame_id = pose.header.stamp, "camera_optical_frame"
            probe.publish("pose", pose, BEST_EFFORT)
            probe.publish("points", cloud, BEST_EFFORT)


if __name__ == "__main__":
    # A clean end gives the shared memory back.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    _stream(*map(float, sys.argv[1:]))
