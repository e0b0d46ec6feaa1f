"""The node's delays, as a separate process sees them over DDS."""

from __future__ import annotations

import os
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.report import OUT, print_table, verdict
from test.ros.probe import Probe, positions_of
from test.ros.shapes import clearance, post_on, tower
from view_path_planner import Pose, Replanner, Settings, load_kernels
from view_path_planner.files.results import write_json
from view_path_planner.mission.strategy import Proposal, Request, optimise
from view_path_planner.ros.isolation import isolated_environment, node_process
from view_path_planner.scene.build import Scene
from view_path_planner.solve import solve

START = (0.0, -9.0, 1.0)
RADIUS = 0.3
SETTINGS = {"budget": 60, "robot_radius": RADIUS, "time_limit": 0.4, "landmarks": 200}
SETTINGS |= {"max_views": 3000, "view_spacing": 1.0}
REPLANS, BLOCKS, STARTS, COLD_SOLVES = 40, 20, 3, 20
_PAUSE = 0.3


@contextmanager
def planner_and_probe(settings: dict[str, Any]) -> Iterator[tuple[subprocess.Popen, Probe]]:
    os.environ.update(isolated_environment())
    with (
        Probe() as probe,
        node_process("planner_node", settings, stderr=subprocess.DEVNULL) as node,
    ):
        yield node, probe


def memory_mb(process: subprocess.Popen, peak: bool = False) -> float:
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.findall(rf"{'VmHWM' if peak else 'VmRSS'}:\s*(\d+)", status)[0]) * 1024 / 1e6


def site(step: float = 0.06) -> np.ndarray:
    """Three buildings."""
    shapes = (((-3, 0), 6.0, 4.0), ((6.5, 4), 3.0, 3.0), ((5, -4), 2.0, 2.0))
    return np.vstack([tower(centre, width, height, step) for centre, width, height in shapes])


def seconds_to_path(probe: Probe, cloud: np.ndarray, such_that: Any = len) -> float:
    """From just before the cloud's message is built, to the arrival of a path that fits."""
    count, began = len(probe.paths), time.monotonic()
    probe.send_cloud(cloud)
    while True:
        probe.wait(lambda count=count: len(probe.paths) > count)
        if such_that(positions_of(probe.paths[count])):
            return probe.path_times[count] - began
        count += 1


def first_path() -> float:
    with planner_and_probe(SETTINGS) as (_, probe):
        began = time.monotonic()
        probe.send_pose(START)
        probe.send_cloud(site())
        probe.wait_path()
        return probe.path_times[-1] - began


def changed_site(number: int) -> np.ndarray:
    """With a turret at a new place on the largest building."""
    turret = tower((-3 + 2 * np.cos(number * 2.4), 2 * np.sin(number * 2.4)), 2.0, 2.0, 0.06)
    return np.vstack([site(), turret + np.array([0, 0, 4])])


def warm_against_cold() -> list[tuple[float, float]]:
    """How far warm replans lie above the path of a cold 10 s solve of the same graph problem.

    First the graph path, on the landmarks; then the refined path, on the whole surface.
    """
    rounds, excess = [], []

    def noting(scene: Scene, request: Request) -> Proposal:
        rounds.append((scene, request, proposal := optimise(scene, request)))
        return proposal

    replanner = Replanner(Settings().updated(SETTINGS), strategy=noting)
    replanner.set_pose(Pose.from_angles(START))
    for number in range(1 + COLD_SOLVES):
        replanner.add_cloud(changed_site(number))
        replanner.step(number, force=True)
    for scene, request, warm in rounds[1:]:
        cold = solve(scene.problem, time_limit=10)
        path = scene.rig.aim(scene.graph.path(cold.nodes, request.start.rotation))
        excess.append(
            (warm.solution.cost / cold.cost - 1, scene.cost(warm.poses) / scene.cost(path) - 1)
        )
    return excess


def warm_replans(probe: Probe) -> tuple[list[float], list[float]]:
    """The delays, and the graphs' sizes."""
    seconds, views = [], []
    for number in range(REPLANS):
        time.sleep(_PAUSE)
        seconds.append(seconds_to_path(probe, changed_site(number)))
        views.append(probe.wait_status("following").views)
    return seconds, views


def blocked_paths(probe: Probe) -> list[float]:
    """A post appears on the path; every other time, in the middle of a solve."""
    seconds, cloud = [], site()
    for number in range(BLOCKS):
        post = post_on(probe.wait_path(), cloud)
        if number % 2:
            probe.trigger("replan")
            time.sleep(0.02 * (number - 1))

        def safe(path: np.ndarray, post: np.ndarray = post) -> bool:
            return not len(path) or clearance(path, post) >= RADIUS

        seconds.append(seconds_to_path(probe, np.vstack([cloud, post]), safe))
        probe.wait_path()
        time.sleep(2 * _PAUSE)
    return seconds


def huge_map() -> dict[str, Any]:
    """The same site at three times the size, and so densely sampled that it must be coarsened."""
    cloud = 3 * site(step=0.0054)
    with planner_and_probe(SETTINGS | {"budget": 180, "view_spacing": "auto"}) as (node, probe):
        probe.send_pose(np.multiply(START, (3, 3, 1)))
        probe.wait_status(such_that=lambda status: "Loading" not in status.message)
        time.sleep(1)
        seconds = seconds_to_path(probe, cloud)
        said = probe.wait_status("following").message
        return {"points": len(cloud), "seconds": seconds, "mb": memory_mb(node, True), "said": said}


def main() -> None:
    load_kernels()
    starts = [first_path() for _ in range(STARTS)]
    with planner_and_probe(SETTINGS) as (_, probe):
        probe.send_pose(START)
        seconds_to_path(probe, site())
        replans, views = warm_replans(probe)
        blocks = blocked_paths(probe)
    huge = huge_map()

    def row(what: str, seconds: list[float], percentile: int, target: float) -> list[Any]:
        figures = [f"{value:.3f}" for value in np.percentile(seconds, (50, 95, 100))]
        which = "worst" if percentile == 100 else f"{percentile}th percentile"
        met = np.percentile(seconds, percentile) <= target
        return [what, len(seconds), *figures, f"{which} ≤ {target} s", verdict(met)]

    print_table(
        f"The node at {np.median(views):,.0f} views x {SETTINGS['landmarks']} landmarks, "
        f"time_limit {SETTINGS['time_limit']}, clouds of {len(site()):,} points",
        ["Delay", "Runs", "Median (s)", "95th percentile (s)", "Worst (s)", "Target", ""],
        [
            row("Changed cloud to replanned path", replans, 95, 0.5),
            row("Obstacle to withdrawn path", blocks, 100, 0.2),
            row("Start of the process to first path", starts, 100, 5),
        ],
    )
    print_table(
        "A huge map in one message",
        ["Points", "To the path (s)", "Peak memory (MB)", "Status"],
        [[f"{huge['points']:,}", f"{huge['seconds']:.2f}", f"{huge['mb']:.0f}", huge["said"]]],
    )
    results = {"replans": replans, "views": views, "blocks": blocks, "starts": starts, "huge": huge}
    write_json(OUT / "node.json", results)
    print_table(
        f"The cost of {COLD_SOLVES} warm replans, above a cold 10 s solve",
        ("Path", "Median", "Worst", "Target: median within 3%"),
        (
            (name, f"{np.median(each):+.1%}", f"{max(each):+.1%}", verdict(np.median(each) <= 0.03))
            for name, each in zip(
                ("On the graph", "As published"), np.transpose(warm_against_cold()), strict=True
            )
        ),
    )


if __name__ == "__main__":
    main()
