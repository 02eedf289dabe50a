import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from surgemax.common.errors import SurgemaxError
from surgemax.quality.flags import find_flags
from surgemax.quality.periods import within
from surgemax.quality.screening.screen import screen
from surgemax.quality.screening.sea import Sea
from surgemax.quality.screening.wrong_tide import find_wrong_tides
from surgemax.records.synthetic.gauge import complete_record, observed_record
from surgemax.releases.testing import with_fault
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge

SEA = complete_record(1, (2001, 2005))
LEVEL, TIDE = SEA["level"].to_numpy(), SEA["tide"].to_numpy()
PREDICTED = TIDE + SEA["mean_level"].to_numpy()
AT = 21_700  # a calm summer
HOURS = np.arange(len(SEA)) - AT


def during(hours):
    return (HOURS >= 0) & (hours > HOURS)


def bell(height, width):
    return height * 0.5 ** ((2 * (HOURS - 0.3) / width) ** 2)


def alone(hours, height):
    gaps = np.where(np.abs(HOURS) < 100, np.nan, LEVEL)
    return np.where(during(hours), LEVEL + height, gaps)


def screened(level, keep=None):
    hourly, harmonics = decompose(pd.DataFrame({"time": SEA["time"], "level": level}))
    if keep is not None:
        keep = pd.DataFrame([SEA["time"].to_numpy()[list(keep)]], columns=["start", "end"])
    return screen(hourly, harmonics, find_flags(hourly), keep, 0.75)


def error(result):
    """The screened surge less the true one."""
    return residual_surge(result.hourly)["surge"].to_numpy() - (LEVEL - PREDICTED)


def done(result):
    return set(zip(result.findings["kind"], result.findings["action"], strict=True))


AGE = np.maximum(HOURS, 0)
FAULTS = {
    "spike": ("spike", LEVEL + 2 * during(1)),
    "wide spike": ("spike", LEVEL + 2 * during(4)),
    "raised days": ("datum", LEVEL + 0.8 * during(72)),
    "lone value": ("fragment", alone(1, 1.5)),
    "raised day between gaps": ("fragment", alone(24, 3)),
    "noise": ("noise", LEVEL + during(300) * np.random.default_rng(1).normal(0, 0.8, len(SEA))),
    "tsunami": ("tsunami", LEVEL + 2 * np.sin(2.3 * AGE) * np.exp(-AGE / 12)),
    "no tide": ("no_tide", LEVEL - 0.95 * TIDE * during(700)),
    "no tide, far above high water": ("no_tide", LEVEL + (8 - 0.95 * TIDE) * during(100)),
    "weak tide": ("wrong_tide", LEVEL - 0.5 * TIDE * during(200)),
    "drifting clock": ("clock", np.interp(HOURS - during(120) * HOURS / 60, HOURS, LEVEL)),
    "flat line": ("flat", with_fault(LEVEL, "flat", AT, 9, 0)),
    "absurd month": ("datum", LEVEL + 90 * during(200)),
}
STORMS = {
    "sharp cyclone": bell(3, 2.5),
    "cyclone with seiches": bell(3, 4) - np.sin(1.3 * AGE) * np.exp(-AGE / 12),
    "noisy storm": bell(2, 14) + bell(0.3, 30) * np.random.default_rng(1).normal(size=len(SEA)),
    "flood that drowns the tide": 9 * bell(1, 150) - TIDE * np.minimum(bell(1.2, 150), 0.95),
    "flood that damps the tide": (4 - 0.5 * TIDE) * bell(1, 72),
}


@pytest.mark.parametrize("step", [1, 3])
def test_a_clean_record_is_left_as_it_is(step):
    hourly, harmonics = decompose(observed_record(complete_record(2, (1981, 2010)), 2)[::step])
    result = screen(hourly, harmonics, find_flags(hourly))
    pd.testing.assert_frame_equal(result.hourly, hourly)
    assert result.harmonics is harmonics
    assert result.findings.empty
    assert " ".join(result.findings) == "start end kind action time surge detail"


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_named_and_removed(name):
    kind, level = FAULTS[name]
    result = screened(level)
    assert (kind, "removed") in done(result)
    assert np.nanmax(error(result)) < 0.2
    lost = result.hourly["level"].isna().to_numpy() & np.isfinite(level)
    assert (lost & (np.abs(level - LEVEL) < 1e-4)).sum() < 72
    removals = result.findings.query("action == 'removed'")
    assert np.array_equal(lost, within(SEA["time"].to_numpy(), removals) & np.isfinite(level))


@pytest.mark.parametrize("step", [1, 3])
@pytest.mark.parametrize("name", STORMS)
def test_a_storm_stays(name, step):
    result = screened(np.where(HOURS % step, np.nan, LEVEL + STORMS[name]))
    assert np.nanmax(error(result)) == pytest.approx(STORMS[name][HOURS % step == 0].max(), rel=0.1)


