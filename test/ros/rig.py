"""A running planner, however it was started, with a probe that drives it."""

import os
import signal
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree
from visualization_msgs.msg import MarkerArray

from test.ros.probe import Probe
from test.ros.shapes import START, tower
from view_path_planner.config import Settings
from view_path_planner.ros.isolation import isolated_environment

BUDGET, RADIUS = 30.0, 0.4
QUICK = {"iterations": 6, "max_views": 400, "landmarks": 60}
"""Small, and by a count in place of the clock, so that a loaded machine makes the same plans."""
_BAD_POSE = "Cannot use the pose: the position"


def ros_environment():
    return isolated_environment() | {"ROS_PYTHON_CHECK_FIELDS": "1"}


def planner_parameters(folder):
    return {"budget": 30, "robot_radius": RADIUS, "state_file": str(folder / "state.json")}


def fault_environment(folder):
    paths = [str(Path(__file__).with_name("faults")), os.environ.get("PYTHONPATH")]
    return {
        "SOLVER_FAULT": str(folder / "fault"),
        "PYTHONPATH": os.pathsep.join(filter(None, paths)),
    }


class Rig(Probe):
    """`bounce(signal)` signals the planner, has it started again, and returns its exit status."""

    def __init__(self, folder, bounce):
        super().__init__()
        self.folder, self._bounce = folder, bounce
        self.tower = tower()
        self._usual = Settings(**planner_parameters(folder)).to_dict()

    def begin(self, start=START, quick=True, **settings):
        """A new mission with no cloud yet, and with the robot at `start` unless that is None."""
        self.withdraw()
        (self.folder / "fault").unlink(missing_ok=True)
        answer = self.set(**self._usual | (QUICK if quick else {}) | settings)
        assert answer.successful, answer.reason
        if start is not None:
            # Only the planner's complaint shows that it hears this publisher.
            broken = self.pose(start)
            broken.pose.position.x = float("nan")
            self.wait_status(saying=_BAD_POSE, sending=lambda: self.publish("pose", broken))
            self.wait_status(
                such_that=lambda status: _BAD_POSE not in status.message,
                sending=lambda: self.send_pose(start),
            )
        assert self.trigger("reset").success
        self.statuses.clear()
        self.wait_status(such_that=lambda status: status.state in ("no_cloud", "no_pose"))
        self.wait(lambda: not self.paths or not self.paths[-1].poses)

    def first_plan(self, **settings):
        """The path of a new mission round the tower."""
        self.begin(**settings)
        self.send_cloud(self.tower)
        self.wait_status("following")
        return self.wait_path()

    def markers(self, such_that):
        """The latest markers by their namespaces, once they fit."""
        arrays = self.listen("view_path_planner/markers", MarkerArray)

        def fitting():
            named = {}
            for marker in arrays[-1].markers if arrays else ():
                named.setdefault(marker.ns, []).append(marker)
            return such_that(named) and named

        return self.wait(fitting)

    def assert_landmarks_lie_on(self, cloud):
        """The markers may at first be those of an earlier plan."""
        tree = cKDTree(cloud)

        def on_the_cloud(named):
            places = [marker.pose.position for marker in named.get("landmarks", ())]
            return places and np.median(tree.query([[p.x, p.y, p.z] for p in places])[0]) < 0.1

        self.markers(on_the_cloud)

    def restart(self, stop_signal=signal.SIGINT):
        """Returns the exit status, once the new process has spoken."""
        self.withdraw()
        exit_status = self._bounce(stop_signal)
        self.statuses.clear()
        self.wait_status("no_cloud")
        return exit_status
