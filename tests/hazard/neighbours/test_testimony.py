"""Synthetic gauges that share their weather, and a few real pairs."""

import re
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

import surgemax
from surgemax.common.messages import Concerns, Weight
from surgemax.hazard.neighbours.datum import DatumStep, shift_line
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.hazard.neighbours.step_fit import find_steps, measure_steps
from surgemax.hazard.neighbours.suggestions import suggest_neighbours
from surgemax.hazard.neighbours.testimony import consult
from surgemax.quality.screening.screen import COLUMNS

TIMES = pd.date_range("2000-01-01", "2011-12-31 23:00", freq="h", unit="s")
NO_FINDINGS = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
STORM = "2005-02-10 12:00"


def weather(seed, sd=0.1, hours=30):
    keep = np.exp(-1 / hours)
    noise = np.random.default_rng(seed).normal(0, sd * np.sqrt(1 - keep**2), len(TIMES))
    return lfilter([1], [1, -keep], noise)


def bump(time, height, hours=8):
    return height * np.exp(
        -(((TIMES - pd.Timestamp(time)) / pd.Timedelta(hours=hours)) ** 2).values
    )


def since(day, size):
    return size * (day <= TIMES)


def synthetic(id, extra=0.0, known=0.0, sea=0, gaps=(), span=slice(None), minutes=0):
    """`known` is in the mean level too, as a step is that the screening found."""
    tide = 0.5 * np.cos(2 * np.pi * np.arange(len(TIMES)) / 12.42)
    level = 2 + tide + weather(sea) + weather(list(id.encode()), 0.03) + extra + known
    hourly = pd.DataFrame({"level": level, "mean_level": 2.0 + known, "tide": tide}, TIMES)
    for start, end in gaps:
        hourly.loc[start:end, "level"] = np.nan
    hourly = hourly.loc[span].shift(minutes, freq="min").reset_index(names="time")
    return Gauge(id, hourly, NO_FINDINGS)


def doubting(gauge, time, kind="spike"):
    time, hours = pd.Timestamp(time), pd.Timedelta(hours=2)
    row = (time - hours, time + hours, kind, "doubtful", time, 1.0, "sharp")
    return replace(gauge, findings=pd.DataFrame([row], columns=list(COLUMNS)).astype(COLUMNS))


def codes(heard):
    return [message.code for message in heard.messages]


def pasted(message):
    return yaml.safe_load(re.findall(r"`((?:floods|shift): [^`]*)`", message)[-1])


def test_the_table_agrees_with_pandas_and_a_sound_pair_has_nothing_to_say():
    site = replace(synthetic("a", span=slice("2003", "2006")), latitude=0.0, longitude=0.0)
    other = replace(synthetic("b"), latitude=1.0, longitude=0.0)
    heard = consult(site, [other])
    ours, theirs = (pd.Series(g.surge, g.times).resample("D").max() for g in (site, other))
    assert heard.table.iloc[0].to_dict() == {
        "neighbour": "b",
        "distance_km": pytest.approx(111.2, abs=0.05),
        "years": pytest.approx(4),
        "correlation": pytest.approx(ours.corr(theirs)),
        "used": True,
        "note": "",
    }
    assert (heard.messages, heard.steady, len(heard.storms)) == ([], {"b": True}, 0)


def test_one_year_with_no_position_and_other_minutes_is_enough():
    site = synthetic("a", span=slice("2003-07", "2004-06"), minutes=30)
    row = consult(site, [synthetic("b")]).table.iloc[0]
    assert row["used"] and row["correlation"] > 0.85 and np.isnan(row["distance_km"])


