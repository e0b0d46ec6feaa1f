"""The page that all pictures share: its title, its colours and how it is saved."""

from __future__ import annotations

import io
import warnings
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from view_path_planner.files.atomic import write_atomically

INK, FAINT_INK, RULE = "#1f2933", "#66727f", "#e4e7eb"
PATH_COLOURS = ("#d6204b", "#1f2933", "#f08c00", "#1c7ed6")
_OTHER_FORMATS = ("svg", "pdf", "jpg", "jpeg")
_TITLE_INCHES = 0.85


def new_figure(title: str, subtitle: str = "", size: tuple[float, float] = (13, 6.4)) -> Figure:
    """A figure with its heading. The text is never read as mathematics."""
    figure, (width, height) = Figure(figsize=size, dpi=120, layout="constrained"), size
    FigureCanvasAgg(figure)
    figure.set_layout_engine(
        "constrained",
        rect=(0.1 / width, 0.05 / height, 1 - 0.2 / width, 1 - _TITLE_INCHES / height),
    )
    lines = ((title, 0.35, 15, "bold", INK), (subtitle, 0.63, 11, "normal", FAINT_INK))
    for text, inches_down, points, weight, colour in lines:
        printable = text.encode(errors="replace").decode()
        place = 0.2 / width, 1 - inches_down / height
        figure.text(*place, printable, size=points, weight=weight, color=colour, parse_math=False)
    return figure


def style_axes(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set_xlabel(x_label, color=FAINT_INK)
    axes.set_ylabel(y_label, color=FAINT_INK)
    axes.tick_params(which="both", length=0, labelsize=9, labelcolor=FAINT_INK)
    axes.grid(color=RULE, linewidth=0.7)
    axes.set_axisbelow(True)
    for spine in axes.spines.values():
        spine.set_color(RULE)


def save_figure(figure: Figure, path: str | Path) -> None:
    """As PNG, unless the name ends in .svg, .pdf or .jpg."""
    ending, image = Path(path).suffix.lower().lstrip("."), io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format=ending if ending in _OTHER_FORMATS else "png")
    write_atomically(path, image.getvalue())
