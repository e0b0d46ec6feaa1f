"""What the benchmarks on simulated missions share: their options, and two processes."""

from __future__ import annotations

import argparse
import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from view_path_planner.cli.options import add_settings
from view_path_planner.cli.progress import ProgressLine
from view_path_planner.mission import load_kernels


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--jobs", type=int, default=2, help="processes (default: 2)")
    add_settings(parser)
    return parser


def in_parallel(work: Callable[[Any], Any], tasks: Sequence[Any], jobs: int) -> list[Any]:
    load_kernels()
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    results = []
    # Open3D's threads do not survive a fork.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
    with pool, ProgressLine() as show:
        for result in (pool.map if jobs > 1 else map)(work, tasks):
            results.append(result)
            show(f"{len(results)} of {len(tasks)} missions")
    return results
