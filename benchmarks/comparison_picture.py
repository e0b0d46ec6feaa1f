"""The comparison's picture: the error maps of one scene, and the scores of all."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from view_path_planner.plot import new_figure, save_figure
from view_path_planner.plot.canvas import FAINT_INK, INK, PATH_COLOURS, style_axes

POLICIES = {"planner": PATH_COLOURS[0], "greedy": FAINT_INK, "orbit": PATH_COLOURS[3]}

Results = Mapping[Any, list[dict[str, Any]]]
"""The runs of each scene, budget and policy."""


def draw_comparison(path: Path, results: Results, pictured: tuple[str, str]) -> None:
    """The error maps are those of each policy's middle run of the `pictured` scene and budget."""
    figure = new_figure(
        "True error of the reconstruction",
        "The same camera, survey and travel budget for the planner, next best view and an orbit",
        size=(13, 7),
    )
    layout = figure.subplot_mosaic([list(POLICIES), ["bars"] * 3], height_ratios=(1.1, 1))
    for policy in POLICIES:
        runs = sorted(results[(*pictured, policy)], key=lambda run: run["score_m"])
        run, axes = runs[len(runs) // 2], layout[policy]
        run["picture"].oblique_view(axes)
        axes.set_title(
            f"{policy}: {1000 * run['score_m']:.1f} mm in {run['length']:.0f} m", color=INK
        )
    run["picture"].colour_bar(axes, "true error")
    _draw_bars(layout["bars"], results)
    save_figure(figure, path)


def _draw_bars(axes: Axes, results: Results) -> None:
    groups = [case[:2] for case in results if case[2] == "planner"]
    for rank, (policy, colour) in enumerate(POLICIES.items()):
        places = [place for place, group in enumerate(groups) if (*group, policy) in results]
        scores = [
            [1000 * run["score_m"] for run in results[(*groups[at], policy)]] for at in places
        ]
        least, middle, most = np.percentile(scores, [0, 50, 100], axis=1)
        bars = axes.bar(
            np.add(places, 0.27 * (rank - 1)),
            middle,
            0.25,
            yerr=(middle - least, most - middle),
            color=colour,
            label=policy,
            error_kw={"linewidth": 0.8, "ecolor": INK},
        )
        axes.bar_label(bars, fmt="%.0f", size=9, color=FAINT_INK)
    budgets = [results[(*group, "planner")][0]["budget_m"] for group in groups]
    labels = [f"{group[0]}\n{budget:g} m" for group, budget in zip(groups, budgets, strict=True)]
    axes.set_xticks(range(len(groups)), labels)
    style_axes(axes, "", "score (mm): median and range")
    axes.grid(False, axis="x")
    axes.margins(y=0.2)
    axes.legend(frameon=False, ncols=3, loc="upper right")
