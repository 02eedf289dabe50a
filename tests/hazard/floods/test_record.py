from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.storms import TIDE, maxima_of, mean_at, stepped, stormy, without

from surgemax.common.errors import SurgemaxError
from surgemax.config.floods import Flood
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.hazard.floods.record import add_floods
from surgemax.releases.testing import maximum_likelihood
from surgemax.tides.decompose import decompose

# 1995 is empty, 2000 lacks its second half, and 2005's storm is cut off two hours before its peak.
GAPS = [("1995", "1996"), ("2000-07-02", "2001"), ("2005-01-15 10:00", "2005-01-17")]
HOURLY = without(stormy(), *GAPS)
MAXIMA = {q: maxima_of(HOURLY, q, cut_off=[2005]) for q in ("residual", "skew", "water")}
SEEN = MAXIMA["residual"].set_index("year")["maximum"]
RECORDED = HOURLY.set_index("time")["level"]


def add(*floods, above=None, since=None, quantity="residual"):
    known = [Flood.model_validate(flood).known() for flood in floods]
    return add_floods(MAXIMA[quantity], HOURLY, TIDE, known, above, since, quantity)


def at_noon(day, surge):
    return f"{day} 12:00", float(mean_at(day) + 0.5 + surge)


def rows(record):
    return np.column_stack(list(vars(record.evidence).values()))


def has_row(record, *row):
    return np.isclose(rows(record), row, atol=3e-3).all(axis=1).sum() == 1


def test_providence_matches_the_reference_fit(providence):
    series = pd.read_csv(providence, names=["time", "level"], header=0)
    series["time"] = series["time"].str.rstrip("Z").to_numpy().astype("datetime64[s]")
    hourly, tide = decompose(series, 41.807)
    prediction = hourly.set_index("time").eval("mean_level + tide")
    storms = {"1938-09-21 22:00": 4.2, "1954-08-31 15:00": 3.8}
    floods = [Flood(time=t, level=prediction[t] + surge).known() for t, surge in storms.items()]
    record = add_floods(maxima_of(hourly), hourly, tide, floods, 4.0, 1938)
    assert record.unseen_years == pytest.approx(9.5, abs=0.01)
    # The reference states its threshold as a surge.
    low, high, share = vars(record.evidence).values()
    estimate = maximum_likelihood(Evidence(low, np.where(np.isinf(low), 3.0, high), share))
    assert estimate[:3] == pytest.approx((0.9584, 0.2646, 0.2156), abs=1e-3)
    level = gev.from_gumbel(gev.gumbel_variate(100), *estimate[:3])
    assert level == pytest.approx(3.040, abs=1e-3)


def test_nothing_known_changes_nothing():
    plain = evidence_of(
        *(MAXIMA["residual"][c] for c in ("maximum", "observed", "size", "cut_off"))
    )
    recorded = ("2003-01-15 12:00", RECORDED["2003-01-15 12:00"] + 0.1)
    for record in (add(), add(recorded), add(("2003-01-16", recorded[1]))):
        np.testing.assert_array_equal(rows(record).T, list(vars(plain).values()))
        assert record.threshold is None
        assert not record.table["used"].any()
    assert add().table.dtypes.equals(add(recorded).table.dtypes)


@pytest.mark.parametrize(
    ("floods", "since", "years"),
    [
        ([], 1950, 65),
        ([at_noon("1995-03-01", 2.5)], None, 25),
        ([at_noon("2000-09-01", 2.5), at_noon("2000-10-01", 2.2)], None, 25),
        ([at_noon("1900-03-01", 2.5), at_noon("2005-01-15", 2.5)], 1890, 125),
        ([at_noon("2018-03-01", 2.5)], None, 29),
    ],
)
def test_every_year_counts_exactly_once(floods, since, years):
    assert add(*floods, above=3.5, since=since).evidence.share.sum() == pytest.approx(years)


@pytest.mark.parametrize(
    ("quantity", "time", "level", "low", "high"),
    [
        ("residual", "1995-03-01 06:00", 4, 4.5, 4.5),
        ("residual", "1995-03-01", [4, 4.2], 3.5, 4.7),
        ("residual", "1995-03-01 12:00", [4, None], 3.5, np.inf),
        ("skew", "1995-03-01 04:00", 4, 3.5, 3.5),
        ("water", "1995-03-01", 4, 4, 4),
        ("water", "1900-03-01", 4, 4, 4),
    ],
)
def test_a_level_loses_the_mean_level_and_tide_of_its_day(quantity, time, level, low, high):
    mean = mean_at(time[:10])
    assert has_row(add((time, level), quantity=quantity), low - mean, high - mean, 1)


