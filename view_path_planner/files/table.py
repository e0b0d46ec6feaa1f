"""XYZ, PTS, CSV and TXT: find the header, the delimiter and the decimal mark, then read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from pathlib import Path

from view_path_planner.errors import InputError
from view_path_planner.files.reading import check_point_count, open_text
from view_path_planner.files.scene_file import SceneFile
from view_path_planner.files.text_rows import COMMENT_MARKS, Rows, parse_number, split_cells

_SAMPLE_LINES = 1000
_LONGEST_LINE = 100_000
_DELIMITERS = (";", "|", ",", "\t", None)
_AXIS_NAMES = (
    ("x", "easting", "east", "points:0"),
    ("y", "northing", "north", "points:1"),
    ("z", "elevation", "elev", "height", "altitude", "alt", "points:2"),
)
_DEGREE_NAMES = {"lat", "latitude", "lon", "long", "lng", "longitude"}
_UNIT = re.compile(r"\s*(\[[^\]]*\]|\([^)]*\))")
_ADD_HEADER = "add a first line that names the columns, with x, y and z among them"


def read_table(file: Path) -> SceneFile:
    with open_text(file) as stream:
        lines = iter(lambda: stream.readline(_LONGEST_LINE), "")
        sample = list(islice(lines, _SAMPLE_LINES))
        if any(len(line) == _LONGEST_LINE for line in sample):
            raise InputError(
                f"it has a line of over {_LONGEST_LINE:,} characters, not a point a line"
            )
        first, rows, header = _layout(sample)
        counts = [int(line) for line in sample[:first] if line.strip().isdecimal()][-1:]
        body = _body(chain(sample[first:], stream), header, counts)
        for count in counts:
            check_point_count(count)
        points = rows.read(body, first + 1)
    if counts and len(points) < sum(counts):
        raise InputError(
            f"it is cut short: it announces {sum(counts):,} points and has {len(points):,}"
        )
    return SceneFile(points)


def _body(lines: Iterable[str], header: str | None, counts: list[int]) -> Iterator[str]:
    """The rows, with a blank for each repeated header and for each further count of a PTS file."""
    for line in lines:
        if is_count := bool(counts) and line.strip().isdecimal():
            counts.append(int(line.strip()[:20]))
        yield "" if is_count or line == header else line


def _layout(sample: list[str]) -> tuple[int, Rows, str | None]:
    """The index of the first row of numbers, how to read the rows, and the header's line."""
    tables = {delimiter: _numeric_rows(sample, delimiter) for delimiter in _DELIMITERS}
    delimiter = max(tables, key=lambda delimiter: len(tables[delimiter]))
    if not (table := tables[delimiter]):
        raise InputError("it is not a point cloud: no line holds three numbers, x, y and z")
    first, cells = min(table), list(table.values())
    # A damaged first row must not pass for a title.
    while first and _is_damaged_row(sample[first - 1], delimiter):
        first -= 1
    header, columns = _named_columns(sample[:first], delimiter, cells)
    columns = columns or _first_numeric_columns(cells)
    values = [row[column] for row in cells for column in columns if column < len(row)]
    return first, Rows(columns, delimiter, _decimal_mark(values)), header


def _numeric_rows(sample: list[str], delimiter: str | None) -> dict[int, list[str]]:
    """The cells of each line that holds at least three numbers, by its index."""
    rows = {index: split_cells(line, delimiter) for index, line in enumerate(sample)}
    rows = {
        index: cells
        for index, cells in rows.items()
        if sum(map(_is_number, cells)) >= 3 and not cells[0].startswith(COMMENT_MARKS)
    }
    if delimiter == "\t" and any("\t\t" in sample[index] for index in rows):
        # Runs of tabs are alignment, not empty cells, unless every row has as many cells.
        return rows if len(set(map(len, rows.values()))) == 1 else {}
    return rows


def _is_number(cell: str) -> bool:
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None


