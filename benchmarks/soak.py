"""A depth camera's 640 x 480 clouds at 30 Hz for ten minutes: any backlog, and the memory."""

from __future__ import annotations

import argparse
import time

import numpy as np

from benchmarks.node import memory_mb, planner_and_probe
from benchmarks.report import OUT, print_table, verdict
from test.ros.depth_camera import depth_camera
from view_path_planner.files.results import write_json
from view_path_planner.mission import load_kernels

RATE = 30
SETTINGS = {"budget": 1000, "cloud_mode": "accumulate", "sensor": "depth", "time_limit": 0.4}
_PARTS = 5
_MOST_AGE, _MOST_AGEING = 1.0, 0.1
_MOST_MB, _MOST_GROWTH = 1000, 0.05


def soak(seconds: float) -> np.ndarray:
    """Ten samples a second of the age of the newest cloud in the map, memory, clouds and plans.

    The camera takes no notice of the plans, so the planner never rests.
    """
    samples, stamps = [], set()
    with planner_and_probe(SETTINGS) as (node, probe), depth_camera(RATE, seconds + 120):
        probe.wait_status(such_that=lambda status: status.replans > 0)
        began, heard = time.monotonic(), len(probe.statuses)
        while time.monotonic() - began < seconds:
            time.sleep(0.1)
            news = probe.statuses[heard:]
            heard += len(news)
            stamps |= {status.cloud_stamp for status in news}
            age = time.time() - probe.status.cloud_stamp
            samples.append([age, memory_mb(node), len(stamps), probe.status.replans])
    return np.array(samples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600, help="default: 600")
    seconds = parser.parse_args().seconds
    load_kernels()
    samples = soak(seconds)
    parts, each = np.array_split(samples, _PARTS), seconds / _PARTS
    ages = [np.percentile(part[:, 0], 95) for part in parts]
    memory = [part[:, 1].max() for part in parts]
    print_table(
        f"640 x 480 clouds at {RATE} Hz, best effort, for {seconds:g} s",
        ["Seconds", "Clouds used per s", "Age, 95th percentile (s)", "Memory (MB)", "Replans"],
        [
            [
                f"{number * each:g} to {(number + 1) * each:g}",
                f"{np.ptp(part[:, 2]) / each:.1f}",
                f"{ages[number]:.3f}",
                f"{memory[number]:.0f}",
                f"{np.ptp(part[:, 3]):.0f}",
            ]
            for number, part in enumerate(parts)
        ],
    )
    level = memory[-1] <= (1 + _MOST_GROWTH) * max(memory[:-2]) and max(memory) < _MOST_MB
    fresh = ages[-1] <= ages[0] + _MOST_AGEING and max(ages) < _MOST_AGE
    print(f"Age level to {_MOST_AGEING} s and under {_MOST_AGE} s: {verdict(fresh)}.")
    print(f"Memory level to {_MOST_GROWTH:.0%} and under {_MOST_MB} MB: {verdict(level)}.")
    write_json(OUT / "soak.json", {"columns": ["age", "mb", "clouds", "replans"], "rows": samples})


if __name__ == "__main__":
    main()
