"""Pictures and animations of a mission: the true error map, the path, error against distance."""

from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from view_path_planner.files.atomic import write_atomically
from view_path_planner.plot import ErrorScale, ErrorScene, new_figure, save_figure
from view_path_planner.plot.canvas import FAINT_INK, PATH_COLOURS, style_axes
from view_path_planner.pose import Poses
from view_path_planner.sim.moment import Moment
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import ERROR_CAP

_SCALE = ErrorScale(ERROR_CAP / 50, ERROR_CAP)
_MOST_FRAMES, _FRAME_DPI = 40, 70
_FRAME_MILLISECONDS, _LAST_FRAME_MILLISECONDS = 200, 2000


def draw_mission(path: str | Path, robot: Robot, moments: Sequence[Moment], title: str) -> None:
    """Write a picture of the last of the `moments`, with the first plan for comparison."""
    first = next((moment.ahead for moment in moments if moment.ahead.length), Poses.of([]))
    scene = error_scene(robot, moments[-1], {"first plan": first})
    figure, above, curves = _page(robot, moments, title, aside=scene)
    scene.top_view(above)
    scene.legend(above)
    _draw_curves(curves, moments)
    save_figure(figure, path)


def animate_mission(path: str | Path, robot: Robot, moments: Sequence[Moment], title: str) -> None:
    """Write a GIF that runs through the `moments`, seen from above."""
    from PIL import Image

    everywhere = np.concatenate([moment.ahead.positions[:, :2] for moment in moments])
    frames = []
    for now in np.unique(np.linspace(0, len(moments) - 1, _MOST_FRAMES).round().astype(int)):
        scene = error_scene(robot, moments[now], {"plan": moments[now].ahead})
        figure, above, curves = _page(robot, moments[: now + 1], title)
        above.update_datalim(everywhere)
        scene.top_view(above)
        scene.colour_bar(above, "true error")
        _draw_curves(curves, moments[: now + 1])
        curves.set_xlim(0, max(moments[-1].travelled, 1))
        frame = io.BytesIO()
        figure.savefig(frame, format="png", dpi=_FRAME_DPI)
        frames.append(Image.open(frame).convert("RGB"))
    image = io.BytesIO()
    pauses = [_FRAME_MILLISECONDS] * (len(frames) - 1) + [_LAST_FRAME_MILLISECONDS]
    frames[0].save(image, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    write_atomically(path, image.getvalue())


def error_scene(robot: Robot, moment: Moment, other_paths: dict[str, Poses]) -> ErrorScene:
    """The true points by their true error at that moment, and the path until then."""
    return ErrorScene(
        robot.truth.points[robot.truth.scored],
        moment.errors.astype(float),
        {"driven": robot.driven().between(0, moment.travelled)} | other_paths,
        directions=robot.settings.camera_mode != "omnidirectional",
        scale=_SCALE,
    )


def _page(
    robot: Robot, moments: Sequence[Moment], title: str, aside: ErrorScene | None = None
) -> tuple[Figure, Axes, Axes]:
    """The figure, the axes for the view from above, and those for the curves."""
    widths = (1, 1.15, 0.6) if aside else (1, 0.6)
    figure = new_figure(title, moments[-1].summary(), (6 * sum(widths), 6))
    above, *between, curves = figure.subplots(1, len(widths), width_ratios=widths)
    if aside:
        aside.oblique_view(between[0])
        aside.colour_bar(between[0], "true error")
    for x0, y0, _, x1, y1, _ in robot.world.unsurveyed:
        above.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, color=FAINT_INK, alpha=0.2))
        above.text((x0 + x1) / 2, (y0 + y1) / 2, "not in\nsurvey", size=7, ha="center", va="center")
    return figure, above, curves


def _draw_curves(axes: Axes, moments: Sequence[Moment]) -> None:
    distances = [moment.travelled for moment in moments]
    curves = {
        "score (mm)": [1000 * moment.score_m for moment in moments],
        "coverage (%)": [100 * moment.coverage for moment in moments],
    }
    for (label, values), colour in zip(curves.items(), PATH_COLOURS[::3], strict=True):
        axes.plot(distances, values, label=label, color=colour, linewidth=2)
    style_axes(axes, "distance (m)", "")
    axes.set_ylim(0, 102)
    axes.legend(loc="lower right", frameon=False)
