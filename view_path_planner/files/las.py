"""LAS and LAZ, through laspy."""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np

from view_path_planner.errors import InputError
from view_path_planner.files.reading import check_point_count, library_errors
from view_path_planner.files.scene_file import SceneFile

_POINTS_AT_ONCE = 250_000
_RECORD_HEADER_BYTES = 54
_LEAST_POINT_BYTES = 20
_COMPRESSED = 0x80


def read_las(file: Path) -> SceneFile:
    """The points in float64, with the header's scale and offset applied."""
    import laspy

    with library_errors("it is cut short, or not a valid LAS or LAZ file"):
        _check_layout(file)
        with laspy.open(file, laz_backend=laspy.LazBackend.Lazrs, read_evlrs=False) as reader:
            header = reader.header
            check_point_count(header.point_count)
            end = header.offset_to_point_data + header.point_count * header.point_format.size
            if not header.are_points_compressed and end > file.stat().st_size:
                raise InputError(
                    f"it is cut short: its {header.point_count:,} points need {end:,} bytes"
                )
            chunks = reader.chunk_iterator(_POINTS_AT_ONCE)
            parts = [np.column_stack([chunk.x, chunk.y, chunk.z]) for chunk in chunks]
    return SceneFile(np.concatenate([np.zeros((0, 3)), *parts]))


def _check_layout(file: Path) -> None:
    """laspy loops over as many records, and lazrs allocates as many chunks, as a file claims."""
    size = file.stat().st_size
    with open(file, "rb") as stream:

        def number_at(offset: int, layout: str) -> int:
            stream.seek(offset)
            return struct.unpack_from(layout, stream.read(8))[0]

        points_start, record_count = number_at(96, "<I"), number_at(100, "<I")
        if not record_count * _RECORD_HEADER_BYTES <= points_start <= size:
            raise InputError("it is cut short or damaged: its header points beyond its end")
        if number_at(104, "B") & _COMPRESSED:
            table = number_at(points_start, "<q")
            # A writer that could not seek back has put the table's place at the end.
            table = number_at(size - 8, "<q") if table == -1 else table
            if not 0 < table <= size - 8 or number_at(table + 4, "<I") > size // _LEAST_POINT_BYTES:
                raise InputError("it is cut short or damaged: its table of chunks is missing")
