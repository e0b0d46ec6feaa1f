"""The status: the planner's own, with what only the node knows of its topics."""

from __future__ import annotations

import math
import time
from typing import NamedTuple

from diagnostic_msgs.msg import DiagnosticStatus, KeyValue

from view_path_planner.mission import Plan, Replanner, State, Status
from view_path_planner.ros.inputs import Inputs
from view_path_planner.ros.topics import PLANNER
from view_path_planner.ros.troubles import Trouble

LOADING = "Loading the solver; on its very first start it compiles for some minutes."
_SILENCE_SECONDS = 3.0
_FINE = (State.PLANNING, State.FOLLOWING, State.DONE)
_STUCK = (State.GOAL_BLOCKED, State.TRAPPED, State.FAILED)


class Figure(NamedTuple):
    """A number in the status, as an attribute of the plan, the replanner or the inputs."""

    owner: str
    attribute: str
    meaning: str


FIGURES = {
    "cost": Figure("plan", "cost", "The criterion's value for the path on the view graph, in m²."),
    "lower_bound": Figure("plan", "lower_bound", "No path on the view graph costs less."),
    "gap": Figure("plan", "gap", "cost / lower_bound − 1."),
    "expected_rms_m": Figure("plan", "expected_rms_m", "The expected error at the path's end."),
    "expected_coverage": Figure("plan", "expected_coverage", "The share that is then measured."),
    "replan_seconds": Figure("plan", "seconds", "How long the plan took."),
    "views": Figure("plan", "view_count", "The nodes of the view graph."),
    "remaining_budget": Figure("replanner", "remaining_budget", "The metres that are left."),
    "travelled": Figure("replanner", "travelled", "The metres travelled in this mission."),
    "replans": Figure("replanner", "replans", "How many times the node has planned."),
    "cloud_stamp": Figure("inputs", "cloud_stamp", "The stamp of the last cloud that was used."),
    "cloud_points": Figure("inputs", "cloud_points", "The usable points in that cloud."),
}


def status_message(
    status: Status, plan: Plan | None, replanner: Replanner, inputs: Inputs, troubles: list[Trouble]
) -> DiagnosticStatus:
    refusals = [trouble.text for trouble in troubles if trouble.serious]
    notes = [trouble.text for trouble in troubles if not trouble.serious]
    sentences = [*refusals, status.message, _advice(status, inputs), *status.notes, *notes]
    message = DiagnosticStatus(
        name=PLANNER, hardware_id="none", message=" ".join(filter(None, sentences))
    )
    if status.state in _STUCK:
        message.level = DiagnosticStatus.ERROR
    elif refusals or status.state not in _FINE:
        message.level = DiagnosticStatus.WARN
    owners = {"plan": plan, "replanner": replanner, "inputs": inputs}
    message.values = [KeyValue(key="state", value=status.state.value)]
    for key, figure in FIGURES.items():
        owner = owners[figure.owner]
        number = None if owner is None else getattr(owner, figure.attribute)
        message.values.append(KeyValue(key=key, value=str(math.nan if number is None else number)))
    return message


def _advice(status: Status, inputs: Inputs) -> str:
    points, poses = inputs.points, inputs.localisation.subscriptions
    if status.state is State.NO_CLOUD and not points.heard:
        if points.published_since is None:
            return f"Nothing publishes a PointCloud2 on {points.name}: remap points."
        if time.monotonic() - points.published_since > _SILENCE_SECONDS:
            return (
                f"{points.name} has a publisher, but nothing arrives. Large best-effort clouds "
                "get lost: give the publisher config/fastdds_large_clouds.xml, and check cloud_qos."
            )
    if status.state is State.NO_POSE and not any(each.heard for each in poses):
        names = ", ".join(each.name for each in poses)
        return f"Nothing has come on {names}, and no transform from robot_frame to map_frame."
    return ""
