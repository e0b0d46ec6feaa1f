"""Write the two files that list the node's declarations: `python docs/generate.py`."""

from __future__ import annotations

import itertools
import json
import textwrap
from collections.abc import Iterable
from pathlib import Path

from view_path_planner.config import Declaration, Settings, declarations
from view_path_planner.mission import State
from view_path_planner.ros import nav2_follower, simulated_camera_options, topics
from view_path_planner.ros.markers import MAGNIFICATION
from view_path_planner.ros.parameters import READ_AT_START, Option
from view_path_planner.ros.status import FIGURES

ROOT = Path(__file__).resolve().parents[1]
_DEFAULTS = Settings().to_dict()


def generated_files() -> dict[Path, str]:
    return {
        ROOT / "docs" / "topics-and-parameters.md": _manual_page(),
        ROOT / "config" / "planner.yaml": _parameter_file(),
    }


def _manual_page() -> str:
    states = ", ".join(f"`{state.value}`" for state in State)
    at_start = " and ".join(f"`{name}`" for name in READ_AT_START)
    parts = [
        "<!-- Written by docs/generate.py from the declarations. -->",
        "# Topics and parameters",
        f"`planner_node` is named `{topics.PLANNER}`: `~/path` is `/{topics.PATH.outside_name}`.",
        "## Inputs",
        "Each subscription matches the QoS of its publishers, also of one that appears later.",
        _topic_table(topics.INPUTS),
        "## Outputs",
        "Reliable and latched (transient local), in `map_frame`.",
        _topic_table(topics.OUTPUTS),
        f"A landmark's ellipsoid is its expected standard deviation, enlarged {MAGNIFICATION} "
        "times and capped in size.",
        "## Services",
        _topic_table(topics.SERVICES),
        "## Status",
        f"The key `state` is one of {states}; see [troubleshooting](troubleshooting.md). "
        "Every other key is a number, `nan` while it has no value.",
        _table(["Key", "Meaning"], ([f"`{key}`", each.meaning] for key, each in FIGURES.items())),
        "## Parameters",
        f"All but {at_start} can change at run time. A bad value is refused with its reason, and "
        "at the start ends the node with status 2. A new `map_frame` starts a new mission. "
        "`view-path-planner` takes the same names through `--config` and `--set`.",
    ]
    for group, members in _groups():
        rows = (
            [f"`{d.name}`", f"`{_default(d)}`", d.unit, d.rule.describe(), d.meaning]
            for d in members
        )
        parts += [f"### {group}", _table(["Name", "Default", "Unit", "Allowed", "Meaning"], rows)]
    parts += [
        "## `simulated_camera_node`",
        "Follows `~/path` of the planner, and publishes `pose`, `camera_info` and its whole map on "
        "`points`. It also takes the parameters above, with defaults that suit its scene.",
        _option_table(simulated_camera_options.OPTIONS),
        "## `nav2_follower`",
        "Sends `~/next_leg` of the planner to the action `follow_path`.",
        _option_table(nav2_follower.OPTIONS),
    ]
    return "\n\n".join(parts) + "\n"


def _parameter_file() -> str:
    lines = [
        "# Every setting with its default. Copy this file, set the budget, and take the # off what",
        "# you change. Write all numbers of a list alike, as in [1.0, 2.5, 0.0]: ROS demands it.",
        "# Written by docs/generate.py from the declarations.",
        "/**:",
        "  ros__parameters:",
    ]
    indent = {"initial_indent": "    # ", "subsequent_indent": "    # "}
    for group, members in _groups():
        lines += ["", f"    # ---- {group} ----"]
        for each in members:
            unit = f" ({each.unit})" if each.unit else ""
            text = f"{each.meaning} Allowed: {each.rule.describe()}{unit}."
            # ROS refuses a file that sets nothing.
            mark = "" if each.name == "budget" else "# "
            lines += [
                "",
                *textwrap.wrap(text, 100, **indent),
                f"    {mark}{each.name}: {_default(each)}",
            ]
    return "\n".join(lines) + "\n"


def _groups() -> Iterable[tuple[str, Iterable[Declaration]]]:
    return itertools.groupby(declarations(), lambda declared: declared.group)


def _default(declared: Declaration) -> str:
    return _as_yaml(_DEFAULTS[declared.name])


def _as_yaml(value: object) -> str:
    return json.dumps(value).strip('"')


def _topic_table(listed: Iterable[topics.Topic]) -> str:
    rows = ([f"`{each.name}`", f"`{each.type_name}`", each.meaning] for each in listed)
    return _table(["Name", "Type", "Meaning"], rows)


def _option_table(options: dict[str, Option]) -> str:
    rows = ([f"`{name}`", f"`{_as_yaml(o.default)}`", o.meaning] for name, o in options.items())
    return _table(["Name", "Default", "Meaning"], rows)


def _table(heads: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
