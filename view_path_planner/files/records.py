"""What PLY and PCD share: a text header, then a stated number of text or binary records."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.reading import open_text, text_encoding
from view_path_planner.files.text_rows import Rows

_MAX_HEADER_BYTES = 1_000_000


def open_records(file: Path) -> BinaryIO:
    """The file's bytes. One that an editor saved as UTF-16, or with CR alone, is recoded."""
    with open(file, "rb") as stream:
        start = stream.read(4096)
    if text_encoding(start) == "utf-8-sig" and b"\n" in start:
        return open(file, "rb")
    with open_text(file) as text:
        return io.BytesIO(text.read().encode())


def read_header(stream: BinaryIO, last_keyword: str) -> list[list[str]]:
    """The words of each line, in lower case, up to the line that starts with `last_keyword`."""
    lines = []
    while stream.tell() < _MAX_HEADER_BYTES and (line := stream.readline(_MAX_HEADER_BYTES)):
        lines.append(line.decode("utf-8-sig", "replace").lower().split())
        if lines[-1][:1] == [last_keyword.lower()]:
            return lines
    raise InputError(f"it is cut short or damaged: its header has no {last_keyword} line")


def axis_fields(names: Sequence[str]) -> list[int]:
    """Which of the fields are x, y and z."""
    if not set("xyz") <= set(names):
        raise InputError(
            f"its points have no x, y and z, only {' '.join(names)[:200] or 'nothing'}"
        )
    return [names.index(axis) for axis in "xyz"]


def bytes_left(stream: BinaryIO) -> int:
    here = stream.tell()
    end = stream.seek(0, io.SEEK_END)
    stream.seek(here)
    return end - here


def read_bytes(stream: BinaryIO, size: int, what: str) -> bytes:
    if size > (left := bytes_left(stream)):
        raise InputError(f"it is cut short: {what} need {size:,} bytes, and {left:,} are left")
    return stream.read(size)


def text_lines(stream: BinaryIO, count: int, what: str) -> Iterator[str]:
    """The next `count` lines that are not blank."""
    found = 0
    for line in islice(filter(bytes.strip, stream), count):
        found += 1
        yield line.decode(errors="replace")
    if found < count:
        raise InputError(f"it is cut short: it has {found:,} of its {count:,} {what}")


def read_text_points(
    stream: BinaryIO, count: int, columns: Sequence[int], first_line: int
) -> np.ndarray:
    lines = text_lines(stream, count, "points")
    sample = list(islice(lines, 100))
    # Programs that print in the user's locale write decimal commas even here.
    decimal = "," if any("," in line for line in sample) else "."
    return Rows(columns, decimal=decimal).read(chain(sample, lines), first_line)


def stack_axes(axes: Sequence[np.ndarray]) -> np.ndarray:
    """Three columns of any type as points (n, 3)."""
    return np.stack(axes, axis=1, dtype=np.float64)