def test_what_is_assumed_is_said():
    notes = {note.code: note for note in add(("1900-03-01", 4)).notes}
    assert "4.0 mm" in notes["flood_mean_level"] and "4 m" in notes["floods_above_assumed"]
    assert "1900" in notes["floods_since_assumed"]
    assert "floods_above_too_high" in [note.code for note in add(above=13.1).notes]


def test_the_threshold_leaves_less_room_for_surge_as_the_sea_rises():
    record = add(above=4, since=1790)
    below = rows(record)[np.isinf(record.evidence.low)]
    assert below[:, 2].sum() == pytest.approx(201.5, abs=0.01) == record.unseen_years
    # A Gumbel's rate of passing the threshold, summed year by year, with storms at high water.
    limits = 4 - 0.5 - mean_at([f"{year}-07" for year in [*range(1790, 1990), 1995]])
    rate = np.exp(-limits / 0.23).sum() + 0.5 * np.exp(-2.5 / 0.23)
    assert below[:, 2] @ np.exp(-below[:, 1] / 0.23) == pytest.approx(rate, rel=0.02)


@pytest.mark.parametrize("quantity", ["residual", "skew", "water"])
def test_a_storm_of_the_thresholds_size_just_reaches_above(quantity):
    # Three hours late, the storms peak on a falling tide.
    late = stormy(2000, 2009)
    prediction = late["mean_level"] + late["tide"]
    surge = (late["level"] - prediction).shift(3, fill_value=0)
    hourly = without(late.assign(level=prediction + surge), ("2004", "2005"))
    record = add_floods(maxima_of(hourly, quantity), hourly, TIDE, [], 4.5, None, quantity)
    year = late[late["time"].dt.year == 2004]
    greater = (surge / surge[year.index].max())[year.index]
    height = 4.5 - mean_at("2004-07")
    scales = np.arange(2, 5, 0.002)
    size = next(k for k in scales if (k * greater + year["tide"]).max() >= height)
    expected = {"residual": size, "skew": height - 0.5, "water": height}
    assert record.threshold == pytest.approx(expected[quantity], abs=0.02)


def test_of_two_floods_in_a_year_the_higher_counts():
    high, low = at_noon("1995-03-01", 2.5), at_noon("1995-10-01", 2.2)
    both = add(low, high, high, above=3.5)
    np.testing.assert_allclose(rows(both), rows(add(high, above=3.5)))
    assert both.table["used"].tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("spread", "expected"), [(0, [(3, 3, 1)]), (1, [(3, 3, 0.5), (2.5, 3.5, 0.5)])]
)
def test_a_flood_that_may_be_below_its_years_recorded_maximum(spread, expected):
    maxima = MAXIMA["residual"].assign(maximum=SEEN.mask(SEEN.index == 2000, 3.0).to_numpy())
    time, level = at_noon("2000-09-01", 2.5)
    flood = Flood(time=time, level=(level, level + spread)).known()
    record = add_floods(maxima, HOURLY, TIDE, [flood], 3.5)
    assert all(has_row(record, *row) for row in expected)
    assert record.table["used"].tolist() == [bool(spread)]
    assert record.evidence.share.sum() == pytest.approx(25)


@pytest.mark.parametrize("above", [None, 3.5])
def test_a_flood_ends_a_cut_off_storm_however_small(above):
    surge = SEEN[2005] + 0.2
    record = add(at_noon("2005-01-15", surge), above=above)
    assert np.isfinite(record.evidence.high).all()
    assert np.isclose(record.evidence.low, surge, atol=1e-3).sum() == 1
    assert record.table["used"].all()


def test_a_modest_flood_does_not_become_the_threshold():
    modest, great = at_noon("1995-03-01", 0.3), at_noon("1950-03-01", 2.5)
    record = add(modest, great)
    np.testing.assert_allclose(rows(record), rows(add(great)))
    assert record.table["used"].tolist() == [False, True]


def test_years_that_start_in_july():
    flood = Flood.model_validate(at_noon("1950-03-01", 2.5)).known()
    maxima = maxima_of(HOURLY, first_month=7)
    record = add_floods(maxima, HOURLY, TIDE, [flood], 3.5, 1950, first_month=7)
    assert record.table["year"].tolist() == [1949]
    assert record.evidence.share.sum() == pytest.approx(65.5, abs=0.01)


