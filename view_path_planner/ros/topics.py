"""The planner's topics and services, declared once for the node, its launch file and the manual."""

from __future__ import annotations

from typing import Any, NamedTuple

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from sensor_msgs.msg import CameraInfo, PointCloud2
from std_msgs.msg import Float64
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

PLANNER = "view_path_planner"


class Topic(NamedTuple):
    name: str
    type: Any
    meaning: str

    @property
    def type_name(self) -> str:
        """As in `nav_msgs/msg/Path`."""
        return "/".join([*self.type.__module__.split(".")[:2], self.type.__name__])

    @property
    def outside_name(self) -> str:
        """The name for another node of the same namespace."""
        return self.name.replace("~", PLANNER)


POINTS = Topic("points", PointCloud2, "The whole map or one view of it; see `cloud_mode`.")
POSE = Topic("pose", PoseStamped, "The robot's pose. One of the three pose topics, or TF, will do.")
POSE_WITH_COVARIANCE = Topic(
    "pose_with_covariance", PoseWithCovarianceStamped, "The robot's pose, as AMCL gives it."
)
ODOM = Topic("odom", Odometry, "The robot's pose, in the map frame or one that TF joins to it.")
CAMERA_INFO = Topic(
    "camera_info", CameraInfo, "Optional: the camera's focal length and image size."
)
MAP = Topic("map", OccupancyGrid, "Optional: a map or costmap of further obstacles.")
GOAL = Topic(
    "~/goal",
    PoseStamped,
    "Optional: where to end. The orientation is ignored, and z = 0 means at the robot's height.",
)
REMAINING_BUDGET = Topic(
    "~/remaining_budget", Float64, "Optional: the metres that are left, as from a battery monitor."
)

PATH = Topic(
    "~/path",
    Path,
    "From the robot to the end; x forward, z up. Sent after each replan and as the robot moves. "
    "Empty means stop.",
)
NEXT_LEG = Topic("~/next_leg", Path, "The next stretch of the path, for Nav2's controller.")
STATUS = Topic("~/status", DiagnosticStatus, "What the node is doing or waiting for.")
MARKERS = Topic("~/markers", MarkerArray, "Landmarks, views, flow, zones and the path driven.")
DIAGNOSTICS = Topic("/diagnostics", DiagnosticArray, "The status again. Not latched.")

REPLAN = Topic("~/replan", Trigger, "Plans anew, and answers without waiting for the plan.")
RESET = Topic("~/reset", Trigger, "Starts a new mission: forgets the map, travel, goal and plan.")

POSES = (POSE, POSE_WITH_COVARIANCE, ODOM)
"""In order of preference."""
SENSORS = (POINTS, *POSES, CAMERA_INFO, MAP)
INPUTS = (*SENSORS, GOAL, REMAINING_BUDGET)
OUTPUTS = (PATH, NEXT_LEG, STATUS, MARKERS, DIAGNOSTICS)
SERVICES = (REPLAN, RESET)
