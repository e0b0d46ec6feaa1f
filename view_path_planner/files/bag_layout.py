"""Find in a bag the topics and frames that the planner needs, or say what it lacks."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.bags import CLOUD, Bag
from view_path_planner.files.messages import frame_of, is_fixed_frame, pose_of, seconds_of
from view_path_planner.files.transforms import TransformTree

_POSES = (
    "geometry_msgs/msg/PoseStamped",
    "geometry_msgs/msg/PoseWithCovarianceStamped",
    "nav_msgs/msg/Odometry",
)
_TF = ("tf2_msgs/msg/TFMessage", "tf/msg/tfMessage")
_NOT_THE_ROBOT = ("goal", "initialpose", "setpoint", "target")
_ROBOT_FRAMES = ("base_link", "base_footprint", "body")
_TF_MESSAGES_SURVEYED = 20_000


@dataclass(frozen=True)
class BagLayout:
    cloud_topic: str
    cloud_frame: str
    pose_topic: str | None
    """None where the robot's pose is that of `robot_frame` in TF."""
    tf_topics: list[str]
    camera_info_topic: str | None
    grid_topic: str | None
    map_frame: str
    robot_frame: str
    tree: TransformTree
    """Which frames TF joins, at any time."""


def cloud_topic_of(bag: Bag, wanted: str | None = None) -> str:
    """Of several, the one with the most messages."""
    topics = _candidates(bag, (CLOUD,), wanted)
    if not topics:
        raise InputError(f"the bag has no point clouds (PointCloud2); it has {bag.contents()}")
    return topics[0]


def find_layout(
    bag: Bag, settings: Settings, cloud_topic: str | None = None, pose_topic: str | None = None
) -> BagLayout:
    cloud_topic, tf_topics = cloud_topic_of(bag, cloud_topic), bag.topics_of(_TF)
    cloud_frame = frame_of(_first(bag, cloud_topic))
    tree = _survey_transforms(bag, tf_topics)
    pose_frames = {
        topic: frame_of(_first(bag, topic)) for topic in _candidates(bag, _POSES, pose_topic)
    }
    robot_frames = (settings.robot_frame, *_ROBOT_FRAMES, cloud_frame)
    in_tf = (f for f in robot_frames if tree.moving_link(f) and not is_fixed_frame(f))
    robot_frame = next(in_tf, None)
    if pose_frames:
        pose_topic = min(pose_frames, key=lambda topic: pose_frames[topic] != settings.map_frame)
        anchor = pose_frames[pose_topic] or settings.map_frame
        robot_frame = getattr(_first(bag, pose_topic), "child_frame_id", "") or settings.robot_frame
    elif robot_frame is not None:
        anchor = tree.root(robot_frame)
    else:
        raise InputError(
            f"the bag has clouds on {cloud_topic}, but no pose of the robot: no PoseStamped, "
            f"PoseWithCovarianceStamped or Odometry, and no moving transform in /tf to "
            f"'{settings.robot_frame}' or '{cloud_frame}'; it has {bag.contents()}"
        )
    map_frame = settings.map_frame if tree.root(settings.map_frame) == tree.root(anchor) else anchor
    if is_fixed_frame(cloud_frame) and tree.root(cloud_frame) != tree.root(map_frame):
        raise InputError(
            f"the bag has no transform from the clouds' frame '{cloud_frame}' to the poses' "
            f"frame '{map_frame}'; record /tf and /tf_static too"
        )
    cameras = _candidates(bag, ("sensor_msgs/msg/CameraInfo",))
    grids = _candidates(bag, ("nav_msgs/msg/OccupancyGrid",))
    return BagLayout(
        cloud_topic=cloud_topic,
        cloud_frame=cloud_frame,
        pose_topic=pose_topic,
        tf_topics=tf_topics,
        camera_info_topic=next(iter(cameras), None),
        grid_topic=next((topic for topic in grids if topic.split("/")[-1] == "map"), None),
        map_frame=map_frame,
        robot_frame=robot_frame.lstrip("/"),
        tree=tree,
    )


def add_transforms(tree: TransformTree, topic: str, message: Any) -> None:
    """Like tf2, pass over a transform that is not valid."""
    for each in message.transforms:
        stamp = 0.0 if topic.endswith("static") else seconds_of(each.header.stamp)
        with suppress(InputError):
            tree.add(frame_of(each), each.child_frame_id.lstrip("/"), stamp, pose_of(each))


def _survey_transforms(bag: Bag, topics: list[str]) -> TransformTree:
    """Which frames TF joins: the first transform of each pair."""
    tree = TransformTree()
    seen: set[tuple[str, str, bool]] = set()
    for topic, _, message in islice(bag.messages(topics), _TF_MESSAGES_SURVEYED):
        links = {
            (frame_of(each), each.child_frame_id, bool(seconds_of(each.header.stamp)))
            for each in message.transforms
        }
        if not links <= seen:
            seen |= links
            add_transforms(tree, topic, message)
    return tree


def _candidates(bag: Bag, types: tuple[str, ...], wanted: str | None = None) -> list[str]:
    """The topics of these types, busiest first; or just the wanted one."""
    topics = sorted(bag.topics_of(types), key=lambda topic: -bag.topics[topic].msgcount)
    if wanted is None:
        return [topic for topic in topics if not any(word in topic for word in _NOT_THE_ROBOT)]
    if named := [topic for topic in topics if topic.strip("/") == wanted.strip("/")]:
        return named
    kinds = " or ".join(kind.rpartition("/")[2] for kind in types)
    raise InputError(f"the bag has no {kinds} on {wanted}; it has {bag.contents()}")


def _first(bag: Bag, topic: str) -> Any:
    for _, _, message in bag.messages([topic]):
        return message
    raise InputError(f"it is cut short or damaged: the messages of {topic} are missing")