@pytest.mark.parametrize(("start", "surge"), [("1993", 2.5), ("2010", 3.5)])
def test_a_flood_is_on_the_datum_of_its_day(start, surge):
    hourly = stepped(HOURLY, start, 1.0)
    flood = Flood.model_validate(at_noon("1995-03-01", 3.5)).known()
    record = add_floods(MAXIMA["residual"], hourly, TIDE, [flood])
    assert has_row(record, surge, surge, 1)
    assert "floods_across_step" in [note.code for note in record.notes]


@pytest.mark.parametrize(
    ("flood", "complete", "words"),
    [
        (("1995-03-01", 399), {}, "`floods`.* m. If it is in centimetres, write 3.99. Give"),
        (("1995-03-01", 13.1), {}, "`floods`.*If it is in feet, write 3.99"),
        (("1995-03-01", 1.2), {}, "`floods`.*below ordinary high tides"),
        (("2003-01-15 12:00", RECORDED["2003-01-15 12:00"] / 0.3048), {}, "`floods`.*feet"),
        (("2003-01-15 12:00", RECORDED["2003-01-15 12:00"] - 0.6), {}, "`floods`.*far from"),
        (("2003-06-15", 3.5), {}, "`floods`.*far from the 1.51 m"),
        (("2005-01-15 10:00", 1.55), {"above": 1.2}, "`floods_complete.above`.*below ordinary"),
        (("1995-03-01", 3.5), {"above": 4}, "below `floods_complete.above`.*Lower"),
        (("1950-03-01", 4), {"since": 1960}, "before `floods_complete.since`.*1950"),
        (("1950-03-01", 4), {"above": 2.2}, "`floods_complete`.*lists 1.*raise `above`"),
        (None, {"since": 1900}, "Add `above`"),
    ],
)
def test_a_mistake_names_its_key_and_remedy(flood, complete, words):
    with pytest.raises(SurgemaxError, match=words):
        add(*filter(None, [flood]), **complete)


def test_a_true_record_flood_is_accepted():
    assert add(at_noon("1995-03-01", 2.5 * SEEN.max())).table["used"].all()
    vast = replace(Flood.model_validate(at_noon("1995-03-01", 9)).known(), confirmed=True)
    assert has_row(add_floods(MAXIMA["residual"], HOURLY, TIDE, [vast]), 9, 9, 1)


def at_most(day, surge):
    time, level = at_noon(day, surge)
    return time, [None, level]


def test_an_upper_limit_bounds_its_years_maximum_and_sets_no_threshold():
    share = 183 / 366
    record = add(at_most("2000-09-01", SEEN[2000] + 0.4))
    assert has_row(record, SEEN[2000], SEEN[2000] + 0.4, share)
    assert record.above is None and record.unseen_years == 0 and not record.notes
    assert record.table[["level_low", "used"]].to_numpy().tolist() == [[-np.inf, True]]
    for idle in (at_most("2000-09-01", SEEN[2000] - 0.1), at_most("1995-03-01", 1.5)):
        np.testing.assert_array_equal(rows(add(idle)), rows(add()))


def test_an_upper_limit_ends_its_own_cut_off_storm_and_no_other():
    assert np.isfinite(add(at_most("2005-01-15", 2.0)).evidence.high).all()
    assert np.isinf(add(at_most("2005-07-01", 2.0)).evidence.high).sum() == 1


def test_an_upper_limit_leaves_the_threshold_and_its_years_to_the_floods():
    flood = at_noon("2000-09-01", 2.5)
    alone = add(flood)
    for limit in (at_most("1995-03-01", 0.5), at_most("1900-03-01", 0.5)):
        for both in (add(flood, limit), add(flood, limit, above=alone.above, since=alone.since)):
            assert (both.above, both.since) == (alone.above, alone.since)
            np.testing.assert_array_equal(rows(both), rows(alone))
    # Above the threshold, the limit speaks for its year in place of that.
    loose = add(flood, at_most("1995-03-01", 3.0))
    assert has_row(loose, -np.inf, 3.0, 1)
    assert loose.unseen_years == pytest.approx(alone.unseen_years - 1)


def test_a_flood_known_only_by_its_year_may_have_come_on_any_tide():
    level = at_noon("1995-07-02", 2.5)[1]
    (surge,) = add((1995, level)).table.itertuples()
    assert surge.used and surge.year == 1995 and not surge.date_known
    assert (surge.low, surge.high) == pytest.approx((2.5, 3.5), abs=0.02)
    assert has_row(add((1995, level), quantity="water"), 3.0, 3.0, 1)
    assert not add((2003, RECORDED["2003"].max())).table["used"].any()
    with pytest.raises(SurgemaxError) as caught:
        add((2003, RECORDED["2003"].max() + 1.5))
    assert caught.value.code == "flood_unlike_gauge"
