"""Draw in the project's style from a user's own session, and leave theirs as it was."""

from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.common.errors import SurgemaxError
from surgemax.report.labels import Identity, water_basis
from surgemax.station.answer.water import NoWater
from surgemax.station.run import Stages


@contextmanager
def house_style() -> Iterator[None]:
    """Importing the plotting modules sets the style, so they must be imported within this too."""
    with matplotlib.rc_context():
        from surgemax.report.figures.style import STYLE

        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE)
        yield


class ShownFigure(Figure):
    """A figure that a notebook shows although pyplot does not know of it."""

    def _repr_svg_(self) -> str:
        with house_style():
            from surgemax.report.figures.style import as_svg

            return as_svg(self).decode()


def plot_levels(steps: Stages, station: Identity, what: str, axes: Axes | None) -> Figure:
    """One of the report's figures of levels."""
    unit, period = steps.settings.display_units, steps.settings.graded_period
    with house_style():
        from surgemax.report.figures.design import draw_design
        from surgemax.report.figures.hydrograph import draw_hydrograph
        from surgemax.station.outputs.section import draw_surge, draw_water

        if what == "flood_days":
            return _plot_flood_days(steps, axes)
        if axes is None:
            axes = ShownFigure(figsize=(7, 4.4), layout="constrained").subplots()
            axes.grid()
        title = station.name
        if what == "surge":
            draw_surge(axes, steps.headline, steps.choice.levels, unit=unit, period=period)
        elif isinstance(water := steps.water, NoWater):
            raise SurgemaxError(water.skipped)
        elif what == "design":
            if (design := steps.design).skipped:
                raise SurgemaxError(design.skipped)
            tables = design.levels, design.future, design.yearly_by
            draw_design(axes, *tables, period, water.year, unit)
        elif what == "hydrograph":
            if (flooding := steps.flooding).hydrograph.empty:
                raise SurgemaxError(" ".join(flooding.notes), code="no_hydrograph")
            draw_hydrograph(axes, flooding.hydrograph, water.datum, unit)
            title += f", {water_basis(water.account())}"
        else:
            draw_water(axes, water, unit, period)
            title += f", {water_basis(water.account())}"
        axes.set_title(title)
    return _figure_of(axes)


def _plot_flood_days(steps: Stages, axes: Axes | None) -> Figure:
    from surgemax.report.figures.flood_days import draw_flood_days, flood_days_plot

    if isinstance(water := steps.water, NoWater):
        raise SurgemaxError(water.skipped)
    if not (count := len(steps.settings.thresholds)):
        raise SurgemaxError("Flood days need `thresholds`, such as thresholds={'quay': 1.9}.")
    given = steps.flooding.days, water.datum, steps.settings.display_units
    if axes is None:
        return flood_days_plot(*given, ShownFigure)
    if count > 1:
        raise SurgemaxError("Each of `thresholds` has a panel. Leave out `ax`, or give only one.")
    draw_flood_days(axes, *given)
    return _figure_of(axes)


def _figure_of(axes: Axes) -> Figure:
    figure = axes.get_figure(root=True)
    assert figure is not None
    return figure
