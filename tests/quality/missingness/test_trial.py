import numpy as np
import pandas as pd
import pytest

from surgemax.extremes.maxima import annual_maxima
from surgemax.quality.missingness.completeness import (
    gap_counts,
    monthly_completeness,
    share_missing_by_year,
)
from surgemax.quality.missingness.gap_patterns import (
    PATTERNS,
    Year,
    with_borrowed_gaps,
    with_one_outage,
)
from surgemax.quality.missingness.trial import gap_trial, trial_ground

TIMES = np.arange("2001", "2002", dtype="datetime64[h]").astype("datetime64[s]")


def year_with_peak(date):
    return Year(TIMES, 1.0 * (np.datetime64(date) == TIMES))


def ground_of(times, values):
    return trial_ground(times, values, annual_maxima(times, values), 1, 0.98)


def test_a_random_outage_hides_the_peak_in_proportion_to_its_length():
    maxima, left = with_one_outage(
        year_with_peak("2001-01-01"), "random", 5000, np.random.default_rng(0)
    )
    assert (left == 8760).mean() == pytest.approx(0.25, abs=0.025)
    assert left.mean() / 8760 == pytest.approx(1 - 0.75 * 0.12, abs=0.007)
    assert maxima.mean() == pytest.approx(left.mean() / 8760, abs=0.017)


def test_seasonal_and_storm_outages_fall_where_they_should():
    year, rng = year_with_peak("2001-07-15"), np.random.default_rng(0)
    lost = {
        pattern: 1 - with_one_outage(year, pattern, 3000, rng)[0].mean() for pattern in PATTERNS[1:]
    }
    assert lost["dec-feb"] < 0.01 < lost["random"] < 0.2 < lost["jun-aug"]
    assert lost["storm"] > 0.75 / 3 - 0.03


def test_borrowed_gaps_keep_their_dates():
    mask = np.arange(8784) >= 4000
    for date, expected in (("2001-03-01", 0), ("2001-09-01", 1)):
        maxima, left = with_borrowed_gaps(year_with_peak(date), [mask], 1, np.random.default_rng(0))
        assert (maxima[0], left[0]) == (expected, pytest.approx(4771, abs=1))


def test_part_years_lend_their_gaps_but_take_no_part():
    times = np.arange("2001-07-01", "2003-04-01", dtype="datetime64[h]").astype("datetime64[s]")
    ground = ground_of(times, np.ones(len(times)))
    assert len(ground.years) == 1
    assert [(len(m), m[0], m[-1]) for m in ground.masks] == [
        (8760, 0, 1),
        (8760, 1, 1),
        (8760, 1, 0),
    ]


def test_errors_are_zero_without_gaps_and_as_theory_says_with_random_ones():
    times = np.arange("1901", "2001", dtype="datetime64[h]").astype("datetime64[s]")
    ground = ground_of(times, np.random.default_rng(0).exponential(size=len(times)))
    trial = gap_trial(ground, [2], 200, 1, patterns=["own", "random"]).set_index(
        ["pattern", "estimator"]
    )
    assert trial.loc["own", "rmse"].max() < 1e-5
    # Losing 9% of independent exponential values lowers a maximum by about -log(0.91).
    assert trial.loc[("random", "obs"), "bias"] == pytest.approx(-0.1, abs=0.03)
    assert trial.loc[("random", "exposure"), "bias"] == pytest.approx(0, abs=0.03)


def test_completeness_counts_calendar_hours():
    monthly = monthly_completeness(TIMES[: 31 * 24 + 5], (2000, 2001))
    assert monthly.iloc[[1, 12, 13]].to_numpy().tolist() == [
        [2000, 2, 0, 696],
        [2001, 1, 744, 744],
        [2001, 2, 5, 672],
    ]
    assert share_missing_by_year(monthly).tolist() == [1, 1 - 749 / 8760]
    counts = gap_counts(pd.DataFrame({"observed": [100, 90, 70], "size": 100}))
    assert counts == pytest.approx(
        {"years": 3, "years_with_gaps": 2, "percent_missing_in_those": 20}
    )