@pytest.mark.parametrize(
    "make",
    [
        lambda storm: synthetic("b", storm, sea=1),
        lambda storm: synthetic("b", storm, span=slice("2005-01", "2005-06")),
        lambda storm: replace(synthetic("a", storm + 0.7), id="b"),
        lambda storm: Failed("b", "No such file."),
    ],
    ids=["unrelated", "brief", "the same record on another datum", "failed"],
)
def test_a_neighbour_that_is_not_used_changes_nothing(make):
    site = synthetic("a", bump("2005-04-01", 1), gaps=[("2005-02-01", "2005-02-20")])
    site = doubting(site, "2005-04-01")
    heard = consult(site, [make(bump(STORM, 1) + bump("2005-04-01", 1) + since("2005-03", 0.1))])
    assert codes(heard) == ["neighbour_unused"] and heard.messages[0].weight == Weight.REMARK
    assert not heard.table["used"].any() and heard.table["note"].all()
    assert heard.storms.empty and heard.findings.equals(site.findings)
    assert not (heard.surge_years or heard.water_years or heard.steps or heard.steady)


def test_no_neighbours_and_no_shared_days():
    site = synthetic("a", span=slice("2000", "2001"))
    assert consult(site, []).table.empty
    row = consult(site, [synthetic("b", span=slice("2005", "2006"))]).table.iloc[0]
    assert row["years"] == 0 and not row["used"]


def test_shared_slow_level_is_not_shared_storms():
    slow = weather(5, 0.3, 5000)
    row = consult(synthetic("a", slow), [synthetic("b", slow, sea=1)]).table.iloc[0]
    assert row["correlation"] > 0.7 and not row["used"]


def test_a_neighbour_named_twice_counts_once():
    other = synthetic("b")
    heard = consult(synthetic("a"), [other, replace(other, id="c")])
    assert heard.table["used"].tolist() == [True, False]


@pytest.fixture(scope="module")
def missed():
    storms = bump(STORM, 1.2) + bump("2000-03-01", 1.2) + bump("2008-06-01", 1.2)
    gaps = [("2005-02-01", "2005-02-20"), ("2008-05-31 22:00", "2008-06-01 02:00")]
    site = synthetic("a", storms, gaps=gaps, span=slice("2001", None))
    return site, synthetic("b", storms, minutes=20)


def test_a_great_storm_in_a_gap_is_named_and_bounds_its_year(missed):
    """The storm before the record, and the one in a gap of five hours, are not missed."""
    site, other = missed
    heard = consult(site, [other, synthetic("c", bump(STORM, 1.0))])
    assert heard.storms.columns.tolist() == ["neighbour", "time", "surge"]
    assert sorted(heard.storms["neighbour"]) == ["b", "c"]
    assert (abs(heard.storms["time"] - pd.Timestamp(STORM)) < pd.Timedelta(hours=4)).all()
    assert heard.storms["surge"].max() == np.max(other.surge[other.rows(np.datetime64(STORM), 9)])
    assert heard.surge_years == heard.water_years == [2005]
    (message,) = heard.messages
    assert (message.code, message.weight) == ("missed_neighbour_storm", Weight.REVIEW)
    assert pasted(message) == {"floods": [{"time": date(2005, 2, 10), "level": "METRES"}]}
    assert consult(site, [other], first_month=7).surge_years == [2004]


def test_what_the_user_or_the_tracks_have_said_is_not_asked_again(missed):
    site, other = missed
    listed = consult(site, [other], floods=[datetime(2005, 2, 11)])
    assert len(listed.storms) == 1 and not (listed.surge_years or listed.messages)
    tracked = consult(site, [other], cyclones=[datetime(2005, 2, 10)])
    assert tracked.surge_years == [2005] and not tracked.messages
    assert codes(consult(site, [other], complete_since=2000)) == ["neighbour_storm_unlisted"]


def test_a_storm_below_its_years_maximum_or_doubted_by_the_neighbour_bounds_nothing(missed):
    greater = bump("2005-11-01", 2.5)
    site = synthetic("a", greater, gaps=[("2005-02-01", "2005-02-20")])
    heard = consult(site, [synthetic("b", greater + bump(STORM, 1))])
    assert len(heard.storms) == 1 and not (heard.surge_years or heard.water_years or heard.messages)
    spiky = doubting(synthetic("b", bump(STORM, 2, hours=1)), STORM)
    assert consult(missed[0], [spiky]).storms.empty


