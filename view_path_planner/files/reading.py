"""What all readers share: errors that name the file, and text as people save it."""

from __future__ import annotations

import codecs
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from view_path_planner.errors import InputError
from view_path_planner.scene.points import MAX_POINTS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def reading(path: str | Path) -> Iterator[Path]:
    """Check that there is something to read, and put the file's name before any complaint."""
    file = Path(path).expanduser()
    try:
        if not file.exists():
            raise InputError("there is no such file")
        if not file.is_dir() and not file.is_file():
            raise InputError("it is a pipe or a device: save its content as a file first")
        if file.is_file() and file.stat().st_size == 0:
            raise InputError("the file is empty")
        yield file
    except InputError as error:
        # A file that another one names, such as a map's image, has put its own name there.
        named = str(error).startswith((f"{file}:", f"{file}/"))
        raise InputError(str(error) if named else f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None


@contextmanager
def library_errors(complaint: str) -> Iterator[None]:
    """Report a third-party parser's failure as bad input: on damaged files they raise anything."""
    try:
        yield
    except (InputError, ImportError):
        raise
    except Exception as error:
        detail = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"{complaint} ({detail})") from None


def check_point_count(count: int, claim: str = "the header claims") -> None:
    """Refuse a header's claim before any memory is spent on it."""
    if not 0 <= count <= MAX_POINTS:
        raise InputError(f"{claim} {count:,} points; the limit is {MAX_POINTS:,}")


def open_text(path: Path) -> TextIO:
    """Open UTF-8, -16 or -32 text with any line ending.

    Bytes of a legacy code page, which can stand only in comments and names, become U+FFFD.
    """
    with open(path, "rb") as file:
        start = file.read(4096)
    encoding = text_encoding(start)
    if "\0" in codecs.getincrementaldecoder(encoding)("replace").decode(start):
        raise InputError("it holds binary data, not text")
    return io.TextIOWrapper(path.open("rb"), encoding, errors="replace")


def text_encoding(start: bytes) -> str:
    """The encoding of a file that begins so."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.4 * len(start) and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return "utf-8-sig"
