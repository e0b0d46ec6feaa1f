"""The records of a COLMAP model's three files, as text or binary."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from view_path_planner.errors import InputError
from view_path_planner.files.reading import check_point_count, open_text

# By COLMAP's model number: the name, how many parameters it has, and how many are focal lengths.
_MODELS = (
    ("SIMPLE_PINHOLE", 3, 1),
    ("PINHOLE", 4, 2),
    ("SIMPLE_RADIAL", 4, 1),
    ("RADIAL", 5, 1),
    ("OPENCV", 8, 2),
    ("OPENCV_FISHEYE", 8, 2),
    ("FULL_OPENCV", 12, 2),
    ("FOV", 5, 2),
    ("SIMPLE_RADIAL_FISHEYE", 4, 1),
    ("RADIAL_FISHEYE", 5, 1),
    ("THIN_PRISM_FISHEYE", 12, 2),
    ("RAD_TAN_THIN_PRISM_FISHEYE", 16, 2),
)


class Image(NamedTuple):
    number: int
    pose: tuple[float, ...]
    """World to camera: the quaternion w, x, y, z, then the translation."""
    camera: int


def read_points(file: Path) -> Iterator[tuple[float, ...]]:
    if _is_binary(file):
        for stream in _binary_records(file):
            _, x, y, z, track_length = _unpack(stream, "Q3d11xQ")
            _skip(stream, 8 * track_length)
            yield x, y, z
        return
    for words in _text_records(file, least_words=8):
        yield tuple(map(float, words[1:4]))


def read_images(file: Path) -> Iterator[Image]:
    if _is_binary(file):
        for stream in _binary_records(file):
            number, *pose, camera = _unpack(stream, "I7dI")
            while _unpack(stream, "B") != (0,):
                pass
            _skip(stream, 24 * _unpack(stream, "Q")[0])
            yield Image(number, tuple(pose), camera)
        return
    for words in _text_records(file, least_words=10, with_observations=True):
        yield Image(int(words[0]), tuple(map(float, words[1:8])), int(words[8]))


def read_cameras(file: Path) -> Iterator[tuple[int, tuple]]:
    """Each camera's number, and its fx, fy, cx, cy, width and height."""
    if _is_binary(file):
        for stream in _binary_records(file):
            number, model, width, height = _unpack(stream, "IIQQ")
            _, count, focals = _model(model)
            yield number, (*_pinhole(_unpack(stream, f"{count}d"), focals), width, height)
        return
    for words in _text_records(file, least_words=7):
        pinhole = _pinhole(tuple(map(float, words[4:])), _model(words[1].upper())[2])
        yield int(words[0]), (*pinhole, int(words[2]), int(words[3]))


def _model(key: int | str) -> tuple[str, int, int]:
    for number, model in enumerate(_MODELS):
        if key in (number, model[0]):
            return model
    raise InputError(f"the camera model {key} is unknown; undistort the images with COLMAP first")


def _pinhole(parameters: tuple[float, ...], focals: int) -> tuple[float, ...]:
    return parameters[0], parameters[focals - 1], parameters[focals], parameters[focals + 1]


def _is_binary(file: Path) -> bool:
    return file.suffix.lower() == ".bin"


def _text_records(
    file: Path, least_words: int, with_observations: bool = False
) -> Iterator[list[str]]:
    announced, found = 0, 0
    with open_text(file) as stream:
        for line in stream:
            if match := re.match(r"\s*#\s*Number of \w+: (\d+)", line):
                announced = int(match[1])
            elif (words := line.split()) and not words[0].startswith("#"):
                if len(words) < least_words:
                    raise InputError(
                        f"it is cut short or damaged at the line {line.strip()[:60]!r}"
                    )
                found += 1
                yield words
                if with_observations:
                    next(stream, None)
    if found < announced:
        raise InputError(
            f"it is cut short: it has {found:,} of the {announced:,} records that its "
            "`# Number of` line announces"
        )


def _binary_records(file: Path) -> Iterator[BinaryIO]:
    """The stream, once for each record."""
    with open(file, "rb") as stream:
        (count,) = _unpack(stream, "Q")
        check_point_count(count)
        for _ in range(count):
            yield stream


def _unpack(stream: BinaryIO, layout: str) -> tuple:
    size = struct.calcsize("<" + layout)
    if len(data := stream.read(size)) < size:
        raise InputError("it is cut short")
    return struct.unpack("<" + layout, data)


def _skip(stream: BinaryIO, size: int) -> None:
    if size:
        stream.seek(size - 1, 1)
        _unpack(stream, "B")
