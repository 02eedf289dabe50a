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
    """The return-level plot of the surge or of the still water, or the levels of future years."""
    unit, period = steps.settings.display_units, steps.settings.graded_period
    with house_style():
        from surgemax.report.figures.design import draw_design
        from surgemax.station.outputs.section import draw_surge, draw_water

        if axes is None:
            axes = ShownFigure(figsize=(7, 4.4), layout="constrained").subplots()
            axes.grid()
        title = station.name
        if what == "surge":
            draw_surge(axes, steps.headline, steps.choice.levels, unit=unit)
        elif isinstance(water := steps.water, NoWater):
            raise SurgemaxError(water.skipped)
        elif what == "design":
            if (design := steps.design).skipped:
                raise SurgemaxError(design.skipped)
            tables = design.levels, design.future, design.yearly_by
            draw_design(axes, *tables, period, water.year, unit)
        else:
            draw_water(axes, water, unit)
            title += f", {water_basis(water.account())}"
        axes.set_title(title)
    figure = axes.get_figure(root=True)
    assert figure is not None
    return figure
