"""Read settings from the node's own parameter file."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from view_path_planner.config import Settings
from view_path_planner.errors import InputError
from view_path_planner.files.reading import reading
from view_path_planner.files.yaml_file import read_mapping

_NODE = "view_path_planner"
_SECTION = "ros__parameters"
_MAX_NAMESPACES = 8
_OWN_TO_ROS = ("use_sim_time", "qos_overrides", "start_type_description_service")


def read_parameters(path: str | Path) -> dict[str, Any]:
    """The checked settings that a ROS 2 parameter file, or a flat YAML file, gives."""
    with reading(path) as file:
        values = _planner_values(read_mapping(file))
        values = {key: values[key] for key in values if key.split(".")[0] not in _OWN_TO_ROS}
        settings = Settings().updated(values)
        return {name: getattr(settings, name) for name in values}


def _planner_values(content: dict[str, Any]) -> dict[str, Any]:
    sections = list(_sections(content, ()))
    if not sections:
        if any(isinstance(value, dict) for value in content.values()):
            raise InputError(f"it has no `{_SECTION}` (with two underscores) under the node's name")
        return content
    if stray := [key for key, value in content.items() if not isinstance(value, dict)]:
        raise InputError(f"{stray[0]} must be indented under `{_SECTION}`")
    wildcards = [values for node, values in sections if node in ("*", "**")]
    named = [values for node, values in sections if node == _NODE]
    if len(named) > 1:
        raise InputError(f"it has {len(named)} nodes named {_NODE}; keep one")
    if not wildcards and not named:
        if len(sections) == 1:
            return sections[0][1]
        nodes = ", ".join(node for node, _ in sections)
        raise InputError(f"it has no parameters for the node {_NODE}, only for {nodes}")
    return {key: value for values in wildcards + named for key, value in values.items()}


def _sections(tree: dict[str, Any], names: tuple[str, ...]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each node's name, less its namespace, with its parameters."""
    for key, value in tree.items():
        if key == _SECTION:
            if value and not isinstance(value, dict):
                raise InputError(f"`{_SECTION}` must be followed by lines of `key: value`")
            if stray := [name for name in tree if not isinstance(tree[name], dict) and name != key]:
                raise InputError(f"{stray[0]} must be indented under `{_SECTION}`")
            yield "/".join(names).rpartition("/")[2], value or {}
        elif isinstance(value, dict) and len(names) < _MAX_NAMESPACES:
            yield from _sections(value, (*names, key))