def test_a_doubtful_peak_is_a_storm_only_if_the_neighbour_had_one_to_match():
    site = doubting(synthetic("a", bump(STORM, 1.5, hours=2)), STORM)
    swings = bump(STORM, 1.5) * np.cos(np.arange(len(TIMES)) * np.pi)

    def action(extra=0.0, **options):
        return consult(site, [synthetic("b", extra, **options)]).findings["action"].item()

    assert action(bump("2005-02-10 17:00", 1.3, hours=2), minutes=30) == "kept"
    assert action() == action(bump(STORM, 0.5)) == action(swings) == "doubtful"
    assert action(gaps=[("2005-01", "2005-03")]) == "doubtful"
    assert site.findings["action"].item() == "doubtful"


@pytest.mark.parametrize("size", [0.1, -0.1])
def test_a_step_is_blamed_on_its_gauge_and_the_line_undoes_it(size):
    site, other = synthetic("a", since("2006-05-01", size)), synthetic("b")
    heard = consult(site, [other])
    (message,) = heard.messages
    assert (message.code, message.weight) == ("datum_step", Weight.REVIEW)
    assert message.concerns == Concerns.WATER and heard.steady == {"b": True}
    (shift,) = pasted(message)["shift"]
    assert abs(shift["to"] - date(2006, 4, 30)).days <= 10
    assert shift["by"] == pytest.approx(size, abs=0.02)
    mended = site.hourly["level"] + shift["by"] * (TIMES.date <= shift["to"])
    assert not consult(replace(site, hourly=site.hourly.assign(level=mended)), [other]).messages
    back = consult(other, [site])
    assert codes(back) == ["neighbour_datum_step"] and back.steady == {"a": False}
    assert back.messages[0].weight == Weight.REMARK


def test_a_third_gauge_tells_what_two_cannot():
    sea = since("2006-05-01", -0.05)  # so that each gauge seems to take half of the step
    site = synthetic("a", sea + since("2006-05-01", 0.1))
    one, two = synthetic("b", sea), synthetic("c", sea)
    alone = consult(site, [one])
    assert [step.blame for step in alone.steps] == ["either"]
    assert codes(alone) == ["datum_step"] and alone.steady == {"b": False}
    both = consult(site, [one, two])
    assert [step.blame for step in both.steps] == ["site", "site"]
    assert codes(both) == ["datum_step"] and len(pasted(both.messages[0])["shift"]) == 1
    innocent = consult(one, [site, two])
    assert codes(innocent) == ["neighbour_datum_step"]
    assert innocent.steady == {"a": False, "c": True}


def test_a_step_does_not_bar_the_neighbour_that_shows_it():
    site, other = synthetic("a", since("2006-05-01", 0.3)), synthetic("b")
    assert site.days["highest"].corr(other.days["highest"]) < 0.7
    without = consult(synthetic("a"), [other]).table["correlation"].item()
    assert consult(site, [other]).table["correlation"].item() == pytest.approx(without, abs=0.01)


def test_a_step_that_a_gauge_finds_alone_is_not_told_twice():
    other, step = synthetic("b"), since("2006-05-01", 1.0)
    screened = synthetic("a", known=0.5 * step)
    assert not consult(screened, [other]).steps
    assert not consult(synthetic("a", 0.1 * step, known=0.5 * step), [other]).messages
    by_yearly_means = consult(synthetic("a", 0.2 * step), [other])
    assert len(by_yearly_means.steps) == 1 and not by_yearly_means.messages
    back = consult(other, [screened])
    assert not back.messages and back.steady == {"a": False}


def daily_noise(seed, years):
    days = np.arange(365 * years)
    return pd.Series(np.random.default_rng(seed).normal(0, 0.04, len(days)), days)


@given(st.integers(0, 999), st.integers(2, 40), st.floats(-0.015, 0.015), st.floats(0, 0.1))
def test_sinking_land_seasons_a_gap_and_a_wild_month_are_no_step(seed, years, trend, season):
    daily = daily_noise(seed, years)
    daily += trend * daily.index / 365 + season * np.sin(2 * np.pi * daily.index / 365.25)
    daily.iloc[400:430] += 0.4
    assert find_steps(daily.drop(daily.index[2000:3000])) == []


