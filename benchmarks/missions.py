"""Seeded missions over all robot and camera kinds, with noisy poses and clouds."""

from __future__ import annotations

import argparse
import dataclasses
import itertools
import math
import time
from functools import cache, partial
from typing import Any

import numpy as np

from benchmarks.mission_checks import KnownObstacles, paces
from benchmarks.report import OUT, print_table, verdict
from benchmarks.simulated import in_parallel, parser_for
from view_path_planner.cli.options import settings_from
from view_path_planner.files.results import write_json
from view_path_planner.mission import State
from view_path_planner.pose import Pose, angles_of
from view_path_planner.sim import SCENES, World, load_world
from view_path_planner.sim.run import Mission
from view_path_planner.sim.space import TrueSpace

ROBOTS = list(
    itertools.product(("planar", "flying"), ("turning", "forward", "look_at", "omnidirectional"))
)
SENSORS = ("monocular", "stereo", "depth")
PLACES = list(itertools.product(SCENES, ROBOTS))
POSE_NOISE = 0.02
_CLOUD_JITTER = 0.005
_STEPS_AT_REST, _POSES_PER_STEP = 16, 5
_SMALL_PROBLEMS = {"landmarks": 100, "max_views": 500, "iterations": 6, "relaxation": "none"}

FAULTS = {
    "unsafe_path": "A published path passes a known obstacle or leaves the allowed area",
    "collision": "The robot touches a known obstacle or leaves the allowed area",
    "overrun": "It overruns a budget that sufficed, by more than pose_tolerance",
    "pacing": "It paces to and fro",
    "no_end": "The mission does not end as done",
    "goal_missed": "It ends away from its goal",
    "idle": "It uses under a third of its budget, with a fifth of the surface missed",
    "restless": "At rest in an unchanged world, it loses its plan or some budget",
    "error": "The planner raises an error",
}