def _is_damaged_row(line: str, delimiter: str | None) -> bool:
    cells = split_cells(line, delimiter)
    return len(cells) <= 3 and sum(map(_is_number, cells)) == 2 and cells[0] not in COMMENT_MARKS


def _named_columns(
    preamble: list[str], delimiter: str | None, rows: list[list[str]]
) -> tuple[str | None, list[int]]:
    """The last line before the rows that names x, y and z, and their columns."""
    width, other_names = len(rows[0]), []
    for line in reversed(preamble):
        text = _UNIT.sub("", re.sub(r"^\s*[#/%]+\s*(\w+:\s+)?", "", line)).lower()
        names = split_cells(text, delimiter)
        columns = _axis_columns(names)
        comment = line.lstrip().startswith(COMMENT_MARKS)
        if columns and (len(names) == width or not comment):
            _check_width(len(names), rows, delimiter, columns)
            return line, columns
        if len(names) == width and _DEGREE_NAMES & set(names):
            raise InputError("it has latitudes and longitudes: project them to metres, such as UTM")
        if len(names) == width > 3 and all(names[1:]) and not comment and delimiter:
            other_names = names  # or a row of units, under the real header
    if other_names:
        raise InputError(f"its columns {', '.join(other_names)[:200]} do not include x, y and z")
    return None, []


def _axis_columns(names: list[str]) -> list[int]:
    """By their usual names, or by three that differ only in x, y and z, as pos_x does."""
    patterns = [name for name in names if name.count("x") == 1 and not name.startswith("n")]
    alike = [[(pattern.replace("x", axis),) for axis in "xyz"] for pattern in patterns]
    for axes in (_AXIS_NAMES, *alike):
        columns = [next((names.index(name) for name in axis if name in names), -1) for axis in axes]
        if min(columns) >= 0:
            return columns
    return []


def _check_width(
    named: int, rows: list[list[str]], delimiter: str | None, columns: list[int]
) -> None:
    row = next((row for row in rows if any(row[named:])), None)
    if row is None:
        return
    if delimiter == "," and not any("." in cell for cell in row):
        raise InputError(
            f"a row has {len(row)} values under {named} names: if its commas are both decimal "
            "marks and delimiters, save it with semicolons"
        )
    if sorted(columns) != [0, 1, 2] or _counts_rows(rows):
        raise InputError(f"a row has {len(row)} values under {named} names: name every column")


def _first_numeric_columns(rows: list[list[str]]) -> list[int]:
    columns = [column for column, cell in enumerate(rows[0]) if _is_number(cell)]
    if len(columns) > 3 and columns[0] == 0 and _counts_rows(rows):
        raise InputError(f"its first column counts the rows, so it may not be x: {_ADD_HEADER}")
    return columns[:3]


def _counts_rows(rows: list[list[str]]) -> bool:
    """Whether the first column runs 1, 2, 3 and the fourth could be a coordinate."""
    numbers = [int(row[0][:18]) for row in rows if row[0].isdecimal()]
    counting = len(numbers) == len(rows) > 2 and all(b == a + 1 for a, b in pairwise(numbers))
    return counting and any(re.search(r"\d[.,]\d", cell) for row in rows for cell in row[3:4])


def _decimal_mark(cells: list[str]) -> str:
    """The mark under which more cells are numbers. Where both fit, it must be beyond doubt."""
    misfits = {mark: sum(parse_number(cell, mark) is None for cell in cells) for mark in ".,"}
    commas = [cell for cell in cells if "," in cell]
    if misfits["."] != misfits[","] or not commas:
        return min(misfits, key=misfits.__getitem__)
    if any(cell.strip("-+0").isdecimal() or "." in cell for cell in cells):
        raise InputError(
            f"the comma in {commas[0]!r} may be a decimal mark or group thousands: "
            "save the numbers without grouping, or with decimal points"
        )
    return ","
