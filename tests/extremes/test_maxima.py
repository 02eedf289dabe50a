import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from surgemax.extremes.maxima import annual_maxima, calendar_months, largest_events, trim_slivers
from surgemax.extremes.other_methods.trend import trend_of


def hours(start, end):
    return pd.date_range(start, end, freq="h", unit="s").to_numpy()


def test_surges_either_side_of_new_year_count_in_their_own_years():
    times = hours("2003-01-01", "2004-12-31 23:00")
    values = 2.0 * (times == np.datetime64("2003-12-31T23")) + 1.5 * (
        times == np.datetime64("2004-01-01T03")
    )
    table = annual_maxima(times, values)
    assert table[["year", "maximum", "observed", "size"]].to_numpy().tolist() == [
        [2003, 2, 8760, 8760],
        [2004, 1.5, 8784, 8784],
    ]


@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from(["00", "30"]))
def test_agrees_with_pandas(seed, first_month, minute):
    rng = np.random.default_rng(seed)
    times = hours(f"1967-05-03 00:{minute}", "1972-08-01")
    values = np.where(rng.random(len(times)) < 0.2, np.nan, rng.normal(size=len(times)))
    values[8000:26000] = np.nan
    table, series = annual_maxima(times, values, first_month), pd.Series(values, times).dropna()
    groups = series.groupby(series.index.year - (series.index.month < first_month))
    assert table["year"].tolist() == list(groups.groups)
    assert table["time"].tolist() == groups.idxmax().tolist()
    assert table["observed"].tolist() == groups.size().tolist()
    assert table["ecdf"].tolist() == [(series <= peak).mean() for peak in groups.max()]
    days = [
        (pd.Timestamp(y + 1, first_month, 1) - pd.Timestamp(y, first_month, 1)).days
        for y in table["year"]
    ]
    assert (table["size"] / 24).tolist() == days


def test_a_changed_offset_does_not_overfill_its_year():
    times = np.append(
        hours("2001-01-01", "2001-06-01"), hours("2001-06-01 00:30", "2001-12-31 23:30")
    )
    assert annual_maxima(times, np.ones(len(times)))["observed"].tolist() == [8760]


def test_tidal_cycles_are_counted_as_cycles():
    times = pd.date_range(
        "2001-07-02 12:00", "2003-12-31 23:00", freq="44714s", unit="s"
    ).to_numpy()
    table = annual_maxima(times, np.ones(len(times)))
    assert table["size"].between(704, 707).all()
    assert (table["observed"] / table["size"]).tolist() == [pytest.approx(0.5, abs=0.003), 1, 1]


def test_slivers_go_only_from_the_ends():
    table = pd.DataFrame({"year": range(7), "observed": [1, 2, 90, 1, 5, 100, 4], "size": 100})
    kept, dropped = trim_slivers(table, 0.05)
    assert (kept["year"].tolist(), dropped["year"].tolist()) == ([2, 3, 4, 5], [0, 1, 6])


def test_one_storm_is_one_event():
    values = np.full(1000, np.nan)
    values[[100, 101, 172, 173, 800]] = [5, 4, 3, 2, 1]
    assert largest_events(hours("2001", "2002")[:1000], values, 10).tolist() == [100, 173, 800]


def test_the_trend_ignores_gappy_years():
    years = np.arange(1980, 2020)
    table = pd.DataFrame({"year": years, "maximum": 0.002 * years, "observed": 100, "size": 100})
    table.loc[:24, ["maximum", "observed"]] = 0, 50
    assert trend_of(table)["slope"] == pytest.approx(0.002)
    assert trend_of(table[:30]) is None


@pytest.mark.parametrize("years", [10, 33, 34, 80])
@pytest.mark.parametrize(("slope", "decimals"), [(0, 9), (0.05, 9), (-0.02, 1), (100, 9)])
def test_the_trend_is_scipys(years, slope, decimals):
    rng = np.random.default_rng(years)
    year = np.sort(rng.choice(120, years, replace=False))
    level = np.round(rng.gumbel(size=years) + slope * year, decimals)
    trend = trend_of(pd.DataFrame({"year": year, "maximum": level, "observed": 1, "size": 1}))
    line, test = stats.theilslopes(level, year, method="joint"), stats.kendalltau(year, level)
    assert list(trend.values()) == pytest.approx([years, *line, test.pvalue], rel=1e-9, abs=0)


def test_calendar_months_are_pandas():
    times = hours("1969-11-30 22:30", "1972-03-01 00:30")
    assert calendar_months(times).tolist() == pd.DatetimeIndex(times).month.tolist()


def test_a_three_hourly_series_is_complete_at_its_own_step():
    times = np.arange("2003-07-01T01", "2005", dtype="datetime64[h]").astype("datetime64[s]")
    values = np.where(np.arange(len(times)) % 3, np.nan, 1.0)
    table = annual_maxima(times, values, step=np.timedelta64(3, "h"))
    assert table["observed"].tolist() == [184 * 8, 366 * 8]
    assert table["size"].tolist() == [365 * 8, 366 * 8]
