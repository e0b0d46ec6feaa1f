"""The kinds of setting: how each is read from what a user typed, and how it is described."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol

AUTO = "auto"
NONE = "none"


class Rule(Protocol):
    def convert(self, value: Any) -> Any:
        """The value in its proper type. Raises ValueError if it is not allowed."""

    def describe(self) -> str:
        """What is allowed, in words that can follow "must be"."""


@dataclass(frozen=True)
class Number:
    least: float
    most: float
    whole: bool = False

    def convert(self, value: Any) -> float | int:
        number = _number(value)
        if not self.least <= number <= self.most or (self.whole and not number.is_integer()):
            raise ValueError
        return int(number) if self.whole else number

    def describe(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {self.least:.10g} to {self.most:.10g}"


@dataclass(frozen=True)
class Choice:
    options: tuple[str, ...]

    def convert(self, value: Any) -> str:
        if not isinstance(value, str) or value.strip() not in self.options:
            raise ValueError
        return value.strip()

    def describe(self) -> str:
        return "one of " + ", ".join(self.options)


class Flag:
    def convert(self, value: Any) -> bool:
        return ("false", "true").index(str(value).strip().lower()) == 1

    def describe(self) -> str:
        return "true or false"


class Text:
    def convert(self, value: Any) -> str:
        if not isinstance(value, str) or not value.strip() or "\0" in value:
            raise ValueError
        return value

    def describe(self) -> str:
        return "text"


@dataclass(frozen=True)
class Numbers:
    """A flat list, the only kind that a ROS parameter can hold, of whole groups of numbers."""

    form: str
    group: int
    least_groups: int = 1
    most_groups: int = 1
    magnitude: float = 1e8

    def convert(self, value: Any) -> tuple[float, ...]:
        if isinstance(value, str):
            value = value.strip().strip("[]").replace(",", " ").split()
        if isinstance(value, bytes | dict):
            raise ValueError
        numbers = tuple(map(_number, value if isinstance(value, Iterable) else [value]))
        groups, rest = divmod(len(numbers), self.group)
        if rest or not self.least_groups <= groups <= self.most_groups:
            raise ValueError
        if max(map(abs, numbers)) > self.magnitude:
            raise ValueError
        return numbers

    def describe(self) -> str:
        return self.form


@dataclass(frozen=True)
class Omissible:
    """A setting that a word leaves unset, since a ROS parameter cannot be null."""

    rule: Rule
    word: str

    def convert(self, value: Any) -> Any:
        if value is None or (isinstance(value, list | tuple) and not value):
            return None
        if isinstance(value, str) and value.strip().lower() in (self.word, "", "[]"):
            return None
        return self.rule.convert(value)

    def describe(self) -> str:
        return f"{self.rule.describe()}, or {self.word}"


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | str):
        raise ValueError
    if not math.isfinite(number := float(value)):
        raise ValueError
    return number
