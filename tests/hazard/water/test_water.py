import numpy as np
import pytest
from support.storms import mean_at, stepped, stormy, without

from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.hazard.water.datums import Datums, datums
from surgemax.hazard.water.levels import water_levels, water_maxima
from surgemax.tides.harmonics import Harmonics

HOURLY = stormy()


def test_maxima_are_heights_above_mean_level_and_know_when_they_were_cut_off():
    hourly = without(HOURLY, ("2005-01-15 12:00", "2005-01-20"), ("2014-01-03", "2015"))
    maxima = water_maxima(hourly, 1, 0.05).set_index("year")
    assert maxima.index[-1] == 2013
    assert maxima.index[maxima["cut_off"]].tolist() == [2005]
    peak = HOURLY.set_index("time").loc["2003-01-15 12:00"]
    assert maxima.loc[2003, "maximum"] == pytest.approx(peak["level"] - peak["mean_level"])


@pytest.mark.parametrize(("year", "assumed"), [(1995, False), (1950, True), (2050, True)])
def test_a_years_mean_level_follows_the_trend_beyond_the_record(year, assumed):
    found = datums(HOURLY, year)
    assert found.mean_level == pytest.approx(mean_at(f"{year}-07"), abs=1e-3)
    assert ("4.0 mm a year" in " ".join(found.notes)) == assumed


def test_a_short_record_is_not_extrapolated():
    found = datums(stormy(2005, 2014), 2050)
    assert found.mean_level == pytest.approx(mean_at("2015"), abs=1e-3)
    assert "no sound trend" in found.notes[0]


def test_the_default_year_is_not_a_sliver():
    assert datums(HOURLY).year == 2014
    assert datums(without(HOURLY, ("2014-01-02", "2015"))).year == 2013


@pytest.mark.parametrize(("start", "shift"), [("2000", 0.7), ("2014-12-01", 0)])
def test_levels_stand_on_the_datum_of_most_of_the_last_year(start, shift):
    found = datums(stepped(HOURLY, start, 0.7), 1995)
    assert found.mean_level == pytest.approx(mean_at("1995-07") + shift, abs=1e-3)
    assert "+0.70 m" in found.notes[0]


def test_higher_high_water_agrees_with_a_prediction_by_the_minute():
    tide = Harmonics(("M2", "K1", "O1"), np.array([2, 0.6, 0.4]), np.array([10, 80, 50.0]), 45)
    hourly = HOURLY[:8760]
    found = datums(hourly.assign(tide=tide.predict(hourly["time"].to_numpy())))
    minutes = np.datetime64("1990-01-01T00:00") + np.arange(352 * 1490)
    daily = tide.predict(minutes).reshape(352, -1).max(axis=1)
    assert found.mean_higher_high_water - found.mean_level == pytest.approx(daily.mean(), abs=0.01)


def test_levels_and_chances_of_a_long_record_are_the_textbook_ones():
    maxima = 1 - 0.2 * np.log(-np.log((np.arange(2000) + 0.5) / 2000))
    table = water_levels(fit_bayes(maxima), [20, 100], Datums(2020, 3.0, 3.5), 0.4)
    periods = table["period"].to_numpy()
    truth = 4.4 - 0.2 * np.log(-np.log(1 - 1 / periods))
    np.testing.assert_allclose(table[["level", "predictive"]].T, [truth, truth], atol=0.01)
    assert ((table["low"] < truth) & (truth < table["high"])).all()
    for life in (30, 50, 100):
        np.testing.assert_allclose(
            table[f"chance_{life}"], 1 - (1 - 1 / periods) ** life, atol=0.01
        )
