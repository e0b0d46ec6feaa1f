"""Whole pictures: of a plan, of a sweep over budgets, and of a graph problem's solution."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import ticker
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba

from view_path_planner.information import unpack
from view_path_planner.plot.canvas import (
    FAINT_INK,
    INK,
    PATH_COLOURS,
    new_figure,
    save_figure,
    style_axes,
)
from view_path_planner.plot.error_scene import ErrorScene
from view_path_planner.pose import Poses
from view_path_planner.problem import Problem

if TYPE_CHECKING:
    from view_path_planner.mission import Plan
    from view_path_planner.solve import Solution

_BLUE = PATH_COLOURS[3]


def draw_plan(path: str | Path, scene: ErrorScene, title: str, subtitle: str = "") -> None:
    """The scene from above and from the side."""
    figure = new_figure(title, subtitle)
    above, aside = figure.subplots(1, 2, width_ratios=(1, 1.25))
    scene.top_view(above)
    scene.oblique_view(aside)
    scene.colour_bar(aside)
    scene.legend(aside)
    save_figure(figure, path)


def draw_sweep(
    path: str | Path,
    plans: Sequence[Plan],
    target: float | None,
    title: str,
    subtitle: str = "",
) -> None:
    """Expected error, and the share that is measured, against distance. `target` is in metres."""
    figure = new_figure(title, subtitle, size=(9, 6.4))
    upper, lower = figure.subplots(2, 1, sharex=True, height_ratios=(2.6, 1))
    lengths, coverages = [plan.length for plan in plans], [plan.expected_coverage for plan in plans]
    upper.plot(
        lengths,
        [1000 * plan.expected_rms_m for plan in plans],
        "o-",
        color=PATH_COLOURS[0],
        linewidth=2,
    )
    if target is not None:
        upper.axhline(1000 * target, color=INK, ls="--", lw=1, label=f"{1000 * target:g} mm")
        upper.legend(frameon=False)
    style_axes(upper, "", "expected RMS error (mm)")
    upper.set_ylim(bottom=0)
    lower.plot(lengths, coverages, "o-", color=_BLUE, linewidth=2, clip_on=False)
    style_axes(lower, "distance (m)", "surface measured")
    lower.set(xlim=(0, None), ylim=(0, 1))
    lower.yaxis.set_major_formatter(ticker.PercentFormatter(1))
    save_figure(figure, path)


def draw_solution(
    path: str | Path,
    problem: Problem,
    solution: Solution,
    title: str,
    subtitle: str = "",
) -> None:
    """A path on a problem that has `positions`, over its nodes and the relaxation's flow."""
    assert problem.positions is not None
    nodes, flow = solution.nodes, solution.flow
    gained = problem.information.select(np.unique(nodes)).total(problem.landmark_count)
    errors = np.sqrt((1 / np.linalg.eigvalsh(problem.prior + unpack(gained))).sum(axis=1))
    errors[~gained.any(axis=1)] = np.inf
    points = np.zeros((0, 3)) if problem.points is None else problem.points
    poses = Poses(problem.positions[nodes], np.tile(np.eye(3), (len(nodes), 1, 1)))
    scene = ErrorScene(points, errors[: len(points)], {"path": poses}, directions=False)

    figure = new_figure(title, subtitle, size=(10, 8))
    axes = figure.subplots()
    axes.plot(*problem.positions[:, :2].T, ".", color=FAINT_INK, markersize=2, zorder=0.8)
    if flow is not None:
        used = flow > 0.01
        shades = [to_rgba(_BLUE, 0.1 + 0.5 * min(share, 1)) for share in flow[used]]
        ends = problem.positions[problem.edges[used], :2]
        axes.add_collection(LineCollection(list(ends), colors=shades, linewidths=5, zorder=0.9))
    scene.top_view(axes)
    # A problem has no units, so its errors get no scale.
    style_axes(axes, "x", "y")
    key = "dots: views; blue: the relaxation's flow; landmarks: the darker, the more accurate"
    axes.set_title(key, loc="left", size=10, color=FAINT_INK)
    scene.legend(axes)
    save_figure(figure, path)
