"""The look shared by all figures, and how they are saved."""

import io
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from surgemax.common.atomic import atomic_path

TEXT_WIDTH = 6.7  # inches; figures are drawn at the size they are printed
# Okabe and Ito's palette, which stays distinct under colour blindness.
ESTIMATOR_COLOURS = {
    "obs": "#777777",
    "hard": "#D55E00",
    "soft_uc": "#E69F00",
    "soft_c": "#0072B2",
    "em": "#CC79A7",
    "exposure": "#009E73",
    "discard": "#56B4E9",
    "bayes": "#004D66",
}
# Data are drawn in colours that no estimator has.
INK, ACCENT, ALERT, FAINT = "#1a1a1a", "#332288", "#882255", "#cccccc"

SAVE_OPTIONS: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None}},
    "png": {"pil_kwargs": {"compress_level": 3}},
}
STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # or Matplotlib measures everything else first
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,  # on a lake's datum too, ticks are whole levels
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "text.parse_math": False,  # a $ in a station's name is a dollar sign
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "surgemax",
}
matplotlib.rcParams.update(STYLE)


def new_figure(height: float, width: float = TEXT_WIDTH) -> Figure:
    """An empty figure, sized in inches."""
    return Figure(figsize=(width, height), layout="constrained")


def panel(width: float = 3.9, height: float = 2.9, digits: int = 4) -> tuple[Figure, Axes]:
    """One gridded plot for the report, by default small enough to read on a phone."""
    # Fixed margins: a layout engine would draw every plot twice, and a report has hundreds.
    figure = Figure(figsize=(width, height))
    wider = 0.075 * max(digits - 4, 0)  # inches, for the tick labels of a high datum
    left, bottom = (0.585 + wider) / width, 0.435 / height
    axes = figure.add_axes((left, bottom, 0.97 - left, 0.97 - bottom))
    axes.grid()
    # Placed by hand, or Matplotlib would measure every tick label first.
    axes.xaxis.set_label_coords(0.5, -0.27 / (0.97 - bottom) / height)
    axes.yaxis.set_label_coords(-(0.42 + wider) / (0.97 - left) / width, 0.5)
    return figure, axes


def framed_legend(axes: Axes, columns: int, size: float = 7.5) -> None:
    """Framed, so that its markers are not taken for data."""
    axes.legend(
        ncols=columns,
        fontsize=size,
        loc="upper left",
        frameon=True,
        edgecolor=FAINT,
        columnspacing=1,
        handletextpad=0.4,
        borderaxespad=0.3,
    )


def colour_of(estimator: str) -> str:
    """An estimator's one colour."""
    return ESTIMATOR_COLOURS.get(estimator, INK)


def message_panel(axes: Axes, message: str, width: int = 70) -> None:
    """Say why a panel has nothing to show."""
    axes.set_axis_off()
    axes.text(
        0.5, 0.5, textwrap.fill(message, width), ha="center", va="center", transform=axes.transAxes
    )


def shorten(name: str, width: int) -> str:
    """A name on one line of at most `width` characters."""
    line = " ".join(name.splitlines())
    return line if len(line) <= width else line[: width - 1] + "…"


def save_figure(figure: Figure, paths: Iterable[Path | str]) -> None:
    """Write PDF or PNG files, with no date in them so that reruns give the same bytes."""
    if engine := figure.get_layout_engine():
        # Once for all formats, and without the trial drawing that each `savefig` would make.
        FigureCanvasAgg(figure)
        engine.execute(figure)
        figure.set_layout_engine(None)
    for path in paths:
        kind = Path(path).suffix[1:]
        with atomic_path(path) as partial:
            figure.savefig(partial, format=kind, dpi=250, **SAVE_OPTIONS.get(kind, {}))


def as_svg(figure: Figure) -> bytes:
    """A figure for embedding in the report."""
    buffer = io.BytesIO()
    figure.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Type", "Format"))
    )
    return buffer.getvalue()
