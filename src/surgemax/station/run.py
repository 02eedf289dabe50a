"""A station's stages in one process: each runs once, when it is first needed."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property, partial

from surgemax.config.keywords import Keywords
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.station.answer.checks import FitChecks, check_fits
from surgemax.station.answer.choice import Choice, bayes_choice, can_be_tried, trial_choice
from surgemax.station.answer.cyclones import Cyclones, find_cyclones
from surgemax.station.answer.design import Design, design_for_rise
from surgemax.station.answer.flooding import Flooding, assess_flooding
from surgemax.station.answer.headline import Headline, fit_headline
from surgemax.station.answer.neighbours import (
    Neighbours,
    ScreenedAlone,
    as_witnessed,
    hear_neighbours,
)
from surgemax.station.answer.opinions import SecondOpinions, seek_opinions
from surgemax.station.answer.screened import Screened, screen_record
from surgemax.station.answer.water import NoWater, StillWater, fit_water
from surgemax.station.as_read.gaps import Gaps, examine_gaps
from surgemax.station.as_read.levels import Levels, Trial, fit_levels, run_gap_trial
from surgemax.station.as_read.maxima import Maxima, Surge, compute_surge, find_maxima
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import (
    Completeness,
    FirstTide,
    Flags,
    Tide,
    fit_first_tide,
    flag_faults,
    measure_completeness,
    without_flags,
)
from surgemax.station.bundle import Answer, AsRead
from surgemax.station.review import Review, review_station


class Stages:
    """The workflow's scripts call the same functions, a few to a job."""

    def __init__(
        self,
        source: Source,
        settings: Keywords,
        nearby: Sequence[Callable[[], Gauge | Failed]] = (),
    ) -> None:
        self.source, self.settings, self._nearby = source, settings, nearby
        self._levels: Callable[[], Levels] | None = None  # if another process has begun on it
        self._trial: Callable[[], Trial] | None = None

    @cached_property
    def first_tide(self) -> FirstTide:
        settings = self.settings
        given = settings.exclude, settings.plain()["shift"], settings.fit.min_years, settings.holds
        return fit_first_tide(self.source, settings.latitude, settings.tide.span, *given)

    @cached_property
    def flags(self) -> Flags:
        return flag_faults(self.first_tide)

    @cached_property
    def tide(self) -> Tide:
        kinds, settings = self.settings.plain()["exclude_flags"], self.settings
        return without_flags(self.first_tide, self.flags, kinds, settings.keep, settings.tide.span)

    @cached_property
    def completeness(self) -> Completeness:
        return measure_completeness(self.tide.hourly, self.settings.years)

    @cached_property
    def surge(self) -> Surge:
        return compute_surge(self.tide.hourly, self.settings.surge)

    @cached_property
    def maxima(self) -> Maxima:
        return find_maxima(self.surge, **dict(self.settings.blocks), holds=self.settings.holds)

    @cached_property
    def gaps(self) -> Gaps:
        return examine_gaps(
            self.tide.hourly, self.settings.missingness.shuffles, self.settings.seed
        )

    @cached_property
    def levels(self) -> Levels:
        return (self._levels or self._fit_levels())()

    @cached_property
    def trial(self) -> Trial:
        return (self._trial or self._run_trial())()

    @cached_property
    def cyclones(self) -> Cyclones:
        return find_cyclones(self.source, self.settings)

    @cached_property
    def screened_alone(self) -> ScreenedAlone:
        return ScreenedAlone(
            **vars(screen_record(self.tide, self.flags, self.settings, self.cyclones))
        )

    @cached_property
    def neighbours(self) -> Neighbours:
        alone = self.screened_alone
        return hear_neighbours(self.source, alone, [each() for each in self._nearby], self.settings)

    @cached_property
    def screened(self) -> Screened:
        return as_witnessed(self.screened_alone, self.neighbours)

    @cached_property
    def headline(self) -> Headline:
        as_read = self.source, self.tide, self.maxima
        return fit_headline(*as_read, self.screened, self.settings, self.neighbours)

    @cached_property
    def water(self) -> StillWater | NoWater:
        return fit_water(self.source, self.screened, self.settings, self.neighbours)

    @cached_property
    def checks(self) -> FitChecks:
        return check_fits(self.screened, self.headline, self.water, self.settings)

    @cached_property
    def opinions(self) -> SecondOpinions:
        return seek_opinions(self.screened, self.settings)

    @cached_property
    def design(self) -> Design:
        return design_for_rise(self.source, self.water, self.settings)

    @cached_property
    def flooding(self) -> Flooding:
        return assess_flooding(self.water, self.design, self.settings)

    @cached_property
    def review(self) -> Review:
        return review_station(self.as_read, self.answer, self.settings, self.checks)

    @cached_property
    def as_read(self) -> AsRead:
        record = self.source, self.tide, self.flags, self.completeness, self.surge, self.maxima
        return AsRead(*record, self.gaps, self.levels, self.trial)

    @cached_property
    def answer(self) -> Answer:
        fits = self.headline, self.water, self.opinions
        return Answer(
            self.screened, *fits, self.cyclones, self.design, self.neighbours, self.flooding
        )

    @property
    def choice(self) -> Choice:
        """The recommended levels, for which `bayes` need not wait for the other estimators."""
        if self.settings.recommend == "trial" and can_be_tried(self.levels):
            return trial_choice(
                self.maxima, self.levels, self.trial, self.gaps, self.settings.design.period
            )
        return bayes_choice(self.headline)

    def start(self, name: str, helper: Executor) -> None:
        """Have another process begin on `levels` or `trial`. No other stage repays the trip."""
        if name == "levels":
            self._levels = helper.submit(self._fit_levels()).result
        elif name == "trial":
            self._trial = helper.submit(self._run_trial()).result

    def _fit_levels(self) -> Callable[[], Levels]:
        settings = self.settings
        periods, replicates = settings.return_periods, settings.bootstrap.replicates
        given = self.maxima, periods, replicates, settings.seed
        return partial(fit_levels, *given, **dict(settings.fit))

    def _run_trial(self) -> Callable[[], Trial]:
        settings = self.settings
        given = settings.return_periods, settings.blocks.first_month, settings.seed
        trial = partial(run_gap_trial, self.surge, self.maxima, *given, settings.fit.enclose)
        return partial(trial, **dict(settings.gap_trial))
