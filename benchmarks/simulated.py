"""What the benchmarks on simulated missions share: options, two processes, and tables."""

from __future__ import annotations

import argparse
import multiprocessing
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from view_path_planner.cli.options import add_settings
from view_path_planner.cli.progress import ProgressLine
from view_path_planner.mission import load_kernels

ROOT = Path(__file__).resolve().parents[1]
OUT = ROOT / "out" / "bench"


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


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """As Markdown; nothing if there are no rows."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    if lines:
        head = "| " + " | ".join(header) + " |", "|---" * len(header) + "|"
        print(f"### {title}", "", *head, *lines, "", sep="\n")


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"
