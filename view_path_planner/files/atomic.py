"""Write a file so that a reader, or a crash, finds either the old content or the new."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path

from view_path_planner.errors import InputError


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Replace the file with `content`, text as UTF-8. Missing folders are made."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_stream(Path(path)):
            with open(path, "ab") as stream:
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def check_writable(path: str | Path) -> None:
    """Raise InputError now, before long work, if `write_atomically` would have to."""
    try:
        if _is_stream(Path(path)):
            return
        target = Path(os.path.realpath(path))
        if target.is_dir() or str(path).endswith(os.sep):
            raise InputError(f"cannot write {path}: it is a folder")
        folder = next(parent for parent in target.parents if parent.exists())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: {folder} is not a folder")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: no permission to write in {folder}")


def _is_stream(path: Path) -> bool:
    """A pipe, a device or a standard stream must be written to, never replaced."""
    standard = str(path) in ("/dev/stdout", "/dev/stderr")
    return standard or path.is_fifo() or path.is_char_device()


def _replace(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
