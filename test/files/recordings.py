"""Messages and bags, made with rosbags' own types and writers."""

from pathlib import Path

import numpy as np
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from view_path_planner.pose import Pose

EPOCH = 1_700_000_000
TF = "tf2_msgs/msg/TFMessage"


class Recording:
    def __init__(self, kind="sqlite3"):
        self.kind, self._messages = kind, []
        self._store = get_typestore(Stores.ROS1_NOETIC if kind == "ros1" else Stores.ROS2_JAZZY)
        if TF not in self._store.types:
            definition = "geometry_msgs/TransformStamped[] transforms"
            self._store.register(get_types_from_msg(definition, TF))

    def make(self, name, *values):
        return self._store.types[name.replace("/", "/msg/")](*values)

    def header(self, time, frame):
        stamp = self.make("builtin_interfaces/Time", EPOCH + int(time), round(time % 1 * 1e9))
        return self.make("std_msgs/Header", *[0] * (self.kind == "ros1"), stamp, frame)

    def cloud(self, time, frame, points):
        fields = [
            self.make("sensor_msgs/PointField", axis, 4 * i, 7, 1) for i, axis in enumerate("xyz")
        ]
        data = np.frombuffer(np.float32(points).tobytes(), np.uint8)
        layout = 1, len(points), fields, False, 12, len(data), data, True
        return self.make("sensor_msgs/PointCloud2", self.header(time, frame), *layout)

    def pose(self, time, frame, pose: Pose):
        at = self.make("geometry_msgs/Point", *pose.position)
        turn = self.make("geometry_msgs/Quaternion", *pose.orientation)
        both = self.make("geometry_msgs/Pose", at, turn)
        return self.make("geometry_msgs/PoseStamped", self.header(time, frame), both)

    def transform(self, time, parent, child, pose: Pose):
        at = self.make("geometry_msgs/Vector3", *pose.position)
        turn = self.make("geometry_msgs/Quaternion", *pose.orientation)
        link = self.header(time, parent), child, self.make("geometry_msgs/Transform", at, turn)
        return self.make("tf2_msgs/TFMessage", [self.make("geometry_msgs/TransformStamped", *link)])

    def add(self, topic, time, message):
        self._messages.append((time, topic, message))

    def save(self, folder: Path):
        if self.kind == "ros1":
            writer = rosbag1.Writer(path := folder / "recording.bag")
            serialize = self._store.serialize_ros1
        else:
            plugin = rosbag2.StoragePlugin[self.kind.upper()]
            writer = rosbag2.Writer(path := folder / "recording", version=8, storage_plugin=plugin)
            serialize = self._store.serialize_cdr
        with writer:
            types = {topic: message.__msgtype__ for _, topic, message in self._messages}
            lines = {t: writer.add_connection(t, types[t], typestore=self._store) for t in types}
            for time, topic, message in sorted(self._messages, key=lambda entry: entry[0]):
                # Bag time is weeks from header time, as in real recordings.
                writer.write(
                    lines[topic], int((time + 1e6) * 1e9), serialize(message, types[topic])
                )
        return path
