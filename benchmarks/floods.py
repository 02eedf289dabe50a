"""What known floods do to the 100-year level, on synthetic hourly records whose truth is known.

Storms are a Poisson process whose annual maximum surge is GEV. They ride on a tide and a rising
sea, and floods are listed as a user would know them: peak water levels, with their times.
Usage: floods.py [RUNS]
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.seeds import generator
from surgemax.extremes import gev
from surgemax.extremes.bayesian.posterior import fit_posterior
from surgemax.extremes.bayesian.priors import surge_prior, water_prior
from surgemax.extremes.maxima import annual_maxima
from surgemax.hazard.floods.known import KnownFlood
from surgemax.hazard.floods.record import add_floods
from surgemax.hazard.water.levels import water_maxima
from surgemax.quality.screening.cut_off import cut_off
from surgemax.tides.harmonics import Harmonics

SINCE, FIRST, LAST = 1881, 1981, 2020
LOCATION, SCALE = 0.95, 0.25  # as at Providence
STORMS_A_YEAR = 8
REACH = np.arange(-18, 19)
PROFILE = np.exp(-0.5 * (REACH / 4) ** 2)  # of a storm's surge, by hours from its peak
THRESHOLD_PERIOD = 25
HARMONICS = Harmonics(
    ("M2", "N2", "S2", "K1"), np.array([0.58, 0.14, 0.13, 0.06]), np.arange(4.0), 42
)
TIMES = np.arange(f"{SINCE}", f"{LAST + 1}", dtype="datetime64[h]").astype("datetime64[s]")
START = int(np.searchsorted(TIMES, np.datetime64(f"{FIRST}")))
MEAN = 0.5 + 0.002 * np.arange(len(TIMES)) / 8766


@dataclass(frozen=True)
class Coast:
    """With no tide, a flood's level gives its storm's surge exactly."""

    shape: float
    tidal: bool = True

    @cached_property
    def harmonics(self) -> Harmonics:
        return replace(HARMONICS, amplitude=HARMONICS.amplitude * self.tidal)

    @cached_property
    def tide(self) -> np.ndarray:
        return self.harmonics.predict(TIMES)


@dataclass(frozen=True)
class Storms:
    """A row per storm, and a column per hour of it."""

    hours: np.ndarray
    surge: np.ndarray
    heights: np.ndarray  # with the tide

    @cached_property
    def peak_hours(self) -> np.ndarray:
        return self.hours[:, 0] + self.heights.argmax(axis=1)

    @cached_property
    def peak_levels(self) -> np.ndarray:
        return self.heights.max(axis=1) + MEAN[self.peak_hours]

    def listed(self, which: np.ndarray, dates_only: bool = False) -> list[KnownFlood]:
        times = TIMES[self.peak_hours[which]]
        if dates_only:
            times = times.astype("datetime64[D]").astype(times.dtype)
        return [
            KnownFlood(time.item(), level, level, not dates_only, confirmed=True)
            for time, level in zip(times, self.peak_levels[which], strict=True)
        ]


def draw(rng: np.random.Generator, coast: Coast, years: int, rate: float) -> Storms:
    """The greatest `rate` storms a year."""
    count = rng.poisson(rate * years)
    peaks = gev.from_gumbel(-np.log(rng.uniform(0, rate, count)), LOCATION, SCALE, coast.shape)
    hours = rng.integers(REACH[-1], len(TIMES) - REACH[-1], count)[:, None] + REACH
    surge = peaks[:, None] * PROFILE
    return Storms(hours, surge, surge + coast.tide[hours])


def true_levels(coast: Coast) -> tuple[dict[str, float], float]:
    """The 100-year levels, and a threshold. Those of water come from 300,000 years of storms."""
    rng, years = generator(0, "floods", "truth"), 300_000
    peaks = [draw(rng, coast, years // 100, 4).heights.max(axis=1) for _ in range(100)]
    ranks = (years * np.exp(-gev.gumbel_variate([100, THRESHOLD_PERIOD]))).astype(int)
    water, threshold = np.sort(np.concatenate(peaks))[-ranks]
    surge = float(gev.from_gumbel(gev.gumbel_variate(100), LOCATION, SCALE, coast.shape))
    return {"residual": surge, "water": water}, threshold + MEAN[START]


def outages(rng: np.random.Generator) -> np.ndarray:
    """Which hours are unseen: all before the record, and a mean 12% of three years in four."""
    unseen = np.arange(len(TIMES)) < START
    for start in rng.integers(START, len(TIMES), 3 * (LAST + 1 - FIRST) // 4):
        unseen[start : start + int(rng.exponential(0.12 * 8766))] = True
    unseen[[START, -1]] = False
    return unseen


CYCLONE_COAST = (29.3, -94.8)
Listing = tuple[list[KnownFlood], float | None, int | None]
Case = Callable[[np.random.Generator, Storms, np.ndarray, float], dict[str, Listing]]


def history(_: np.random.Generator, storms: Storms, unseen: np.ndarray, above: float) -> dict:
    """Every unseen flood above the threshold is known, for 100 years before the record."""
    known = unseen[storms.peak_hours] & (storms.peak_levels > above)
    return {
        "without": ([], None, None),
        "with": (storms.listed(known), above, SINCE),
        "dates only": (storms.listed(known, dates_only=True), above, SINCE),
    }


def failures(rng: np.random.Generator, storms: Storms, unseen: np.ndarray, _: float) -> dict:
    """The gauge fails 1 to 12 hours before its five highest floods, for 1 to 30 days."""
    largest = np.argsort(np.where(storms.peak_hours > START + 24, storms.peak_levels, 0))[-5:]
    for peak in storms.peak_hours[largest]:
        unseen[peak - rng.integers(1, 13) : peak + 24 * rng.integers(1, 31)] = True
    return {"without": ([], None, None), "with": (storms.listed(largest), None, None)}


def one_run(case: Case, coast: Coast, above: float, run: int) -> Iterator[tuple]:
    rng = generator(run, "floods", case.__name__, coast.shape)
    storms, unseen = draw(rng, coast, LAST + 1 - SINCE, STORMS_A_YEAR), outages(rng)
    listings = case(rng, storms, unseen, above)
    surge = np.zeros(len(TIMES))
    np.maximum.at(surge, storms.hours, storms.surge)
    surge[unseen] = np.nan
    columns = {
        "time": TIMES,
        "level": MEAN + coast.tide + surge,
        "mean_level": MEAN,
        "tide": coast.tide,
    }
    hourly = pd.DataFrame({name: values[START:] for name, values in columns.items()})
    surges = annual_maxima(TIMES[START:], surge[START:])
    priors = {
        "residual": {"": surge_prior()},
        "water": {"": water_prior(), ", cyclone prior": water_prior(*CYCLONE_COAST)},
    }
    for quantity, maxima in (
        ("residual", surges.assign(cut_off=cut_off(hourly, surges))),
        ("water", water_maxima(hourly, 1, 0)),
    ):
        for label, listing in listings.items():
            # The hour matters only to a surge on a tide, and with no tide water is surge.
            if (label == "dates only") + (quantity == "water") <= coast.tidal:
                record = add_floods(maxima, hourly, coast.harmonics, *listing, quantity)
                for which, prior in priors[quantity].items():
                    fit = fit_posterior(record.evidence, prior)
                    yield quantity, label + which, fit.return_level(100), *fit.interval(100)


def measure(case: Case, coast: Coast, runs: int) -> None:
    truths, above = true_levels(coast)
    rows, refused = [], 0
    for run in range(runs):
        try:
            rows += list(one_run(case, coast, above, run))
        except SurgemaxError as error:
            refused += 1
            print(f"Run {run} refused: {error}", file=sys.stderr)
    fits = pd.DataFrame(rows, columns=["quantity", "floods", "level", "low", "high"])
    print(f"{case.__name__}, {coast}: {runs} runs, {refused} refused")
    for (quantity, label), group in fits.groupby(["quantity", "floods"], sort=False):
        truth = truths[quantity]
        error = group["level"] / truth - 1
        covered = ((group["low"] <= truth) & (truth <= group["high"])).mean()
        print(
            f"  {quantity:9}{label:23} bias {error.mean():+.1%}, RMSE "
            f"{np.sqrt((error**2).mean()):.1%}, covered {covered:.1%}",
            flush=True,
        )


def main(runs: int = 500) -> None:
    for case, tidal in ((history, False), (history, True), (failures, True)):
        for shape in (0.0, 0.1):
            measure(case, Coast(shape, tidal), runs)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
