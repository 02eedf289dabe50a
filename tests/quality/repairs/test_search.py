"""Repairs planted in a synthetic sea, and in real records."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from surgemax.quality.flags import find_flags
from surgemax.quality.repairs.search import find_repairs
from surgemax.quality.screening.screen import screen
from surgemax.records.gauges.read import read_gauge
from surgemax.records.synthetic.gauge import complete_record
from surgemax.tides.decompose import decompose
from surgemax.tides.harmonics import Harmonics

SEA = complete_record(1, (2001, 2003))
LEVEL, TIDE = SEA["level"].to_numpy(), SEA["tide"].to_numpy()
HOURS = np.arange(len(SEA))
NONE = np.zeros(len(SEA), bool)
STARTS, STEPS = st.integers(100, 20_000), st.sampled_from([0.001, 0.003048, 0.01])


def found(level, kind, tide=TIDE, kept=NONE, action=("removed", "bounded")):
    hours = np.zeros(len(level), bool)
    for one in find_repairs(level, tide, NONE[: len(level)], kept):
        hours[one.rows] |= one.kind == kind and one.action in action
    return hours


def during(start, hours):
    return (start <= HOURS) & (start + hours > HOURS)


def rounded(level, step):
    return ((level / step).round() * step).round(3)


def screened(series):
    hourly, harmonics = decompose(series.dropna())
    return screen(hourly, harmonics, find_flags(hourly))


@settings(max_examples=25)
@given(start=STARTS, hours=st.integers(5, 200), step=STEPS)
def test_a_straight_line_is_found_to_within_its_ends(start, hours, step):
    gap, level = during(start, hours), rounded(LEVEL, step)
    level = rounded(np.interp(HOURS, HOURS[~gap], level[~gap]), step)
    if np.ptp(level[gap]) > 3 * step:  # or it is a flat line
        hit = found(level, "straight_fill")
        assert hit[gap].all() and not hit[~during(start - 2, hours + 4)].any()


def test_a_line_drawn_before_the_record_was_made_hourly_loses_its_ends_too():
    start = 5000 + int(TIDE[5000:5013].argmax())
    ends, gap = np.array([start - 0.6, start + 8.6]), during(start, 9)
    level = np.where(gap, np.interp(HOURS, ends, np.interp(ends, HOURS, LEVEL)), LEVEL)
    assert found(level, "straight_fill")[np.abs(level - LEVEL) > 0.2].all()


@settings(max_examples=25)
@given(start=STARTS, days=st.integers(8, 200), step=STEPS, offset=st.floats(-2, 2))
def test_another_tide_is_found_whatever_its_mean_and_rounding(start, days, step, offset):
    gap, other = during(start, 24 * days), 0.99 * np.interp(HOURS + 0.03, HOURS, TIDE) + offset
    hit = found(np.where(gap, rounded(other, step), LEVEL), "tide_fill")
    assert hit[gap].mean() > 0.9 and hit[~gap].sum() <= 48


def test_keep_overrules_a_fill():
    level, kept = np.where(during(3000, 1000), TIDE, LEVEL), during(2900, 600)
    assert not found(level, "tide_fill", kept=kept)[kept].any()
    assert found(level, "tide_fill", kept=kept)[during(3500, 480)].all()
    assert found(level, "tide_fill", kept=kept, action=["kept"])[during(3020, 480)].all()


@pytest.mark.parametrize("until", [9000, len(SEA)])
@pytest.mark.parametrize("noise", [0, 0.002])
def test_a_ceiling_is_found_for_as_long_as_it_holds(until, noise):
    limit = np.sort(LEVEL[:until])[-30]
    over = (limit <= LEVEL) & (until > HOURS)
    level = np.where(over, limit + np.random.default_rng(1).normal(0, noise, len(SEA)), LEVEL)
    hit = found(level, "ceiling")
    assert hit[over].mean() > 0.9 and np.abs(level[hit] - limit).max() < 0.02


def test_a_code_for_missing_values_and_coarse_rounding_are_no_ceiling():
    assert not found(np.where(HOURS % 900 == 5, 9.99, LEVEL), "ceiling").any()
    assert not found(LEVEL.round(1), "ceiling").any()


@pytest.mark.parametrize("factor", [1 / 0.3048, 0.3048, 100])
@pytest.mark.parametrize(("start", "hours"), [(0, 5000), (9001, 777), (18_000, 9000)])
def test_another_unit_is_found_to_the_hour(factor, start, hours):
    other, level = during(start, hours), LEVEL + 5
    assert (found(np.where(other, factor * level, level), "unit") == other).all()


def test_a_damped_or_doubled_tide_is_no_unit():
    for change in (-0.695, 1):
        assert not found(LEVEL + change * TIDE * during(9000, 4000), "unit").any()


@pytest.mark.parametrize("step", [1, 3])
def test_surges_with_no_fitted_tide_are_screened(step):
    level = np.where(HOURS % step, np.nan, LEVEL - TIDE - SEA["mean_level"])
    level[during(9000, 3000)] += 3
    hourly = SEA[["time"]].assign(level=level, mean_level=0.0, tide=0.0)
    result = screen(hourly, Harmonics((), np.zeros(0), np.zeros(0), 45.0), find_flags(hourly))
    assert result.findings["kind"].tolist() == ["datum"] and not result.hourly["tide"].any()


@pytest.mark.parametrize("id", ["h001", "h264", "h826"])
def test_short_real_records_are_clean_until_a_repair_is_planted(reference, id):
    series = read_gauge([reference / f"world/{id}.nc"]).series
    series = series[series["time"].dt.year.between(2010, 2011)]
    repairs = {"straight_fill", "tide_fill", "ceiling", "unit"}
    assert not repairs & set(screened(series[:8760]).findings["kind"])
    hourly = decompose(series)[0]
    level, rows = hourly["level"].copy(), hourly.index
    level[(rows // 720) % 4 == 1] = (1.02 * hourly["tide"] + level.mean()).round(3)
    level[(rows > 3300) & (rows < 3400)] = np.linspace(level[3300], level[3300] + 0.2, 99)
    level = level.clip(upper=level.quantile(0.995))
    result = screened(pd.DataFrame({"time": hourly["time"], "level": level}))
    assert repairs - set(result.findings["kind"]) == {"unit"}