@settings(max_examples=20)
@given(st.integers(0, 999), st.integers(6, 60), st.floats(0.1, 0.35), st.floats(0.12, 0.5))
def test_a_stretch_on_another_datum_gives_two_steps(seed, years, share, size):
    daily = daily_noise(seed, years)
    start, stop = int(len(daily) * share), int(len(daily) * (share + 0.4))
    daily.iloc[start:stop] += size
    steps = find_steps(daily)
    assert [step.day for step in steps] == pytest.approx([start, stop], abs=10)
    assert [step.size for step in steps] == pytest.approx([size, -size], abs=0.02)


def test_a_wild_season_does_not_make_a_step_of_a_slight_change():
    daily = daily_noise(0, 20)
    daily.iloc[3600:] += 0.05
    daily.iloc[3600:3700] += 0.15
    assert measure_steps(daily, [3600])[0].size > 0.08
    assert find_steps(daily) == []


def test_a_step_outside_a_series_cannot_be_measured():
    assert [step.error for step in measure_steps(daily_noise(0, 3), [-5, 5000])] == [np.inf] * 2


def test_the_line_keeps_the_latest_datum():
    def step(day, size):
        return DatumStep(np.datetime64(day), size, 0.01, "b", "site", np.datetime64(day) - 1)

    line = shift_line([step("2001-01-01", 0.2), step("2002-01-01", -0.3), step("2003-01-01", 0.1)])
    assert pasted(line)["shift"] == [
        {"from": date(2001, 1, 1), "to": date(2001, 12, 31), "by": -0.2},
        {"from": date(2002, 1, 1), "to": date(2002, 12, 31), "by": 0.1},
    ]


@pytest.mark.parametrize("station", ["providence", "no", "0123", 'a: "b" #c'])
def test_suggestions_paste_as_yaml(station):
    table = suggest_neighbours(station, 41.807, -71.401, taken=["newport_ri"])
    assert len(table) == 3 and table["distance_km"].min() > 2
    own, other = yaml.safe_load(table["config"][0])["stations"]
    assert own == {"id": station, "neighbours": ["newport_ri_2"]}
    assert other == {"id": "newport_ri_2", "service": "uhslc", "record": "253"}


def test_a_gauge_is_not_its_own_suggestion():
    assert not suggest_neighbours("x", 41.504, -71.326)["name"].str.contains("Newport").any()
    named = suggest_neighbours("x", 41.54, -71.326, name="Newport")
    assert not named["name"].str.contains("Newport").any()
    assert suggest_neighbours("x", None, None).empty and suggest_neighbours("x", -45, -130).empty


def real(path, **settings):
    stage = surgemax.analyse(path, **settings).stages.screened
    return Gauge(path.stem, stage.hourly, stage.findings)


def test_newport_names_the_great_storm_of_november_1950(reference, providence):
    site = real(providence, years=[1943, 1962])
    heard = consult(site, [real(reference / "world/h253.nc", years=[1943, 1962])])
    assert heard.table["used"].all() and not heard.steps
    assert "1950-11-26" in heard.storms["time"].dt.strftime("%F").tolist()


def test_real_pairs_that_share_storms_and_only_el_nino(reference):
    listed = pd.read_csv(reference / "world/neighbours.csv", index_col=["a", "b"])
    bamfield, south_beach, bitung, saumlaki = (
        real(reference / f"world/{id}.nc", years=[2009, 2021])
        for id in ("h541", "h592", "h033", "h420")
    )
    heard = consult(bamfield, [south_beach])
    assert heard.table["correlation"].item() == pytest.approx(
        listed.at[("h541", "h592"), "daily_correlation"], abs=0.02
    )
    assert heard.table["used"].all() and not heard.messages
    row = consult(bitung, [saumlaki]).table.iloc[0]
    assert row["correlation"] > 0.8 and not row["used"]
