"""An outside program that drives the planner over DDS, by the public names alone."""

import threading
import time

import numpy as np
import rclpy
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Header
from std_srvs.srv import Trigger

from view_path_planner.pose import Pose, Poses
from view_path_planner.ros.messages import cloud_message, pose_messages

PATIENCE = 90.0
"""Seconds. Only a failing test waits this long, but a loaded machine may need much of it."""
RELIABLE = QoSProfile(depth=10)
BEST_EFFORT = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
EVERY_LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Status:
    """Its keys are attributes: `state` is text, and the others are numbers."""

    def __init__(self, message):
        self.message, self.level = message.message, ord(message.level)
        for pair in message.values:
            setattr(self, pair.key, pair.value if pair.key == "state" else float(pair.value))

    def __repr__(self):
        return repr(vars(self))


class Probe:
    """Needs the isolated environment to be set already."""

    def __init__(self):
        self._context = rclpy.Context()
        rclpy.init(args=[], context=self._context)
        self.node = rclpy.create_node("probe", context=self._context)
        self.statuses, self.paths, self.path_times = [], [], []
        self._publishers, self._clients, self._listeners = {}, {}, []
        self.node.create_subscription(Path, "view_path_planner/path", self._on_path, EVERY_LATCHED)
        self.node.create_subscription(
            DiagnosticStatus,
            "view_path_planner/status",
            lambda message: self.statuses.append(Status(message)),
            EVERY_LATCHED,
        )
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self._open = True
        self._thread = threading.Thread(target=self._spin, daemon=True)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._open = False
        self._thread.join()
        self.node.destroy_node()
        rclpy.shutdown(context=self._context)

    @property
    def status(self):
        return self.statuses[-1] if self.statuses else None

    def wait(self, condition, sending=None, patience=PATIENCE):
        """The first true value of `condition()`. Meanwhile `sending()` is called now and then."""
        end, send_at = time.monotonic() + patience, 0.0
        while True:
            if sending and time.monotonic() > send_at:
                sending()
                send_at = time.monotonic() + 0.25
            if value := condition():
                return value
            assert time.monotonic() < end, f"waited in vain; the status is {self.status}"
            time.sleep(0.005)

    def wait_status(self, state=None, saying="", such_that=lambda _: True, sending=None):
        """The present status or a later one that fits."""
        first = max(len(self.statuses) - 1, 0)

        def fits(status):
            return state in (None, status.state) and saying in status.message and such_that(status)

        return self.wait(lambda: next(filter(fits, self.statuses[first:]), None), sending)

    def wait_path(self, such_that=len, sending=None):
        """The positions (n, 3) of the latest path, once they fit."""

        def fitting():
            positions = positions_of(self.paths[-1]) if self.paths else None
            return positions is not None and such_that(positions) and [positions]

        return self.wait(fitting, sending)[0]

    def listen(self, topic, message_type, qos=EVERY_LATCHED):
        """A list that gathers the topic's messages."""
        heard = []
        self._listeners.append(
            self.node.create_subscription(message_type, topic, heard.append, qos)
        )
        return heard

    def publish(self, topic, message, qos=EVERY_LATCHED):
        """Latched by default, so that one message is sure to arrive."""
        if topic not in self._publishers:
            self._publishers[topic] = self.node.create_publisher(type(message), topic, qos)
        self._publishers[topic].publish(message)

    def withdraw(self, *topics):
        """Destroy these publishers, or else all publishers and listeners."""
        for topic in topics or list(self._publishers):
            self.node.destroy_publisher(self._publishers.pop(topic))
        while self._listeners and not topics:
            self.node.destroy_subscription(self._listeners.pop())

    def header(self, frame="map", stamp=None):
        when = self.node.get_clock().now() if stamp is None else rclpy.time.Time(seconds=stamp)
        return Header(stamp=when.to_msg(), frame_id=frame)

    def pose(self, position, yaw=0.0, **header):
        (pose,) = pose_messages(Poses.of([Pose.from_angles(position, yaw)]))
        return PoseStamped(header=self.header(**header), pose=pose)

    def send_pose(self, position, yaw=0.0, **header):
        self.publish("pose", self.pose(position, yaw, **header))

    def send_cloud(self, points, qos=LATCHED, **header):
        """Returns the cloud's stamp."""
        message = cloud_message(points, self.header(**header))
        self.publish("points", message, qos)
        return message.header.stamp.sec + message.header.stamp.nanosec * 1e-9

    def trigger(self, name):
        return self._call(name, Trigger, Trigger.Request())

    def set(self, **values):
        """Returns the node's answer, with `successful` and `reason`."""
        parameters = [Parameter(name, value=v).to_parameter_msg() for name, v in values.items()]
        request = SetParametersAtomically.Request(parameters=parameters)
        return self._call("set_parameters_atomically", SetParametersAtomically, request).result

    def _call(self, name, service, request):
        """Asks again, since a request to a server that has only just started can get lost."""
        if name not in self._clients:
            self._clients[name] = self.node.create_client(service, f"view_path_planner/{name}")
        client, answers, asked_at = self._clients[name], [], [-np.inf]

        def ask():
            if client.service_is_ready() and time.monotonic() - asked_at[0] > 5:
                answers.append(client.call_async(request))
                asked_at[0] = time.monotonic()

        self.wait(lambda: ask() or (answers and answers[-1].done()))
        return answers[-1].result()

    def _on_path(self, message):
        self.path_times.append(time.monotonic())
        self.paths.append(message)

    def _spin(self):
        while self._open:
            self._executor.spin_once(timeout_sec=0.05)


def positions_of(path):
    places = [stamped.pose.position for stamped in path.poses]
    return np.array([[at.x, at.y, at.z] for at in places]).reshape(-1, 3)
