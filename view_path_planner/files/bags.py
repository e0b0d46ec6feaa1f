"""ROS 1 and ROS 2 bags (sqlite3 and MCAP), through rosbags."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from view_path_planner.errors import InputError
from view_path_planner.files.point_cloud2 import decode_cloud
from view_path_planner.files.reading import library_errors, reading
from view_path_planner.files.scene_file import SceneFile

CLOUD = "sensor_msgs/msg/PointCloud2"
_DAMAGED = "it is not a ROS bag, or it is cut short or damaged"


class Bag:
    """An open bag."""

    def __init__(self, reader: Any) -> None:
        self._reader = reader
        self.topics: dict[str, Any] = {
            name: topic for name, topic in reader.topics.items() if topic.msgcount
        }

    def topics_of(self, types: Collection[str]) -> list[str]:
        return [name for name, topic in self.topics.items() if topic.msgtype in types]

    def contents(self) -> str:
        """Its topics and their types, for a message."""
        listed = [
            f"{name} ({str(t.msgtype).rpartition('/')[2]})" for name, t in self.topics.items()
        ]
        return ", ".join(listed[:20]) + (", ..." if len(listed) > 20 else "") or "nothing"

    @property
    def duration(self) -> float:
        return self._reader.duration * 1e-9

    def messages(self, topics: Collection[str]) -> Iterator[tuple[str, float, Any]]:
        """Each message of these topics, with its topic and the seconds since the bag began."""
        connections = [each for name in topics for each in self.topics[name].connections]
        if not connections:
            return
        start = self._reader.start_time
        with library_errors(_DAMAGED):
            for connection, time, data in self._reader.messages(connections):
                message = self._reader.deserialize(data, connection.msgtype)
                yield connection.topic, (time - start) * 1e-9, message


def is_bag(path: Path) -> bool:
    if path.is_dir():
        return any(path.glob("*.db3*")) or any(path.glob("*.mcap*"))
    own_metadata = path.name == "metadata.yaml" and is_bag(path.parent)
    return own_metadata or path.suffix.lower() in (".bag", ".db3", ".mcap")


@contextmanager
def open_bag(path: str | Path) -> Iterator[Bag]:
    """Every InputError inside the block gets the bag's name."""
    from rosbags.highlevel import AnyReader

    with reading(path) as file:
        if not is_bag(file):
            raise InputError("it is not a bag: a .bag, .db3 or .mcap file, or a ROS 2 bag's folder")
        with library_errors(_DAMAGED):
            reader = AnyReader([_entry(file)], default_typestore=_ros2_types())
            reader.open()
        try:
            yield Bag(reader)
        finally:
            reader.close()


def read_cloud_message(file: Path) -> SceneFile:
    """One serialized ROS 2 PointCloud2."""
    with library_errors("it is cut short, or not a serialized PointCloud2"):
        return SceneFile(decode_cloud(_ros2_types().deserialize_cdr(file.read_bytes(), CLOUD)))


def _entry(file: Path) -> Path:
    """What rosbags can open. A recorder that was killed leaves its folder without metadata."""
    if file.name == "metadata.yaml":
        return file.parent
    if not file.is_dir() or (file / "metadata.yaml").exists():
        return file
    parts = [*file.glob("*.db3"), *file.glob("*.mcap")]
    if len(parts) != 1:
        raise InputError("the bag has no metadata.yaml: `ros2 bag reindex` writes it again")
    return parts[0]


def _ros2_types() -> Any:
    """For bags from before ROS 2 Iron, which do not hold their messages' definitions."""
    from rosbags.typesys import Stores, get_typestore

    return get_typestore(Stores.ROS2_HUMBLE)
