"""The stages of one station, each run once, when it is first needed. The rules wire the same."""

from dataclasses import dataclass
from functools import cached_property

from surgemax.config.keywords import Keywords
from surgemax.stages.answer.choice import Choice, bayes_choice, trial_choice
from surgemax.stages.answer.headline import Headline, fit_headline
from surgemax.stages.answer.opinions import SecondOpinions, seek_opinions
from surgemax.stages.answer.screened import Screened, screen_record
from surgemax.stages.answer.water import StillWater, fit_water
from surgemax.stages.as_read.gaps import Gaps, examine_gaps
from surgemax.stages.as_read.levels import Levels, Trial, fit_levels, run_gap_trial
from surgemax.stages.as_read.maxima import Maxima, Surge, compute_surge, find_maxima
from surgemax.stages.as_read.source import Source
from surgemax.stages.as_read.tide import (
    Completeness,
    Flags,
    Tide,
    fit_tide,
    flag_faults,
    measure_completeness,
    without_flags,
)
from surgemax.stages.bundle import Answer, AsRead
from surgemax.stages.review import Review, review_station
from surgemax.stages.wiring import flags_excluded


@dataclass(frozen=True, eq=False)
class Steps:
    """Each property is the typed result of the stage function of the same purpose."""

    source: Source
    settings: Keywords

    @cached_property
    def first_tide(self) -> Tide:
        s = self.settings
        return fit_tide(self.source, s.latitude, s.tide.span, s.exclude)

    @cached_property
    def flags(self) -> Flags:
        return flag_faults(self.first_tide)

    @cached_property
    def tide(self) -> Tide:
        s, plain = self.settings, self.settings.model_dump()
        if not (kinds := flags_excluded(plain, plain)):
            return self.first_tide
        return without_flags(self.first_tide, self.flags, kinds, s.keep, s.tide.span)

    @cached_property
    def completeness(self) -> Completeness:
        return measure_completeness(self.tide.hourly, self.settings.years)

    @cached_property
    def surge(self) -> Surge:
        return compute_surge(self.tide.hourly, self.settings.surge)

    @cached_property
    def maxima(self) -> Maxima:
        return find_maxima(self.surge, **dict(self.settings.blocks))

    @cached_property
    def gaps(self) -> Gaps:
        s = self.settings
        return examine_gaps(self.tide.hourly, s.missingness.shuffles, s.seed)

    @cached_property
    def levels(self) -> Levels:
        s = self.settings
        return fit_levels(
            self.maxima, s.return_periods, s.bootstrap.replicates, s.seed, **dict(s.fit)
        )

    @cached_property
    def trial(self) -> Trial:
        s = self.settings
        shared = s.return_periods, s.blocks.first_month, s.seed, s.fit.enclose
        return run_gap_trial(self.surge, self.maxima, *shared, **dict(s.gap_trial))

    @cached_property
    def screened(self) -> Screened:
        return screen_record(self.tide, self.flags, self.settings)

    @cached_property
    def headline(self) -> Headline:
        return fit_headline(self.source, self.tide, self.maxima, self.screened, self.settings)

    @cached_property
    def water(self) -> StillWater:
        return fit_water(self.source, self.screened, self.settings)

    @cached_property
    def opinions(self) -> SecondOpinions:
        return seek_opinions(self.screened, self.settings)

    @cached_property
    def choice(self) -> Choice:
        if self.settings.recommend == "trial":
            return trial_choice(self.maxima, self.levels, self.trial, self.gaps)
        return bayes_choice(self.headline)

    @cached_property
    def review(self) -> Review:
        return review_station(self.as_read, self.answer, self.settings)

    @property
    def as_read(self) -> AsRead:
        return AsRead(*(getattr(self, name) for name in AsRead.__annotations__))

    @property
    def answer(self) -> Answer:
        return Answer(self.screened, self.headline, self.water, self.opinions)
