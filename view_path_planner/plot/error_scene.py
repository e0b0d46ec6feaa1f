"""A cloud coloured by error, with paths and view directions, from above and from the side."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from view_path_planner.plot import framing
from view_path_planner.plot.canvas import FAINT_INK, INK, PATH_COLOURS, RULE, style_axes
from view_path_planner.plot.colours import UNMEASURED, ErrorScale
from view_path_planner.pose import Poses, rotations_from_angles
from view_path_planner.scene.grid import INSCRIBED, UNKNOWN, OccupancyGrid

_FROM_ABOVE = rotations_from_angles(np.pi / 2, -np.pi / 2)
_ARROWS, _PATH_SAMPLES = 36, 600
_HALO = [patheffects.withStroke(linewidth=4, foreground="white", alpha=0.8)]
_DOT: dict[str, Any] = {"linestyle": "", "marker": "o", "markersize": 8, "zorder": 6}
_START: dict[str, Any] = _DOT | {"color": "white", "markeredgecolor": INK, "markeredgewidth": 1.8}
_END: dict[str, Any] = _DOT | {"color": INK, "markeredgecolor": "white", "marker": "s", "zorder": 5}
_EARLIER: dict[str, Any] = _DOT | {
    "color": "#f08c00",
    "markeredgecolor": "white",
    "marker": "D",
    "markersize": 6,
}


class ErrorScene:
    """Draws itself onto the axes that it is given.

    Args:
        points, errors: (n, 3) and (n,), in metres. A point with no finite error is grey.
        paths: by their names in the legend. The first gets its ends and view directions marked.
        directions: whether the poses' x axes are worth showing.
        past_views: cameras that were there before the path.
        scale: the colours; by default they span the errors.
    """

    def __init__(
        self,
        points: np.ndarray,
        errors: np.ndarray,
        paths: Mapping[str, Poses],
        *,
        directions: bool = True,
        grid: OccupancyGrid | None = None,
        past_views: Poses | None = None,
        scale: ErrorScale | None = None,
    ) -> None:
        self._paths = {name: path for name, path in paths.items() if len(path)}
        self._directions, self._grid, self._past_views = directions, grid, past_views
        routes = [_evenly(path, _PATH_SAMPLES).positions for path in self._paths.values()]
        self._route = np.concatenate([np.zeros((0, 3)), *routes])
        shown = framing.points_to_show(points, self._route)
        self._points, self._errors = points[shown], errors[shown]
        self._scale = scale or ErrorScale.covering(self._errors)
        everything = np.concatenate([self._points, self._route])
        self._box = np.percentile(everything, [0, 100], axis=0) if len(everything) else np.eye(2, 3)
        self._arrow_length = 0.05 * np.ptp(self._box, axis=0).max()

    def top_view(self, axes: Axes) -> None:
        style_axes(axes, "x (m)", "y (m)")
        axes.ticklabel_format(style="plain", useOffset=False)
        axes.locator_params(nbins=6)
        self._draw(axes, _FROM_ABOVE, see_through=True)
        if self._grid is not None:
            _draw_grid(axes, self._grid)

    def oblique_view(self, axes: Axes) -> None:
        axes.set_axis_off()
        view = framing.oblique_rotation(self._points, self._route)
        axes.add_collection(
            LineCollection(
                list(_seen(self._ground(), view)[..., :2]), colors=RULE, lw=0.7, zorder=0
            )
        )
        self._draw(axes, view, see_through=False)

    def colour_bar(self, axes: Axes, label: str = "expected error") -> None:
        """Beside `axes`."""
        bar = axes.figure.colorbar(self._scale.in_millimetres(), ax=axes, shrink=0.7, aspect=35)
        wide = self._scale.most > 8 * self._scale.least
        bar.ax.yaxis.set_major_locator(
            ticker.LogLocator(subs=(1, 2, 5)) if wide else ticker.MaxNLocator(6)
        )
        bar.ax.yaxis.set_major_formatter("{x:g}")
        bar.ax.minorticks_off()
        style_axes(bar.ax, "", f"{label} (mm)")

    def legend(self, axes: Axes) -> None:
        """In the top right corner of the figure that holds `axes`."""
        entries: dict[str, dict[str, Any]] = {
            name: {"color": colour, "linewidth": 2}
            for name, colour in zip(self._paths, PATH_COLOURS, strict=False)
        }
        if self._paths:
            entries |= {"start": _START, "end": _END}
            if self._directions:
                entries["view direction"] = {"color": INK, "marker": "$\u2192$", "ms": 13, "ls": ""}
        if self._past_views is not None:
            entries["earlier picture"] = _EARLIER
        if not np.isfinite(self._errors).all():
            entries["not measured"] = _DOT | {"color": UNMEASURED}
        handles = [Line2D([], [], label=name, **style) for name, style in entries.items()]
        axes.figure.legend(
            handles=handles, loc="upper right", ncols=3, frameon=False, labelcolor=FAINT_INK
        )

    def _draw(self, axes: Axes, view: np.ndarray, see_through: bool) -> None:
        cloud = _seen(self._points, view)
        # From above, an unmeasured roof would hide the walls that were measured.
        order = np.lexsort((-cloud[:, 2], np.isfinite(self._errors) & see_through))
        area = float(np.clip(9e4 / max(len(cloud), 1), 1.2, 14))
        colours = self._scale.colours(self._errors[order])
        axes.scatter(
            cloud[order, 0], cloud[order, 1], s=area, c=colours, linewidths=0, rasterized=True
        )
        occluders = cloud[:0] if see_through else cloud
        for rank, path in enumerate(self._paths.values()):
            _draw_path(axes, _seen(_with_corners(path), view), occluders, rank)
        for path in list(self._paths.values())[:1]:
            axes.plot(*_seen(path.positions[0], view)[:2], **_START)
            axes.plot(*_seen(path.positions[-1], view)[:2], **_END)
            if self._directions:
                count = int(min(_ARROWS, 2 + 1.2 * path.length / max(self._arrow_length, 1e-9)))
                self._draw_arrows(axes, _evenly(path, count), view, occluders, INK)
        if self._past_views is not None:
            axes.plot(*_seen(self._past_views.positions, view)[:, :2].T, **_EARLIER)
            self._draw_arrows(axes, self._past_views, view, occluders, _EARLIER["color"])
        axes.margins(0.04)
        axes.set_aspect("equal", adjustable="datalim")

    def _draw_arrows(
        self, axes: Axes, poses: Poses, view: np.ndarray, occluders: np.ndarray, colour: str
    ) -> None:
        tails = _seen(poses.positions, view)
        shown = ~framing.hidden(tails, occluders)
        shafts = self._arrow_length * _seen(poses.rotations[shown, :, 0], view)[:, :2]
        axes.update_datalim(tails[shown, :2] + shafts)
        in_data_units: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1}
        look: dict[str, Any] = {"units": "inches", "width": 0.014, "headwidth": 4.5, "zorder": 3}
        arrows = axes.quiver(*tails[shown, :2].T, *shafts.T, color=colour, **in_data_units, **look)
        arrows.set_path_effects([patheffects.withStroke(linewidth=1.5, foreground="white")])

    def _ground(self) -> np.ndarray:
        """The ends (m, 2, 3) of a net of lines under the scene."""
        (x0, y0, z), (x1, y1, _) = self._box
        step = max(x1 - x0, y1 - y0, 1e-3) / 10
        xs, ys = np.arange(x0, x1 + step, step), np.arange(y0, y1 + step, step)
        along_y = [[(x, y0, z), (x, ys[-1], z)] for x in xs]
        return np.array(along_y + [[(x0, y, z), (xs[-1], y, z)] for y in ys])


def _seen(points: np.ndarray, view: np.ndarray) -> np.ndarray:
    """Right, up and depth, for a distant camera with the rotation `view`."""
    # The rounding keeps a top view's axes exact at UTM coordinates.
    return (points @ view.round(12))[..., [1, 2, 0]] * [-1, 1, 1]


def _evenly(path: Poses, count: int) -> Poses:
    return path.at(np.linspace(0, path.length, count))


def _with_corners(path: Poses) -> np.ndarray:
    return path.at(np.union1d(path.distances, np.linspace(0, path.length, _PATH_SAMPLES))).positions


def _draw_path(axes: Axes, line: np.ndarray, occluders: np.ndarray, rank: int) -> None:
    """Solid where it is in sight, and faint behind the cloud."""
    colour, layer = PATH_COLOURS[rank % len(PATH_COLOURS)], 4 - 0.1 * rank
    in_sight = np.where(framing.hidden(line, occluders)[:, None], np.nan, line)
    axes.plot(*line[:, :2].T, color=colour, lw=1.1, alpha=0.55, ls=(0, (2, 2)), zorder=2)
    axes.plot(*in_sight[:, :2].T, color=colour, lw=2.2, path_effects=_HALO, zorder=layer)


def _draw_grid(axes: Axes, grid: OccupancyGrid) -> None:
    """Under all else, and without widening the view."""
    kinds = (grid.cells == UNKNOWN) + np.uint8(2) * (grid.cells >= INSCRIBED)
    rows, columns = grid.cells.shape
    placed = Affine2D().scale(grid.resolution).rotate(grid.yaw).translate(*grid.origin)
    image = AxesImage(
        axes,
        cmap=ListedColormap(["#ffffff00", RULE, FAINT_INK]),
        norm=Normalize(0, 2),
        interpolation="nearest",
        origin="lower",
        extent=(0, columns, 0, rows),
        transform=placed + axes.transData,
        zorder=0,
    )
    image.set_data(kinds)
    axes.add_image(image)
