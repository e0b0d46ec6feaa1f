"""Subscriptions that hear any publisher, since no single QoS does."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from view_path_planner.ros.topics import Topic

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)

_Kind = tuple[ReliabilityPolicy, DurabilityPolicy]
_KINDS: dict[str, _Kind] = {
    "reliable": (ReliabilityPolicy.RELIABLE, DurabilityPolicy.VOLATILE),
    "best_effort": (ReliabilityPolicy.BEST_EFFORT, DurabilityPolicy.VOLATILE),
    "latched": (ReliabilityPolicy.RELIABLE, DurabilityPolicy.TRANSIENT_LOCAL),
}
_BACKLOG_SECONDS = 1.0
_LINGER_SECONDS = 2.0
"""A subscription outlives its publishers, so that a message on its way is not lost."""


class MatchedSubscription:
    """One subscription for each kind of publisher that the topic has, renewed by `match`.

    Where publishers of several kinds share the topic, a message can arrive more than once.
    """

    def __init__(
        self, node: Node, topic: Topic, callback: Callable[[Any], None], depth: int = 1
    ) -> None:
        self.topic = topic
        self.name: str = node.resolve_topic_name(topic.name)
        self.heard = False
        self.published_since: float | None = None
        """Since when, on the steady clock, the topic has had a publisher."""
        self.other_type: str | None = None
        """What is published there in place of the right type."""
        self._node, self._callback, self._depth = node, callback, depth
        self._subscriptions: dict[_Kind, Any] = {}
        self._wanted_at: dict[_Kind, float] = {}
        self._heard_at = self._joined_at = -math.inf

    @property
    def repeating(self) -> bool:
        """Whether a new subscription may be handing on old messages after newer ones."""
        return time.monotonic() - self._joined_at < _BACKLOG_SECONDS

    def match(self, choice: str = "auto") -> None:
        """Follow the publishers that there are now, or keep to one of `cloud_qos`'s choices."""
        now = time.monotonic()
        offered = self._offered_kinds()
        self.published_since = (self.published_since or now) if offered else None
        wanted = (offered or {_KINDS["reliable"]}) if choice == "auto" else {_KINDS[choice]}
        self._wanted_at.update(dict.fromkeys(wanted, now))
        for kind in wanted - set(self._subscriptions):
            if now - self._heard_at < _BACKLOG_SECONDS:
                self._joined_at = now
            profile = QoSProfile(depth=self._depth, reliability=kind[0], durability=kind[1])
            self._subscriptions[kind] = self._node.create_subscription(
                self.topic.type, self.topic.name, self._receive, profile
            )
        for kind in list(self._subscriptions):
            if now - self._wanted_at[kind] > _LINGER_SECONDS:
                self._node.destroy_subscription(self._subscriptions.pop(kind))

    def hear_latched_again(self) -> None:
        """The next `match` subscribes anew, and so is sent what is latched once more."""
        for kind in list(self._subscriptions):
            if kind[1] == DurabilityPolicy.TRANSIENT_LOCAL:
                self._node.destroy_subscription(self._subscriptions.pop(kind))

    def _offered_kinds(self) -> set[_Kind]:
        publishers = self._node.get_publishers_info_by_topic(self.topic.name)
        expected = self.topic.type_name
        profiles = [each.qos_profile for each in publishers if each.topic_type == expected]
        self.other_type = publishers[0].topic_type if publishers and not profiles else None
        return {_kind_of(profile) for profile in profiles}

    def _receive(self, message: Any) -> None:
        self.heard, self._heard_at = True, time.monotonic()
        self._callback(message)


def _kind_of(offered: QoSProfile) -> _Kind:
    """A policy that the middleware does not know or tell counts as the one that hears all."""
    reliable = offered.reliability == ReliabilityPolicy.RELIABLE
    latched = offered.durability == DurabilityPolicy.TRANSIENT_LOCAL
    return (
        ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT,
        DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE,
    )
