"""Coordinates from rows of text, with numbers as people and spreadsheets spell them."""

from __future__ import annotations

import csv
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.reading import check_point_count

COMMENT_MARKS = ("#", "//", "%")

_LINES_AT_ONCE = 20_000
_MISSING = ("", "na", "n/a", "null", "none")
_SPELLINGS = str.maketrans({"\N{MINUS SIGN}": "-", "\ufeff": None, "\u200b": None, "\x1a": None})
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}([,'\u2019\s]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}([.'\u2019\s]\d{3})+(,\d*)?"),
}


def split_cells(line: str, delimiter: str | None) -> list[str]:
    """The trimmed cells of a line. No delimiter means any white space."""
    line = line.translate(_SPELLINGS).rstrip("\r\n")
    if delimiter is None:
        return [cell.strip('"') for cell in line.split()]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def parse_number(cell: str, decimal: str) -> float | None:
    """The value of a cell with this decimal mark and any digit grouping; None if it has none."""
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(rf"[^-+\d{decimal}]", "", cell)
    if "_" in cell or (decimal == "," and "." in cell):
        return None
    try:
        return float(cell.replace(decimal, "."))
    except ValueError:
        return None


@dataclass(frozen=True)
class Rows:
    """How the rows of one file are laid out."""

    columns: Sequence[int]
    """Where x, y and z stand."""
    delimiter: str | None = None
    decimal: str = "."

    def read(self, lines: Iterable[str], first_line: int) -> np.ndarray:
        """The coordinates (n, 3) of all rows. Blank lines and comments are passed over."""
        remaining, parts, count = iter(lines), [np.zeros((0, 3))], 0
        ending: list[str] = []
        while chunk := list(islice(remaining, _LINES_AT_ONCE)):
            try:
                parts.append(self._read_tidy(chunk))
            except ValueError:
                rows = (self._row(line, number) for number, line in enumerate(chunk, first_line))
                parts.append(np.array([row for row in rows if row]).reshape(-1, 3))
            first_line, ending = first_line + len(chunk), [*ending, *chunk[-2:]][-2:]
            check_point_count(count := count + len(parts[-1]), "it has at least")
        self._check_ending(ending)
        return np.concatenate(parts)

    def _check_ending(self, lines: list[str]) -> None:
        """A last line without its newline, and with fewer values than the one before, was cut."""
        if len(lines) == 2 and not lines[1].endswith("\n"):
            before, last = (list(filter(None, self._cells(line))) for line in lines)
            if 0 < len(last) < len(before):
                raise InputError(f"it is cut short: it ends within the line {lines[1][:60]!r}")

    def _cells(self, line: str) -> list[str]:
        """No cells for a blank line or a comment."""
        cells = split_cells(re.split(r"\s(?:#|//)\s", line)[0], self.delimiter)
        return cells if any(cells) and not cells[0].startswith(COMMENT_MARKS) else []

    def _read_tidy(self, lines: list[str]) -> np.ndarray:
        """NumPy's reader is some twenty times as fast, but raises at anything unusual."""
        if self.decimal == ",":
            if self.delimiter == ",":
                raise ValueError("the decimal commas are inside quotes")
            lines = [line.replace(".", "?").replace(",", ".") for line in lines]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return np.loadtxt(
                lines, delimiter=self.delimiter, usecols=self.columns, quotechar='"', ndmin=2
            )

    def _row(self, line: str, number: int) -> list[float]:
        if not (cells := self._cells(line)):
            return []
        if len(cells) <= max(self.columns):
            raise InputError(
                f"line {number} has {len(cells)} of {max(self.columns) + 1} values, so the file "
                f"is cut short or damaged: {line.strip()[:60]!r}"
            )
        row = []
        for cell in (cells[column] for column in self.columns):
            value = math.nan if cell.lower() in _MISSING else parse_number(cell, self.decimal)
            if value is None:
                raise InputError(
                    f"line {number}: {cell[:40]!r} is not a number like 1{self.decimal}5"
                )
            row.append(value)
        return row
