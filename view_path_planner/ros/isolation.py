"""Run nodes where they cannot reach a real robot."""

from __future__ import annotations

import json
import os
import random
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

_EXIT_SECONDS = 20


def isolated_environment(domain_id: int | None = None) -> dict[str, str]:
    """The variables that keep ROS to this computer, in a domain that is by default a random one."""
    variables = {
        # Low numbers are the ones that people choose, and ports run out above 101.
        "ROS_DOMAIN_ID": str(random.randint(50, 101) if domain_id is None else domain_id),
        "ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST",
    }
    if os.environ.get("ROS_DISTRO") == "humble":
        variables["ROS_LOCALHOST_ONLY"] = "1"
    leading_out = os.environ.keys() & {"ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"}
    return variables | dict.fromkeys(leading_out, "")


@contextmanager
def node_process(
    executable: str, parameters: Mapping[str, Any], **popen_options: Any
) -> Iterator[subprocess.Popen]:
    """One of the package's nodes, which is stopped on leaving."""
    command = [sys.executable, "-m", f"{__package__}.{executable}", "--ros-args"]
    for name, value in parameters.items():
        command += ["-p", f"{name}:={json.dumps(value, ensure_ascii=False)}"]
    process = subprocess.Popen(command, **popen_options)
    try:
        yield process
    finally:
        process.send_signal(signal.SIGINT)
        try:
            process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
