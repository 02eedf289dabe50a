"""Flood days on synthetic records."""

import numpy as np
import pandas as pd
import pytest
from support.storms import stepped, stormy, without

from surgemax.common.errors import SurgemaxError
from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.hazard.design.flood_days import (
    COLUMNS,
    DailyHighs,
    check_thresholds,
    future_flood_days,
    past_flood_days,
)
from surgemax.hazard.design.levels import Hazard
from surgemax.hazard.design.projection import Scenario

CALM = stormy(1981, 2020)
WEATHER = np.repeat(np.random.default_rng(0).gumbel(0, 0.1, len(CALM) // 24), 24)
RISE = np.linspace(0, 0.3, len(CALM))
HOURLY = CALM.assign(level=1 + RISE + CALM["tide"] + WEATHER, mean_level=1 + RISE)
EARLIER = HOURLY[HOURLY["time"] < "2011"]
# The true annual maxima, so that only the counted days are a sample.
FIT = fit_bayes(0.5 + 0.1 * np.log(365.25 / -np.log((np.arange(1000) + 0.5) / 1000)))
HAZARD = Hazard.of(FIT, [])


def forecast(thresholds, rises):
    scenario = Scenario(np.array([2010, 2020]), np.array([0.5]), np.array([rises]))
    return future_flood_days(DailyHighs.of(EARLIER), thresholds, HAZARD, 1, {"a": scenario}, 2005)


def test_days_are_calendar_days_on_the_latest_datum():
    hourly = HOURLY[7:-5]
    highs = hourly.set_index("time")["level"].resample("D").max()
    table = past_flood_days(DailyHighs.of(stepped(hourly, "2001-05-03 11:00", 0.5)), {"quay": 2.5})
    assert table["counted"].tolist() == (highs > 2).groupby(highs.index.year).sum().tolist()
    assert list(table) == COLUMNS and set(table["scenario"]) == {"observed"}


def test_a_count_is_scaled_by_the_days_whose_high_water_was_watched():
    hourly = without(HOURLY, ("2001", "2001-07-02"), ("2002", "2003-12"))
    dry = hourly.assign(level=hourly["level"].where(hourly["tide"] > 0))
    table = past_flood_days(DailyHighs.of(dry), {"quay": 1.8}).set_index("year")
    assert table.loc[2001, "days"] == pytest.approx(table.loc[2001, "counted"] * 365 / 183)
    assert table.loc[2004, "days"] == table.loc[2004, "counted"] > 0
    assert 2002 not in table.index and np.isnan(table.loc[2003, "days"])


@pytest.mark.parametrize("level", [1.7, 1.9, 2.1, 2.4, 2.6])
def test_the_forecast_is_the_true_number_of_days(level):
    truth = 365.25 * -np.expm1(-np.exp(-(level - 1.5 - np.array([0, 0.2])) / 0.1))
    table = forecast({"quay": level}, [0, 0.2])
    assert table["year"].tolist() == [2010, 2020]
    sampling_error = np.where(truth > 0.1, 3 / np.sqrt(19 * np.maximum(truth, 1)), 0.05)
    assert (np.abs(table["days"] / truth - 1) < sampling_error).all()
    assert table["chance"].to_numpy() == pytest.approx(-np.expm1(-truth), rel=0.05)


def test_the_last_ten_years_follow_from_the_earlier_ones_and_the_rise():
    seen = past_flood_days(DailyHighs.of(HOURLY), {"quay": 2}).query("year > 2010")["days"].sum()
    expected = 10 * forecast({"quay": 2}, [0.225, 0.3])["days"].mean()
    assert expected == pytest.approx(seen, abs=3 * np.sqrt(seen))


def test_a_level_that_was_never_reached_keeps_the_fits_chance():
    table = forecast({"wall": 1 + FIT.predictive_level(1000)}, [0, 0])
    assert table["level"].iloc[0] - 1 > DailyHighs.of(EARLIER).recent_heights()[-1]
    assert table[["days", "chance"]].to_numpy() == pytest.approx(0.001, rel=0.01)


def test_days_fall_with_the_level_and_are_never_fewer_than_the_chance():
    table = forecast({str(z): z for z in np.arange(1.2, 4, 0.03)}, [0, 0]).query("year == 2020")
    assert table["days"].iloc[0] == 365.25 and (np.diff(table["days"]) <= 0).all()
    assert (table["days"] >= table["chance"] - 1e-12).all()


def test_a_threshold_in_feet_or_on_another_zero_is_refused():
    daily = DailyHighs.of(HOURLY)
    check_thresholds(daily, {"marsh": 1.4, "wall": 5})
    for level, said in [(0.7, "-0.3 m is below the mean level of 0.30 m"), (8, "write 2.134")]:
        with pytest.raises(SurgemaxError, match=f"`thresholds.quay`.*{said}") as error:
            check_thresholds(daily, {"quay": level}, "NAVD88", 1)
        assert error.value.code == "threshold_out_of_range"


def test_no_thresholds_give_an_empty_table():
    table = pd.concat([past_flood_days(DailyHighs.of(EARLIER), {}), forecast({}, [0, 0])])
    assert table.empty and list(table) == COLUMNS
