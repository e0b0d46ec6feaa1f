"""Pictures and animations of a mission: the true error map, the path, error against distance."""

from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from view_path_planner.files.atomic import write_atomically
from view_path_planner.pose import Pose, Poses
from view_path_planner.sim.moment import Moment
from view_path_planner.sim.robot import Robot
from view_path_planner.sim.scoring import ERROR_CAP

_FROM_ABOVE = Pose.from_angles((0, 0, 0), yaw=np.pi / 2, pitch=-np.pi / 2).rotation
OBLIQUE = Pose.from_angles((0, 0, 0), yaw=np.radians(115), pitch=np.radians(-38)).rotation
_MILLIMETRES = LogNorm(2, 1000 * ERROR_CAP)
_COLOURS = colormaps["viridis"].with_extremes(bad="#e4572e")
_MOST_ARROWS, _MOST_FRAMES = 50, 48


def draw_mission(path: str | Path, robot: Robot, moments: Sequence[Moment], title: str) -> None:
    """Write a PNG of the last of the `moments`."""
    image = io.BytesIO()
    _figure(robot, moments, len(moments) - 1, title).savefig(image, format="png", dpi=110)
    write_atomically(path, image.getvalue())


def animate_mission(path: str | Path, robot: Robot, moments: Sequence[Moment], title: str) -> None:
    """Write a GIF that runs through the `moments`."""
    from PIL import Image

    frames = []
    for now in np.unique(np.linspace(0, len(moments) - 1, _MOST_FRAMES).round().astype(int)):
        canvas = FigureCanvasAgg(_figure(robot, moments, now, title))
        canvas.draw()
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    image, pauses = io.BytesIO(), [160] * (len(frames) - 1) + [2000]
    frames[0].save(image, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    write_atomically(path, image.getvalue())


def draw_error_map(axes: Axes, robot: Robot, moment: Moment, view: np.ndarray = OBLIQUE) -> None:
    """The true points by their error, and the path, as a distant camera turned by `view` sees."""

    def flat(points: np.ndarray) -> np.ndarray:
        return (points @ view[:, 1:] * [-1, 1]).T

    points, whole_path = robot.truth.points[robot.truth.scored], robot.driven()
    far_first = np.argsort(-points @ view[:, 0])
    colours = _COLOURS(_MILLIMETRES(1000 * moment.errors[far_first].astype(float) + 1e-6))
    axes.scatter(*flat(points[far_first]), c=colours, s=5, linewidths=0)
    driven = whole_path.between(0, moment.travelled)
    axes.plot(*flat(driven.positions), color="black", linewidth=1.4)
    axes.plot(*flat(moment.ahead), color="black", linewidth=1, linestyle=":")
    axes.plot(*flat(driven.positions[0]), "o", color="black", markerfacecolor="white")
    axes.plot(*flat(moment.pose.position), "s", color="black", markersize=5)
    if robot.settings.camera_mode != "omnidirectional":
        pictures = int(moment.travelled / (robot.settings.picture_spacing or np.inf)) + 1
        views = Poses.of(robot.views[: pictures : len(robot.views) // _MOST_ARROWS + 1])
        reach = np.linalg.norm(np.ptp(points, axis=0)) / 18
        tips = views.positions + reach * views.rotations[:, :, 0]
        axes.plot(
            *np.stack([flat(views.positions), flat(tips)], axis=1), color="0.45", linewidth=0.8
        )
    axes.update_datalim(flat(whole_path.positions).T)
    axes.set_aspect("equal", adjustable="datalim")


def draw_colour_bar(figure: Figure, axes: Axes) -> None:
    ticks = [2, 5, 10, 20, 50, 100]
    bar = figure.colorbar(
        ScalarMappable(_MILLIMETRES, _COLOURS), cax=axes, ticks=ticks, format="%g"
    )
    bar.set_label("true error (mm); red is missed")


def _figure(robot: Robot, moments: Sequence[Moment], now: int, title: str) -> Figure:
    figure, moment = Figure(figsize=(13, 4.6), dpi=75), moments[now]
    above = figure.add_axes((0.05, 0.12, 0.28, 0.76), xlabel="x (m)", ylabel="y (m)")
    oblique = figure.add_axes((0.335, 0.08, 0.32, 0.82))
    draw_error_map(above, robot, moment, _FROM_ABOVE)
    draw_error_map(oblique, robot, moment)
    oblique.set_axis_off()
    draw_colour_bar(figure, figure.add_axes((0.66, 0.12, 0.008, 0.76)))

    curves = figure.add_axes((0.76, 0.12, 0.225, 0.76), xlabel="distance travelled (m)")
    past = moments[: now + 1]
    distances = [each.travelled for each in past]
    curves.plot(distances, [1000 * each.score_m for each in past], label="score (mm)")
    curves.plot(distances, [100 * each.coverage for each in past], label="coverage (%)")
    curves.set(xlim=(0, max(moments[-1].travelled, 1)), ylim=(0, 102))
    curves.grid(alpha=0.3)
    curves.legend(loc="center right")
    figures = f"score {1000 * moment.score_m:.1f} mm, coverage {moment.coverage:.1%}"
    figure.suptitle(f"{title}: {moment.travelled:.0f} m, {figures}", parse_math=False)
    return figure