@pytest.mark.parametrize("hours", [144, 2000])
def test_a_storm_under_a_wrong_clock_keeps_its_true_height(hours):
    result = screened(with_fault(LEVEL + bell(1.5, 8), "clock", AT - 72, hours, 1))
    assert ("clock", "adjusted") in done(result)
    assert np.nanmax(error(result)) == pytest.approx(1.5, abs=0.25)


def test_a_storm_that_breaks_the_gauge_on_a_falling_tide_is_no_vanished_tide():
    for stop in range(13):
        rise = np.roll(bell(4, 6), stop)
        level = np.where((stop < HOURS) & (HOURS < 300), np.nan, LEVEL + rise)
        hourly = SEA.assign(level=level)[AT - 3000 : AT + 3000]
        surge = (hourly["level"] - hourly["mean_level"] - hourly["tide"]).to_numpy()
        assert find_wrong_tides(Sea(surge, hourly["tide"].to_numpy(), 0.6)) == []


def test_a_gauge_that_sticks_on_a_storm_keeps_its_first_value():
    level = np.minimum(LEVEL + bell(6, 20), 9.5)
    top = np.flatnonzero((level == 9.5) & (np.abs(HOURS) < 50))
    assert screened(level).hourly["level"][top[0]] == 9.5


def test_a_datum_step_goes_into_the_mean_level_and_costs_no_hour():
    level = LEVEL + 1.0 * (HOURS > 9000)
    result = screened(level)
    assert done(result) == {("datum", "adjusted")}
    assert np.array_equal(result.hourly["level"], level)
    assert np.abs(error(result)).max() < 0.1


def test_keep_overrules_a_removal_and_is_listed():
    level = LEVEL + 2 * during(1)
    result = screened(level, keep=(AT - 5, AT + 5))
    assert done(result) == {("spike", "kept")}
    assert result.hourly["level"][AT] == level[AT]
    assert result.findings["time"].tolist() == [SEA["time"][AT]]
    assert result.findings["surge"][0] == pytest.approx(level[AT] - PREDICTED[AT], abs=0.1)


def test_keep_splits_a_fault():
    result = screened(FAULTS["no tide"][1], keep=(AT + 100, AT + 123))
    assert result.hourly["level"][AT : AT + 700].count() == 24
    kept = result.findings.query("kind == 'no_tide' and action == 'kept'")
    assert [*kept["start"], *kept["end"]] == SEA["time"][[AT + 100, AT + 123]].tolist()


def test_a_datum_is_measured_by_its_months_not_by_its_first_day():
    level = LEVEL + 0.4 * (HOURS >= 0) + 0.4 * during(200)
    result = screened(level)
    step = np.diff(result.hourly["mean_level"].iloc[[AT - 500, AT + 500]])
    assert np.abs(step) == pytest.approx(0.4, abs=0.04)


def test_only_keeping_most_of_a_raised_datum_overrules_its_correction():
    level = LEVEL + 1.0 * during(1000)
    assert done(screened(level, keep=(AT, AT + 999))) == {("datum", "kept")}
    assert done(screened(level, keep=(AT + 50, AT + 99))) == {("datum", "adjusted")}


def test_flags_on_hours_that_are_already_gaps_are_ignored():
    flagged = decompose(pd.DataFrame({"time": SEA["time"], "level": FAULTS["spike"][1]}))[0]
    hourly, harmonics = decompose(SEA[["time", "level"]].drop(AT))
    assert screen(hourly, harmonics, find_flags(flagged)).findings.empty


@settings(max_examples=30)
@given(st.integers(48, 3000), st.integers(0, 2**32), st.sampled_from([0, 0.1, 0.7]))
def test_any_short_mangled_record_is_screened_with_a_row_for_every_loss(hours, seed, missing):
    rng = np.random.default_rng(seed)
    level = LEVEL[:hours].copy()
    for kind in rng.choice(["spike", "flat", "clock", "gap"], 5):
        first = int(rng.integers(4, hours))
        length = min(int(10 ** rng.uniform(0, 2.7)), hours - first)
        size = np.nan if kind == "gap" else rng.integers(-5, 5) if kind == "spike" else 3
        level = with_fault(level, kind, first, length, size)
    level[rng.random(hours) < missing] = np.nan
    try:
        hourly, harmonics = decompose(pd.DataFrame({"time": SEA["time"][:hours], "level": level}))
        result = screen(hourly, harmonics, find_flags(hourly))
    except SurgemaxError:
        return
    removed = within(hourly["time"].to_numpy(), result.findings.query("action == 'removed'"))
    pd.testing.assert_series_equal(result.hourly["level"], hourly["level"].mask(removed))
    assert np.isfinite(result.hourly[["mean_level", "tide"]]).all(axis=None)
