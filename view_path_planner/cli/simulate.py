"""`view-path-planner simulate`: a closed-loop mission without ROS."""

from __future__ import annotations

import argparse

from view_path_planner.cli import options
from view_path_planner.cli.progress import ProgressLine, interruptible


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--scene",
        default="building",
        metavar="NAME_OR_FILE",
        help="building (default), building_with_obstacle, room, objects, or a mesh or cloud file",
    )
    parser.add_argument(
        "--policy",
        default="planner",
        choices=("planner", "greedy", "orbit", "shortest"),
        help="the planner (default), or a rival with the same knowledge",
    )
    parser.add_argument(
        "--budget", type=options.number(0), metavar="L", help="in metres (default: about one lap)"
    )
    parser.add_argument(
        "--seed", type=options.number(0, int), metavar="N", help="of the noise and the search"
    )
    parser.add_argument(
        "--no-survey", action="store_true", help="start from the first picture alone"
    )
    parser.add_argument(
        "--pose-noise",
        type=options.number(0),
        default=0.0,
        metavar="M",
        help="the standard deviation of the position that the planner is told",
    )
    parser.add_argument(
        "--first-plan", action="store_true", help="replan only if the path is blocked"
    )
    parser.add_argument(
        "--cold-start", action="store_true", help="do not seed a search with the previous plan"
    )
    options.add_settings(parser)
    options.add_plot(parser)
    parser.add_argument(
        "--animation", type=options.output_path, metavar="GIF", help="the mission as it unfolds"
    )
    options.add_output(parser)


def run(args: argparse.Namespace) -> None:
    from view_path_planner.sim import load_world
    from view_path_planner.sim.run import REPEATABLE, Mission

    world = load_world(args.scene)
    base = world.settings.updated(REPEATABLE)
    settings = options.settings_from(args, base, budget=args.budget, seed=args.seed)
    with ProgressLine() as show:
        show("finding what can be seen")
        mission = Mission.start(
            world,
            settings,
            policy=args.policy,
            survey=not args.no_survey,
            pose_noise=args.pose_noise,
            replanning=not args.first_plan,
            warm_start=not args.cold_start,
        )
        with interruptible() as cancel:
            mission.run(cancel, lambda moment: show(moment.summary()))

    result = mission.result()
    identity = {"scene": world.name, "policy": args.policy, "settings": settings.to_dict()}
    options.emit(args, result | identity)
    options.say(f"{mission.moments[-1].summary()}. {result['message']}")
    if args.plot or args.animation:
        from view_path_planner.sim.picture import animate_mission, draw_mission

        for path, draw in ((args.plot, draw_mission), (args.animation, animate_mission)):
            if path:
                draw(path, mission.robot, mission.moments, f"{world.name}, {args.policy}")
