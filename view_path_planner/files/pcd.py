"""PCL's PCD: ascii, binary and binary_compressed, with fields of any type and letter case."""

from __future__ import annotations

import struct
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files import records
from view_path_planner.files.reading import check_point_count, library_errors
from view_path_planner.files.scene_file import SceneFile

_GREATEST_LZF_RATIO = 100


def read_pcd(file: Path) -> SceneFile:
    with records.open_records(file) as stream, library_errors("it is not a valid PCD file"):
        lines = records.read_header(stream, "DATA")
        header = {words[0]: words[1:] for words in lines if words}
        names = header.get("fields", header.get("columns", []))
        axes, count = records.axis_fields(names), _point_count(header)
        repeats = [int(word) for word in _per_field(header, "count", "1", len(names))]
        encoding = " ".join(header["data"])
        if encoding == "ascii":
            columns = [sum(repeats[:axis]) for axis in axes]
            return SceneFile(records.read_text_points(stream, count, columns, len(lines) + 1))
        if encoding not in ("binary", "binary_compressed"):
            raise InputError(f"its DATA is {encoding!r}, not ascii, binary or binary_compressed")

        sizes = [int(word) for word in _per_field(header, "size", "4", len(names))]
        kinds = _per_field(header, "type", "f", len(names))
        *offsets, step = accumulate(map(int.__mul__, sizes, repeats), initial=0)
        fields = [(np.dtype(f"<{kinds[axis]}{sizes[axis]}"), offsets[axis]) for axis in axes]
        if count == 0:
            return SceneFile(np.zeros((0, 3)))
        if encoding == "binary":
            data = records.read_bytes(stream, count * step, f"its {count:,} points")
            values = [np.ndarray(count, kind, data, offset, step) for kind, offset in fields]
        else:
            # Compressed data holds one whole field after another.
            data = _decompress(stream, count * step)
            values = [np.frombuffer(data, kind, count, offset * count) for kind, offset in fields]
        return SceneFile(records.stack_axes(values))


def _per_field(header: dict[str, list[str]], key: str, default: str, fields: int) -> list[str]:
    words = header.get(key, [default] * fields)
    if len(words) != fields or not all(word.isalnum() for word in words):
        raise InputError(f"its {key.upper()} line does not fit its {fields} FIELDS")
    return words


def _point_count(header: dict[str, list[str]]) -> int:
    claims = [int(header["points"][0])] if "points" in header else []
    if "width" in header:
        claims.append(int(header["width"][0]) * int(header.get("height", ["1"])[0]))
    if not claims:
        raise InputError("its header has neither POINTS nor WIDTH")
    for claim in claims:
        check_point_count(claim)
    if claims[-1] not in (claims[0], 0):
        raise InputError(f"its POINTS is {claims[0]:,}, but WIDTH x HEIGHT is {claims[1]:,}")
    return claims[0]


def _decompress(stream: BinaryIO, size: int) -> bytes:
    import lzf

    packed_size, stated = struct.unpack("<II", records.read_bytes(stream, 8, "its data's sizes"))
    packed = records.read_bytes(stream, packed_size, "its compressed points")
    if stated != size or size > _GREATEST_LZF_RATIO * packed_size:
        raise InputError(
            f"its header claims {size:,} bytes of points, which its data does not hold"
        )
    data = lzf.decompress(packed, size)
    if data is None or len(data) != size:
        raise InputError("its compressed points are damaged")
    return data
