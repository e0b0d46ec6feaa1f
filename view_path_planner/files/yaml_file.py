"""Read a small YAML mapping, as parameter files and map files are."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import yaml

from view_path_planner.errors import InputError
from view_path_planner.files.reading import library_errors, open_text

_MAX_BYTES = 1_000_000


class _TextLoader(yaml.BaseLoader):
    """Leaves every scalar as text, so that YAML 1.1 cannot read `010` as 8 or `1:30` as 90."""

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise InputError(f"line {key.start_mark.line + 1} sets {key.value} again")
                seen.add(key.value)
        mapping = super().construct_mapping(node, deep)
        merged = mapping.pop("<<", {})
        return {**merged, **mapping}


def read_mapping(file: Path) -> dict[str, Any]:
    """The file's keys and values, with all scalars as text."""
    if file.stat().st_size > _MAX_BYTES:
        raise InputError(f"it is too large for a YAML file of settings: over {_MAX_BYTES:,} bytes")
    with open_text(file) as stream:
        text = stream.read().replace("\N{NO-BREAK SPACE}", " ").expandtabs(4).rstrip("\x1a")
    with library_errors("it is not valid YAML"):
        try:
            content = yaml.load(text, _TextLoader)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise InputError(f"line {line} is not valid YAML: {error.problem}") from None
    if not isinstance(content, dict):
        raise InputError("it has no lines of the form `key: value`")
    return content
