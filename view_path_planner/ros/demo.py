"""The planner and the simulated camera as two ROS 2 processes, until the mission ends."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import time
from typing import Any

from view_path_planner.errors import InputError
from view_path_planner.ros.isolation import isolated_environment, node_process
from view_path_planner.ros.simulated_camera_options import OPTIONS
from view_path_planner.sim import load_world

_TIME_LIMIT = 0.5


def demo_parameters(scene: str, values: dict[str, Any]) -> dict[str, Any]:
    """For both nodes: the robot that suits the scene, with these values over it."""
    return load_world(scene).settings.updated({"time_limit": _TIME_LIMIT, **values}).to_dict()


def run_demo(parameters: dict[str, Any], camera_options: dict[str, Any]) -> int:
    """Returns the exit status."""
    environment = os.environ | isolated_environment()
    print(
        f"Running on this computer alone, in ROS domain {environment['ROS_DOMAIN_ID']}.", flush=True
    )
    camera_parameters = parameters | camera_options | {"end_with_mission": True}
    with (
        node_process("planner_node", parameters, env=environment) as planner,
        node_process("simulated_camera_node", camera_parameters, env=environment) as camera,
    ):
        while camera.poll() is None:
            if planner.poll() is not None:
                print(f"The planner exited with status {planner.returncode}.", file=sys.stderr)
                return 1
            time.sleep(0.2)
        return camera.returncode


def main() -> None:
    parser = argparse.ArgumentParser(prog=f"python -m {__spec__.name}", description=__doc__)
    for name in ("scene", "speed"):
        parser.add_argument(f"--{name}", default=OPTIONS[name].default, help=OPTIONS[name].meaning)
    parser.add_argument("--budget", help="In metres; by default about one lap of the scene.")
    parser.add_argument("--plot", default="out/demo.png", help="The picture (%(default)s).")
    given = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        parameters = demo_parameters(given.scene, {"budget": given.budget} if given.budget else {})
        options = {"scene": given.scene, "speed": given.speed, "picture": given.plot}
        sys.exit(run_demo(parameters, options))
    except InputError as error:
        parser.exit(2, f"error: {error}\n")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


if __name__ == "__main__":
    main()
