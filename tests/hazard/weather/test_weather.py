"""All the records here are synthetic, but for Providence."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from surgemax import SurgemaxError
from surgemax.extremes.bayesian.evidence import evidence_of
from surgemax.extremes.bayesian.posterior import fit_bayes, fit_posterior
from surgemax.extremes.bayesian.priors import water_prior
from surgemax.hazard.water.levels import water_maxima
from surgemax.hazard.weather.length import mean_level_span, require_a_year
from surgemax.hazard.weather.neighbours import (
    at_weather_rate,
    lesson_of,
    mean_level_correction,
    moved_by,
)
from surgemax.hazard.weather.prior import weather_prior
from surgemax.hazard.weather.season import season_warning
from surgemax.records.synthetic.gauge import complete_record
from surgemax.tides.decompose import decompose

SITE = 50.0, -4.0
YEAR = 8766


@pytest.fixture(scope="module")
def sea():
    return complete_record(1, (1990, 2019))


def years_of(hourly, start, years):
    return hourly[hourly["time"] >= start][: round(years * YEAR)].reset_index(drop=True)


def without_months(hourly, months):
    return hourly.assign(level=hourly["level"].mask(hourly["time"].dt.month.isin(months)))


def water_fit(hourly, position=SITE):
    weather, usual = weather_prior(hourly, "water", *position), water_prior(*position)
    maxima = water_maxima(hourly, 1, 0.05)
    evidence = evidence_of(*(maxima[name] for name in ("maximum", "observed", "size", "cut_off")))
    return fit_posterior(evidence, weather.on_shape(usual) if weather else usual, weather)


def test_single_years_at_providence_bracket_the_level_from_all_of_it():
    table = pd.read_csv(Path(__file__).parents[3] / "examples/providence.csv.gz")
    times = table["time"].str.removesuffix("Z").to_numpy().astype("datetime64[s]")
    series = pd.DataFrame({"time": times, "level": table["level_m"]})
    position = 41.8, -71.4
    truth = water_fit(decompose(series, 41.8)[0], position).return_level(100)
    for start in ("1985-01-01", "1995-07-01", "2005-10-15", "2015-02-01"):
        year = series[series["time"].between(start, pd.Timestamp(start) + pd.Timedelta(days=365))]
        require_a_year(year)
        fit = water_fit(decompose(year, 41.8, mean_level_span(year, 0.75))[0], position)
        low, high = fit.interval(100)
        assert low < truth < high
        assert fit.return_level(100) == pytest.approx(truth, rel=0.25)


def test_the_prior_fades_with_no_jump(sea):
    strengths = [weather_prior(sea[: n * YEAR], "skew", *SITE).strength for n in (1, 4, 10, 17)]
    assert 1 == strengths[0] == strengths[1] > strengths[2] > strengths[3] > 0
    before, after = (water_fit(sea[: 18 * YEAR + hours]) for hours in (-48, 48))
    assert before.weather
    assert not after.weather
    assert before.return_level(100) == pytest.approx(after.return_level(100), abs=0.003)


@pytest.mark.parametrize("quantity", ["residual", "skew", "water"])
def test_one_wild_hour_is_left_to_the_maxima(sea, quantity):
    year = years_of(sea, "2000-01-01", 1)
    wild = year.copy()
    wild.loc[year["tide"].idxmax(), "level"] += 5
    calm, moved = (weather_prior(hourly, quantity, *SITE) for hourly in (year, wild))
    assert moved.level == pytest.approx(calm.level, abs=calm.scale)
    assert moved.scale == pytest.approx(calm.scale, rel=0.3)


def test_a_lower_mean_level_raises_the_heights_and_nothing_else(sea):
    year = years_of(sea, "2000-01-01", 1)
    usual = weather_prior(year, "water", *SITE)
    lowered = weather_prior(year.assign(mean_level=year["mean_level"] - 0.1), "water", *SITE)
    assert vars(lowered) == pytest.approx(vars(replace(usual, level=usual.level + 0.1)), abs=1e-3)


def test_no_position_widens_the_prior(sea):
    known, unknown = (weather_prior(sea[:YEAR], "residual", *at) for at in (SITE, (None, None)))
    assert unknown.shape_spread > known.shape_spread
    assert unknown.level_spread / unknown.scale > known.level_spread / known.scale


def test_a_great_tide_widens_the_water_level_for_its_nodal_cycle(sea):
    year = sea[:YEAR]
    assert weather_prior(year, "water", *SITE).level_spread > 0.02 * year["tide"].max()


@pytest.mark.parametrize("quantity", ["residual", "skew", "water"])
def test_there_is_no_prior_without_weather_or_without_values(sea, quantity):
    year = sea[:YEAR]
    for level in (year["mean_level"] + year["tide"], np.nan):
        assert weather_prior(year.assign(level=level), quantity, *SITE) is None


def test_under_a_year_is_refused_but_not_for_a_few_gaps(sea):
    year = sea[:8760]
    require_a_year(without_months(year, [5])[48:])
    for short in (year[: 340 * 24], without_months(year, [3, 4, 5, 6]), year[:0]):
        with pytest.raises(SurgemaxError) as error:
            require_a_year(short)
        assert error.value.code == "under_a_year"


def test_only_a_record_with_too_few_maxima_gets_a_longer_span(sea):
    assert mean_level_span(years_of(sea, "1990-11-01", 8.4), 0.75) == 0.75  # ten calendar years
    assert mean_level_span(sea[: 3 * YEAR], 0.75) == pytest.approx(2.5, rel=0.01)
    assert mean_level_span(sea[: 3 * YEAR], 0.75, min_years=3) == 0.75


@pytest.mark.parametrize("years", [1, 1.5, 2])
def test_the_seasons_go_to_the_tide_and_not_to_the_mean_level(sea, years):
    hours = np.arange(round(years * YEAR))
    level = 3 + 0.2 * np.sin(2 * np.pi * hours / YEAR) + np.cos(2 * np.pi * hours / 12)
    series = sea[["time"]][: len(hours)].assign(level=level)
    hourly, harmonics = decompose(series, 50, mean_level_span(series, 0.75))
    assert (hourly["mean_level"] + harmonics.offset).to_numpy() == pytest.approx(3, abs=0.003)
    assert harmonics.amplitude[harmonics.names.index("SA")] == pytest.approx(0.2, abs=0.003)


def test_a_calm_stub_of_the_next_calendar_year_is_no_maximum(sea):
    year = years_of(sea, "2000-02-01", 1)
    year.loc[year["tide"][: YEAR // 2].idxmax(), "level"] += 2
    assert water_maxima(year, 1, 0.05)["year"].tolist() == [2000]
    assert water_maxima(years_of(sea, "2000-07-01", 1), 1, 0.05)["year"].tolist() == [2000, 2001]


def test_a_missing_storm_season_is_named_and_widens_the_prior(sea):
    whole = sea[: 3 * YEAR]
    winterless = without_months(whole, [11, 12, 1, 2])
    assert season_warning(whole, *SITE) is None
    assert season_warning(winterless, -50, 170) is None  # summer there
    assert season_warning(winterless, *SITE).code == "storm_season_missing"
    assert season_warning(winterless, None, None)
    assert season_warning(without_months(whole, [8, 9, 10]), 25, -80)  # the hurricanes
    north, south = (weather_prior(winterless, "water", at, 0) for at in (50, -50))
    assert north.level > south.level
    assert north.level_spread > south.level_spread


@pytest.mark.parametrize("quantity", ["residual", "water"])
def test_a_neighbour_tells_of_a_calm_year(sea, quantity):
    still = sea["mean_level"] + sea["tide"]
    calm = np.where(sea["time"].dt.year == 2000, 0.6, 1)
    neighbour = sea.assign(level=still + calm * (sea["level"] - still))
    site = years_of(neighbour, "2000-01-01", 1)
    alone = weather_prior(site, quantity, *SITE)
    heights = sea["level"] - (sea["mean_level"] if quantity == "water" else still)
    truth = at_weather_rate(fit_bayes(heights.groupby(sea["time"].dt.year).max()))[0]
    near, far = (
        moved_by(alone, [lesson_of(neighbour, r, site, quantity, *SITE)]) for r in (0.95, 0.7)
    )
    assert alone.level < far.level < near.level
    assert abs(near.level - truth) < abs(alone.level - truth) / 2
    assert near.level_spread < alone.level_spread


def test_a_neighbour_tells_of_a_high_year(sea):
    high = sea.assign(level=sea["level"] + 0.1 * (sea["time"].dt.year == 2000))
    site = years_of(sea, "2000-01-01", 1)
    with_it, without = (
        mean_level_correction([lesson_of(neighbour, 1, site, "water", *SITE)])
        for neighbour in (high, sea)
    )
    assert with_it - without == pytest.approx(-0.1, abs=0.02)


def test_a_neighbour_that_cannot_know_changes_nothing(sea):
    site = years_of(sea, "2000-01-01", 1)
    lessons = [
        lesson_of(neighbour, correlation, site, "water", *SITE)
        for neighbour, correlation in [
            (sea, 0.5),
            (sea, np.nan),
            (years_of(sea, "2000-11-01", 10), 0.9),
            (years_of(sea, "2005-01-01", 10), 0.9),
            (site, 1.0),
        ]
    ]
    weather = weather_prior(site, "water", *SITE)
    assert moved_by(weather, lessons) == weather
    assert mean_level_correction(lessons) == 0
