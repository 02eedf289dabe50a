"""Whether the two fits suit the gauge's own maxima."""

from dataclasses import dataclass

from surgemax.common.seeds import generator
from surgemax.extremes.bayesian.fit_check import FitCheck, check_fit
from surgemax.station.answer.headline import Headline
from surgemax.station.answer.screened import Screened
from surgemax.station.answer.water import StillWater
from surgemax.station.result import Result


@dataclass(frozen=True, kw_only=True, eq=False)
class FitChecks(Result):
    """One check for each level."""

    STAGE = "checks"
    surge: FitCheck
    water: FitCheck | None


def check_fits(screened: Screened, headline: Headline, water: StillWater, seed: int) -> FitChecks:
    """Each refits a thousand samples, so the levels do not wait for this."""
    surge_rng, water_rng = generator(seed, "fit check"), generator(seed, "water fit check")
    return FitChecks(
        surge=check_fit(screened.maxima, headline.posterior.gauge_only, surge_rng),
        water=check_fit(water.maxima, water.posterior.gauge_only, water_rng),
    )
