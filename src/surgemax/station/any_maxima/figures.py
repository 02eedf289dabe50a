"""A station's return-level, PP and QQ plots, in the values' own unit."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from surgemax.extremes.bayesian.positions import gap_adjusted
from surgemax.report.figures.station_plots import agreement_plot, return_level_plot
from surgemax.report.figures.style import message_panel, panel, save_figure, shorten

if TYPE_CHECKING:
    from surgemax.station.any_maxima.result import MaximaFit

NAMES = ("return_levels", "pp", "qq")


def write_figures(fit: "MaximaFit", folder: Path) -> list[Path]:
    """Each as PDF and PNG. They show `exposure` if there are counts, and otherwise `obs`."""
    written = []
    for name, figure in zip(NAMES, _figures(fit), strict=True):
        save_figure(figure, paths := [folder / f"{name}.{kind}" for kind in ("pdf", "png")])
        written += paths
    return written


def _figures(fit: "MaximaFit") -> list[Figure]:
    """Minima are drawn as the maxima that were fitted, on axes that are then turned over."""
    fitted = fit.fits[fit.fits["converged"]].set_index("estimator")
    name = next((name for name in ("exposure", "obs", *fitted.index) if name in fitted.index), None)
    if name is None:
        figure, axes = panel()
        message_panel(axes, "No estimator has a fit.")
        return [figure] * len(NAMES)
    sign, quantity = -1 if fit.minima else 1, shorten(fit.quantity, 28)
    values = sign * fit.blocks["minimum" if fit.minima else "maximum"]
    maxima = fit.blocks.assign(maximum=values)
    rows = fit.levels.query("estimator == @name and period > 1.1")
    limits = np.sort(sign * rows[["lower", "upper"]].to_numpy(float))
    answer = rows.assign(level=sign * rows["level"], low=limits[:, 0], high=limits[:, 1])
    digits = len(f"{2 * values.abs().max():.{max(fit.decimals - 1, 0)}f}") + fit.minima
    levels = return_level_plot(fit.fits, maxima, answer, None, quantity, digits)
    # A surge's limits are reckoned from zero, which means nothing on another scale.
    bottom, top = values.min(), np.max([values.max(), *answer["level"]])
    top = np.nanmax([top, *np.minimum(answer["high"], 2 * top - bottom)])
    levels.axes[0].set_ylim(bottom, top + 0.1 * (top - bottom))
    complete = maxima if name == "exposure" else maxima.assign(observed=1, size=1)
    adjusted = gap_adjusted(complete, *fitted.loc[name, ["location", "scale", "shape"]])
    pp, qq = (
        agreement_plot(adjusted, "probability", name),
        agreement_plot(adjusted, "level", name, digits),
    )
    kind = "Gap-adjusted" if name == "exposure" else "Observed"
    pp.axes[0].set(ylabel=f"{kind} probability")
    qq.axes[0].set(xlabel=f"Model {quantity}", ylabel=f"{kind} {quantity}")
    # Long numbers need fewer ticks, and none at the very edge.
    low, high = qq.axes[0].get_xlim()
    ticks = MaxNLocator(28 // digits + 2, steps=[1, 2, 5, 10]).tick_values(low, high)
    qq.axes[0].set_xticks([x for x in ticks if abs(2 * x - low - high) < 0.9 * (high - low)])
    if fit.minima:
        for axis in (levels.axes[0].yaxis, qq.axes[0].xaxis, qq.axes[0].yaxis):
            _turn_over(axis)
        if legend := levels.axes[0].get_legend():
            legend.get_texts()[-1].set_text("minima")
            legend.set_loc("upper right")
    return [levels, pp, qq]


def _turn_over(axis: Axis) -> None:
    axis.set_inverted(True)
    axis.set_major_formatter(lambda value, _: f"{-value:z.10g}".replace("-", "\N{MINUS SIGN}"))