def mission_for(seed: int, args: argparse.Namespace) -> Mission:
    """Each run of 96 seeds has every mix of scene, motion, camera mode and sensor once."""
    random = np.random.default_rng(seed)
    world = _world(seed // len(SENSORS) % len(PLACES))
    start, budget = world.start.position, round(random.uniform(0.35, 0.6) * world.tight_budget, 1)
    changes = {"seed": seed, "sensor": SENSORS[seed % len(SENSORS)], "budget": budget}
    end = random.choice(["free", "home", "goal"])
    if end == "goal":
        places = _roomy_places(world)
        changes["goal"] = random.choice(places[np.linalg.norm(places - start, axis=1) < budget / 3])
    settings = world.settings.updated(changes | _SMALL_PROBLEMS | {"return_home": end == "home"})
    return Mission.start(
        world, settings_from(args, settings), survey=random.random() < 0.75, pose_noise=POSE_NOISE
    )


def fly(seed: int, args: argparse.Namespace) -> dict[str, Any]:
    """Run one mission, halting once on the way, and note its faults."""
    mission, faults = mission_for(seed, args), set()
    robot, replanner, settings = mission.robot, mission.replanner, mission.robot.settings
    halt_at, budget_sufficed = settings.budget / 3, True
    while robot.travelled < 3 * settings.budget:
        earlier_path, had_plan = robot.path_ahead(), replanner.plan is not None
        mission.think()
        if replanner.status.state is State.FAILED:
            faults.add("error")
        if mission.ended:
            break
        known = KnownObstacles(robot)
        if known.are_hit_by(replanner.path):
            faults.add("unsafe_path")
        if replanner.status.state is State.OVER_BUDGET and had_plan:
            budget_sufficed &= not known.are_hit_by(earlier_path, slack=-2 * settings.voxel_size)
        if robot.travelled >= halt_at:
            halt_at = math.inf
            if not _rests(mission):
                faults.add("restless")
        ahead = robot.path_ahead()
        if known.are_hit_by(ahead.between(0, mission.move()), slack=3 * POSE_NOISE):
            faults.add("collision")

    result = mission.result()
    goal = robot.world.start.position if settings.return_home else settings.goal
    miss = 0.0 if goal is None else math.dist(goal, robot.pose.position)
    overrun = robot.travelled - settings.budget
    at_the_end = {
        "overrun": budget_sufficed and overrun > settings.pose_tolerance,
        "pacing": paces(robot.driven()),
        "no_end": replanner.status.state is not State.DONE,
        "goal_missed": miss > settings.pose_tolerance + 3 * POSE_NOISE,
        "idle": robot.travelled < settings.budget / 3 and result["coverage"] < 0.8,
    }
    faults.update(name for name, found in at_the_end.items() if found)
    if args.plot:
        from view_path_planner.sim.picture import draw_mission

        draw_mission(OUT / f"mission_{seed}.png", robot, mission.moments, f"mission {seed}")
    kind = f"{robot.world.name}, {settings.motion}, {settings.camera_mode}, {settings.sensor}"
    facts = {"overrun": overrun, "budget_sufficed": budget_sufficed}
    return {"seed": seed, "kind": kind, "faults": sorted(faults)} | facts | result


def _rests(mission: Mission) -> bool:
    """Stand still while jittered poses and clouds come in; whether plan and budget are kept."""
    replanner, cloud, random = mission.replanner, mission.robot.cloud(), np.random.default_rng(0)
    states = []
    for _ in range(_STEPS_AT_REST):
        replanner.add_cloud(random.normal(random.permutation(cloud), _CLOUD_JITTER))
        for _ in range(_POSES_PER_STEP):
            replanner.set_pose(mission.robot.reported_pose())
        mission.think()
        states.append((replanner.plan, replanner.remaining_budget))
    replanner.add_cloud(cloud)
    mission.think()
    # What it saw just before the halt is news, and may lead to one more plan.
    plans, budgets = zip(*states[_STEPS_AT_REST // 4 :], strict=True)
    # The last bit of real travel, less than the tolerance, may be charged late.
    late_charge = replanner.settings.pose_tolerance + 3 * POSE_NOISE
    return all(plan is plans[0] for plan in plans) and np.ptp(budgets) <= late_charge


@cache
def _world(place: int) -> World:
    """A scene for one kind of robot, which starts at a random place and faces the structure."""
    scene, (motion, camera_mode) = PLACES[place]
    world, changes = load_world(scene), {"motion": motion, "camera_mode": camera_mode}
    if motion == "flying":
        ceiling = 2.0 if scene == "room" else 5.5
        changes |= {"min_height": 0.6, "max_height": ceiling, "pitch_range_deg": (-60, 20)}
    if place % 3 == 0:
        changes["keep_out"] = (1.5, -7.5, 2.5, -3.5)
    world = dataclasses.replace(world, settings=world.settings.updated(changes))
    places = _roomy_places(world)
    near = places[world.surface.distances(places) < 4]
    position = np.random.default_rng(place).choice(near)
    offsets = world.surface.sample(1000)[0] - position
    yaw, _ = angles_of(offsets[np.linalg.norm(offsets, axis=1).argmin()])
    return dataclasses.replace(world, start=Pose.from_angles(position, float(yaw)))


@cache
def _roomy_places(world: World) -> np.ndarray:
    settings = world.settings.updated({"robot_radius": 0.7})
    space = TrueSpace(world.surface, settings, world.start.position)
    places = space.reachable_positions()
    steps = 0.5 * np.array([[1, 1, 0], [1, -1, 0], [-1, 1, 0], [-1, -1, 0]])
    return places[np.all([space.allowed(places + step) for step in steps], axis=0)]


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(100), metavar="N")
    parser.add_argument("--plot", action="store_true", help="draw each mission")
    args, began = parser.parse_args(), time.perf_counter()
    results = in_parallel(partial(fly, args=args), args.seeds, args.jobs)
    write_json(OUT / "missions.json", {"missions": results})

    counts = {fault: sum(fault in result["faults"] for result in results) for fault in FAULTS}
    print_table(
        f"{len(results)} seeded missions",
        ("Fault", "Missions", "Target: 0"),
        ((FAULTS[fault], count, verdict(count == 0)) for fault, count in counts.items()),
    )
    print_table(
        "Missions with a fault",
        ("Seed", "Kind", "Faults", "Length (m)", "Last status"),
        (
            (r["seed"], r["kind"], ", ".join(r["faults"]), f"{r['length']:.1f}", r["message"])
            for r in results
            if r["faults"]
        ),
    )
    overrun = max((r["overrun"] for r in results if r["budget_sufficed"]), default=0.0)
    totals = {
        "Travel (m)": sum(r["length"] for r in results),
        "Replans": sum(r["replans"] for r in results),
        "Largest overrun (cm)": 100 * max(overrun, 0),
        "Budgets that a new obstacle made too small": sum(
            not r["budget_sufficed"] for r in results
        ),
        "Missions that touched true surface, known or not": sum(
            r["collisions"] > 0 for r in results
        ),
        "Time (s)": time.perf_counter() - began,
    }
    print_table("In all", ("", ""), ((name, f"{total:.0f}") for name, total in totals.items()))


if __name__ == "__main__":
    main()
