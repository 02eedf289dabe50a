import numpy as np
import pytest

from surgemax.extremes.maxima import annual_maxima
from surgemax.quality.screening.cut_off import cut_off
from surgemax.records.synthetic.gauge import complete_record
from surgemax.tides.surge import residual_surge, skew_surge

SEA = complete_record(1, (2001, 2005))
HIGH_WATER = 21_700 + int(SEA["tide"][21_700:22_100].argmax())  # a spring tide in the third year
NEW_YEAR = int(SEA["time"].searchsorted(np.datetime64("2003-12-31T23")))
MEASURES = {
    "residual": residual_surge,
    "skew": skew_surge,
    "water": lambda hourly: hourly.assign(surge=hourly["level"] - hourly["mean_level"]),
}


def cut_years(missing, measure="residual", at=HIGH_WATER, width=20):
    """`missing` picks the gaps by their hours after the peak of a 2.5 m storm."""
    hours = np.arange(len(SEA)) - at
    level = SEA["level"] + 2.5 * 0.5 ** ((2 * hours / width) ** 2)
    hourly = SEA.assign(level=level.mask(missing(hours)))
    series = MEASURES[measure](hourly)
    maxima = annual_maxima(series["time"].to_numpy(), series["surge"].to_numpy())
    return maxima["year"][cut_off(hourly, maxima)].tolist()


@pytest.mark.parametrize("measure", MEASURES)
def test_a_gauge_that_fails_on_the_rise_cuts_the_storm_off(measure):
    assert cut_years(lambda h: (h > -2) & (h < 300), measure, HIGH_WATER + 4) == [2003]


@pytest.mark.parametrize("measure", MEASURES)
def test_a_gap_after_the_storm_has_receded_is_no_cause(measure):
    assert cut_years(lambda h: (h > 8) & (h < 300), measure) == []


def test_a_record_that_ends_in_the_storm_or_resumes_in_it_is_cut_off():
    assert cut_years(lambda h: h > -2) == [2003]
    assert cut_years(lambda h: (h > -300) & (h < 2)) == [2003]


def test_coarse_values_and_brief_gaps_are_no_cause():
    assert cut_years(lambda h: h % 3 > 0) == []
    assert cut_years(lambda h: (h > 0) & (h < 3)) == []
    assert cut_years(lambda h: (h % 3 > 0) | ((h > -3) & (h < 300))) == [2003]


def test_the_end_of_a_year_is_no_cause():
    assert cut_years(lambda h: h > 0, at=NEW_YEAR) == []


def test_a_jump_in_the_last_value_is_no_storm():
    assert cut_years(lambda h: (h > 0) & (h < 300), width=1) == []
