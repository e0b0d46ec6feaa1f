"""The one way in which this package compiles kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with numba: cached on disk, free of the GIL, with IEEE division by zero."""
    return _compile(function, "never")


def inline_kernel(function: Function) -> Function:
    """As `kernel`, for a small helper that belongs inside its callers' loops."""
    return _compile(function, "always")


def inner_kernel(function: Function) -> Function:
    """A kernel that only other kernels call, and that allocates nothing.

    Without reference counts, passing it tuples of arrays is cheap. Its callers cache its code.
    """
    options: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", forceinline=True, **options)(function))


def _compile(function: Function, inline: str) -> Function:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "inline": inline}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # Neither the install nor the home folder is writable, so there is nowhere to cache.
        return cast(Function, numba.njit(**options)(function))
