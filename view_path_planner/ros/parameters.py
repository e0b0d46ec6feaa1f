"""The settings as ROS parameters."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter

from view_path_planner.config import Settings, declarations
from view_path_planner.config_rules import Rule
from view_path_planner.errors import InputError

READ_AT_START = ("map_file", "state_file")
_OWN_TO_ROS = ("use_sim_time", "qos_overrides", "start_type_description_service")


class Option(NamedTuple):
    """A read-only parameter that is not one of the planner's settings."""

    default: Any
    rule: Rule
    meaning: str


def declare_settings(node: Node, defaults: Settings, read_only: bool = False) -> Settings:
    """The node's settings at its start. Raises InputError for a bad value."""
    names = [declared.name for declared in declarations()]
    given = [node.get_parameter(name) for name in names if node.has_parameter(name)]
    settings = defaults.updated(_values_of(given))
    values = settings.to_dict()
    for declared in declarations():
        meaning = declared.meaning + (f" ({declared.unit})" if declared.unit else "")
        _declare(
            node, declared.name, Option(values[declared.name], declared.rule, meaning), read_only
        )
    return settings


def declare_options(node: Node, options: dict[str, Option]) -> dict[str, Any]:
    """Their values. Raises InputError for a bad one."""
    values = {}
    for name, option in options.items():
        given = node.get_parameter(name).value if node.has_parameter(name) else option.default
        try:
            values[name] = option.rule.convert(given)
        except ValueError:
            raise InputError(f"{name} must be {option.rule.describe()}, not {given!r}") from None
        _declare(node, name, option._replace(default=given), read_only=True)
    return values


def misspelt_settings(node: Node) -> list[str]:
    """Complaints, and no more: a parameter file for `/**` may be meant for other nodes as well."""
    known = {declared.name for declared in declarations()}
    complaints = []
    parameters: dict[str, Any] = node.get_parameters_by_prefix("")  # Jazzy's annotation is wrong
    for name in _values_of(parameters.values()).keys() - known:
        try:
            Settings().updated({name: None})
        except InputError as error:
            complaints.append(f"A parameter is ignored: {error}.")
    return sorted(complaints)


def watch_settings(
    node: Node, current: Callable[[], Settings], apply: Callable[[Settings], None]
) -> None:
    """Hand every allowed change to `apply`, and refuse the others with their reason."""

    def check_and_apply(parameters: list[Parameter]) -> SetParametersResult:
        try:
            apply(_changed(current(), _values_of(parameters)))
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    node.add_on_set_parameters_callback(check_and_apply)


def _changed(old: Settings, values: dict[str, Any]) -> Settings:
    for name, value in values.items():
        if value is None:
            raise InputError(f"{name} cannot be deleted")
    new = old.updated(values)
    for name in READ_AT_START:
        if getattr(new, name) != getattr(old, name):
            raise InputError(f"{name} is read at the start: restart the node to change it")
    return new


def _values_of(parameters: Iterable[Parameter]) -> dict[str, Any]:
    return {
        each.name: list(each.value) if isinstance(each.value, array) else each.value
        for each in parameters
        if each.name.split(".")[0] not in _OWN_TO_ROS
    }


def _declare(node: Node, name: str, option: Option, read_only: bool) -> None:
    """With dynamic typing, since `30` for 30.0 and `auto` for a number are both welcome."""
    if node.has_parameter(name):
        node.undeclare_parameter(name)
    descriptor = ParameterDescriptor(
        description=option.meaning,
        additional_constraints=option.rule.describe(),
        dynamic_typing=True,
        read_only=read_only,
    )
    node.declare_parameter(name, option.default, descriptor, ignore_override=True)
