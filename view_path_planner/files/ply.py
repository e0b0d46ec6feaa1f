"""PLY clouds and meshes: ascii, and binary in either byte order."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files import records
from view_path_planner.files.reading import check_point_count, library_errors
from view_path_planner.files.scene_file import SceneFile

_BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_CODES = {
    **dict(zip(("char", "uchar", "short", "ushort", "int", "uint"), "bBhHiI", strict=True)),
    **dict(zip(("int8", "uint8", "int16", "uint16", "int32", "uint32"), "bBhHiI", strict=True)),
    **{"int64": "q", "uint64": "Q", "float": "f", "float32": "f", "double": "d", "float64": "d"},
}


class _Property(NamedTuple):
    name: str
    code: str
    length_code: str | None
    """For a list: the type of the length that stands before it."""


class _Element(NamedTuple):
    name: str
    size: int
    properties: list[_Property]


def read_ply(file: Path) -> SceneFile:
    points, triangles = None, None
    with records.open_records(file) as stream, library_errors("it is not a valid PLY file"):
        header = records.read_header(stream, "end_header")
        order, elements = _parse_header(header)
        line = len(header) + 1
        for element in elements:
            names = [entry.name for entry in element.properties]
            if element.name == "vertex":
                points = _vertices(stream, element, order, records.axis_fields(names), line)
            elif element.size:
                columns = _columns(stream, element, order)
                if element.name == "face":
                    triangles = _triangles(columns[_corner_property(names)])
            line += element.size
    if points is None:
        raise InputError("its header has no `element vertex`")
    return SceneFile(points, triangles)


def _parse_header(lines: list[list[str]]) -> tuple[str, list[_Element]]:
    order, elements = None, []
    for words in lines:
        match words:
            case ["format", name, *_]:
                order = _BYTE_ORDERS.get(name)
            case ["element", name, size]:
                check_point_count(int(size))
                elements.append(_Element(name, int(size), []))
            case ["property", "list", length, kind, name] if {length, kind} <= _CODES.keys():
                elements[-1].properties.append(_Property(name, _CODES[kind], _CODES[length]))
            case ["property", kind, name, *_] if kind in _CODES:
                elements[-1].properties.append(_Property(name, _CODES[kind], None))
            case ["element" | "property", *_]:
                raise InputError(f"its header has the invalid line {' '.join(words)[:80]!r}")
    if order is None:
        raise InputError(f"its header has no format, one of {', '.join(_BYTE_ORDERS)}")
    return order, elements


def _vertices(
    stream: BinaryIO, element: _Element, order: str, axes: list[int], line: int
) -> np.ndarray:
    if not order and not any(entry.length_code for entry in element.properties[: max(axes)]):
        return records.read_text_points(stream, element.size, axes, line)
    if element.size == 0:
        return np.zeros((0, 3))
    columns = _columns(stream, element, order)
    return records.stack_axes([np.ravel(columns[axis]) for axis in axes])


def _columns(stream: BinaryIO, element: _Element, order: str) -> list[Any]:
    """For each property, its values in each record."""
    if not order:
        lines = records.text_lines(stream, element.size, f"{element.name} lines")
        return list(zip(*(_text_record(line, element) for line in lines), strict=True))
    if not element.properties:
        return []
    what = f"its {element.size:,} {element.name} records"
    least = sum(struct.calcsize(entry.length_code or entry.code) for entry in element.properties)
    if element.size * least > records.bytes_left(stream):
        records.read_bytes(stream, element.size * least, what)
    uniform = _uniform_columns(stream, element, order, what)
    rows = (_binary_record(stream, element, order, what) for _ in range(element.size))
    return uniform or list(zip(*rows, strict=True))


def _uniform_columns(stream: BinaryIO, element: _Element, order: str, what: str) -> list[Any]:
    """All records at once if their lists are as long as the first one's, else nothing."""
    start, fields = stream.tell(), []
    first = list(_binary_record(stream, element, order, what))
    for index, (entry, values) in enumerate(zip(element.properties, first, strict=True)):
        if entry.length_code:
            fields.append((f"length{index}", order + entry.length_code, (1,)))
        fields.append((f"values{index}", order + entry.code, (len(values),)))
    kind = np.dtype(fields)
    stream.seek(start)
    if element.size * kind.itemsize <= records.bytes_left(stream):
        table = np.frombuffer(stream.read(element.size * kind.itemsize), kind)
        if all((table[name] == table[name][0]).all() for name, *_ in fields if "length" in name):
            return [table[name] for name, *_ in fields if "values" in name]
    stream.seek(start)
    return []


def _binary_record(stream: BinaryIO, element: _Element, order: str, what: str) -> Iterator[tuple]:
    def unpack(count: int, code: str) -> tuple:
        layout = f"{order}{count}{code}"
        return struct.unpack(layout, records.read_bytes(stream, struct.calcsize(layout), what))

    for entry in element.properties:
        yield unpack(unpack(1, entry.length_code)[0] if entry.length_code else 1, entry.code)


def _text_record(line: str, element: _Element) -> list[list[float]]:
    words, record = line.replace(",", ".").split(), []
    for entry in element.properties:
        length = int(words.pop(0)) if entry.length_code and words else 1
        if len(words) < length:
            raise InputError(f"it is cut short or damaged at the line {line.strip()[:60]!r}")
        record.append([float(word) for word in words[:length]])
        del words[:length]
    return record


def _corner_property(names: list[str]) -> int:
    for index, name in enumerate(names):
        if name in ("vertex_indices", "vertex_index"):
            return index
    raise InputError(f"its faces have no vertex_indices, only {' '.join(names)[:200]!r}")


def _triangles(polygons: Any) -> np.ndarray:
    """Each polygon as a fan of triangles."""
    if isinstance(polygons, np.ndarray) and polygons.shape[1] == 3:
        return polygons.astype(np.int64)
    fans = [(face[0], face[k - 1], face[k]) for face in polygons for k in range(2, len(face))]
    return np.array(fans, dtype=np.int64).reshape(-1, 3)
