"""What `surgemax.analyse` returns."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.report.labels import Identity, identify, water_basis
from surgemax.report.summary import summary_lines
from surgemax.station.as_read.source import Source
from surgemax.station.outputs.overview import overview_of
from surgemax.station.run import Stages
from surgemax.station.verdict.grade import Verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Plot = Literal["surge", "water", "design", "hydrograph", "flood_days"]


def _table(pick: Callable[[Stages], pd.DataFrame], meaning: str) -> property:
    def get(self: "Analysis") -> pd.DataFrame:
        # A copy, so that a user's edit cannot reach the tables that are yet to be computed.
        table = pick(self.stages).reset_index(drop=True)
        times = table.select_dtypes("datetime")
        return table.assign(**{name: times[name].dt.tz_localize("UTC") for name in times})

    return property(get, doc=meaning)


class Analysis:
    """One station's results. Each table is laid out like the CSV file of the same name.

    Tables are computed when first asked for. Levels are metres, and times UTC.
    """

    recommended = _table(lambda s: s.choice.levels, "The recommended surge levels.")
    water_levels = _table(lambda s: s.water.levels, "Still-water levels on the output datum.")
    design_levels = _table(lambda s: s.design.levels, "The levels to build to, by scenario.")
    future_levels = _table(lambda s: s.design.future, "The still-water levels of future years.")
    projection = _table(lambda s: s.design.projection, "The rise, as it was understood.")
    tidal_datums = _table(lambda s: s.water.tidal_datums, "MSL, MHHW and the others.")
    flood_days = _table(lambda s: s.flooding.days, "The days above each of `thresholds`.")
    hydrograph = _table(lambda s: s.flooding.hydrograph, "Three days about each period's peak.")
    neighbours = _table(lambda s: s.neighbours.table, "How like the site each neighbour is.")
    neighbour_storms = _table(lambda s: s.neighbours.storms, "Their storms in the site's gaps.")
    second_opinions = _table(lambda s: s.opinions.table, "The levels by three other methods.")
    pot_thresholds = _table(lambda s: s.opinions.thresholds, "The `pot` level by threshold.")
    screened_maxima = _table(lambda s: s.screened.maxima, "The maxima behind the recommendation.")
    screening = _table(lambda s: s.screened.findings, "What the screening found, and did.")
    cyclones = _table(lambda s: s.screened.cyclones, "The cyclones that brought a gale.")
    floods = _table(lambda s: s.headline.floods, "How each known flood entered the surge fit.")
    gaps_to_look_up = _table(lambda s: s.review.look_up, "The gaps likeliest to hide a flood.")
    maxima = _table(lambda s: s.maxima.table, "The annual maxima of the record as read.")
    fits = _table(lambda s: s.levels.fits, "The parameters by the paper's estimators and two more.")
    return_levels = _table(lambda s: s.levels.table, "Their levels, with bootstrap intervals.")
    gap_trial = _table(lambda s: s.trial.table, "Their errors on this station's complete years.")
    missingness = _table(lambda s: s.gaps.tests, "Little's test and the storm-outage test.")
    suspicious_outages = _table(lambda s: s.gaps.suspicious, "Outages after a high surge.")
    flags = _table(lambda s: s.flags.table, "Clock errors, spikes, flat lines and datum steps.")
    messages = _table(lambda s: s.review.messages, "All that there is to say, gravest first.")
    water_maxima = _table(lambda s: s.water.maxima, "The highest waters above mean level.")
    flagged_maxima = _table(lambda s: s.review.flagged_maxima, "The maxima that flags touch.")
    largest_surges = _table(lambda s: s.review.largest, "The ten largest surges as read.")
    constituents = _table(lambda s: s.tide.constituents, "The tide's amplitudes and phases.")
    completeness = _table(lambda s: s.completeness.table, "Observed hours by month.")
    hourly = _table(lambda s: s.source.hourly, "The valid hours as read.")
    tide = _table(lambda s: s.tide.hourly, "Level, mean level and tide for every hour.")
    surge = _table(lambda s: s.surge.series, "The surge as read, NaN in the gaps.")

    def __init__(
        self,
        source: Source,
        settings: Keywords,
        nearby: Sequence[Callable[[], Gauge | Failed]] = (),
    ) -> None:
        self.stages = self.steps = Stages(source, settings, nearby)  # `steps` is its released name

    @property
    def station(self) -> Identity:
        """The id, name and position."""
        return identify(dict(self.stages.settings), self.stages.source.account())

    @property
    def verdict(self) -> Verdict:
        """`grade` is "sound", "accepted", "review" or "not to be used", and `reasons` say why."""
        return self.stages.review.verdict

    @property
    def fit(self) -> BayesFit:
        """The `bayes` fit to the surge, for other periods and chances."""
        return self.stages.headline.posterior.fit

    @property
    def fit_check(self) -> FitCheck:
        """Whether the screened maxima could have come from the fit."""
        return self.stages.review.fit_check

    @property
    def notes(self) -> list[str]:
        """All that was detected, assumed and dropped on the way to the levels."""
        stages = self.stages
        notes = [*stages.source.notes, *stages.tide.notes, *stages.maxima.notes]
        notes += [*stages.cyclones.notes, *stages.screened.notes, *stages.neighbours.notes]
        notes += stages.headline.notes
        return list(dict.fromkeys([*notes, *stages.water.notes, *stages.design.notes]))

    @property
    def overview(self) -> dict[str, Any]:
        """The contents of overview.json: levels, datum, verdict and cautions."""
        return overview_of(self.station, self.stages.water, self.stages.review, self.stages.design)

    def plot(self, what: Plot = "surge", ax: "Axes | None" = None) -> "Figure":
        """A return-level plot, future levels, hydrographs or flood days, on new or given axes."""
        from surgemax.station.analysis.drawing import plot_levels  # loads Matplotlib

        if what not in (choices := get_args(Plot)):
            raise SurgemaxError(f"Cannot plot {what!r}. Choose from {', '.join(choices)}.")
        return plot_levels(self.stages, self.station, what, ax)

    def save(self, folder: Path | str) -> Path:
        """Write what the workflow would, under `folder`/results. Returns the report's path."""
        from surgemax.station.analysis.saving import save_results

        return save_results(self.stages, self.station, Path(folder) / "results")

    def __str__(self) -> str:
        return "\n".join(summary_lines([self.overview]))

    def __repr__(self) -> str:
        first, last = self.stages.source.hourly["time"].iloc[[0, -1]]
        return f"<Analysis of {self.station.name!r}, {first.year}-{last.year}>"

    def _repr_html_(self) -> str:
        from surgemax.report.page.render import render_answer

        overview = self.overview
        context = {
            "basis": overview["water"] and water_basis(overview["water"]),
            "notes": self.notes,
        }
        return render_answer({"station": overview} | context)
