"""Hydrographs of synthetic records."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from surgemax.common.errors import SurgemaxError
from surgemax.hazard.design.hydrograph import HOURS, hydrograph, storm_shape

TIME = np.arange(8760)
TIDE = 2 * np.cos(2 * np.pi * TIME / 12.42) + 0.6 * np.cos(2 * np.pi * TIME / 12)


def storm(hours, rising, falling):
    return np.interp(hours, [-rising, 0, falling], [0, 1, 0])


def record(tide):
    surge = sum(size * storm(TIME - 2000 * size, 10, 30) for size in (1, 2, 3))
    return pd.DataFrame({"level": 5 + tide + surge, "mean_level": 5.0, "tide": tide})


def test_the_records_storm_stands_on_a_spring_high_water():
    hourly = record(TIDE)
    hourly.loc[[1995, 4010, 4011], "level"] = np.nan
    table, notes = hydrograph(hourly, 1, {100: 5.0})
    peak = table.set_index("hour").loc[0]
    assert peak["tide"] == pytest.approx(3.6, abs=0.02) and not notes
    np.testing.assert_allclose(table["surge"] / peak["surge"], storm(HOURS, 10, 30), atol=1e-9)


def test_the_shape_has_the_storms_mean_duration_whatever_their_size():
    storms = np.array([3 * storm(HOURS, 4, 10), storm(HOURS, 20, 30)])
    np.testing.assert_allclose(storm_shape(storms), storm(HOURS, 12, 20), atol=1e-9)


@given(st.sampled_from([0, 0.01, 1]), st.floats(-1, 8))
def test_tide_and_surge_peak_at_the_level_on_any_sea(size, height):
    table, notes = hydrograph(record(size * TIDE), 2, {1: 2 + height})
    assert table["hour"].tolist() == list(range(-36, 37))
    assert table["level"].max() == table["level"][36] == 2 + height
    np.testing.assert_allclose(table["tide"] + table["surge"], table["level"], atol=1e-12)
    assert table["surge"].min() >= 0 and (not notes or table["surge"].max() == 0)


def test_a_level_under_spring_high_water_is_a_smaller_tide_and_says_so():
    table, notes = hydrograph(record(TIDE), 0, {1: 2.0, 100: 3.0})
    assert [note.code for note in notes] == ["hydrograph_without_surge"]
    assert table.query("period == 1")["tide"].min() == pytest.approx(-2, abs=0.1)


def test_daily_readings_give_none():
    hourly = record(TIDE)
    with pytest.raises(SurgemaxError) as error:
        hydrograph(hourly.assign(level=hourly["level"].where(TIME % 24 == 0)), 0, {100: 3.0})
    assert error.value.code == "no_hydrograph"
