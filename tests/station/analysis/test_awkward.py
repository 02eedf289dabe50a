"""Records that once gave a wrong level and were graded sound. Synthetic, but for the last part."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support.project import QUICK, sea

import surgemax
from surgemax.common.errors import SurgemaxError
from surgemax.station.outputs.answer_store import read_screened, write_screened
from surgemax.station.outputs.store import write_result
from surgemax.tides.decompose import decompose

BASE = sea(years=(1991, 2020))
HOURS = np.arange(len(BASE))


def analysed(series, **more):
    return surgemax.analyse(series, **QUICK | more)


def top(result):
    return result.recommended["level"].iloc[-1], result.water_levels["level"].iloc[-1]


def hump(time, height, hours=8):
    return height * np.exp(-0.5 * ((HOURS - BASE.index.get_loc(time)) / hours) ** 2)


def only_hours_in(series, year, start, hours):
    rows = np.flatnonzero(series.index.year == year)
    return series.drop(series.index[np.delete(rows, slice(start, start + hours))])


def said(result, code):
    return {(row.weight, row.concerns) for row in result.messages.itertuples() if row.code == code}


def coded(result, code):
    (row,) = result.messages[result.messages["code"] == code].itertuples()
    return row


def reasons(result):
    return {reason.code for reason in result.verdict.reasons}


def shifted(series, text):
    """The series with a message's `shift` line applied, and those dates and heights."""
    entries = yaml.safe_load(re.search("`(shift: .*?)`", text)[1])["shift"]
    series = series.copy()
    for entry in entries:
        series[str(entry.get("from", 1800)) : str(entry.get("to", 2200))] += entry["by"]
    return series, entries


@pytest.fixture(scope="module")
def base():
    return analysed(BASE)


@pytest.fixture(scope="module")
def without_2001():
    return analysed(BASE[BASE.index.year != 2001])


def test_the_plain_record_is_sound_and_its_messages_come_gravest_first(base):
    assert (base.verdict.grade, base.verdict.surge, base.verdict.water) == ("sound",) * 3
    order = base.messages["weight"].map(["remark", "note", "routine"].index)
    assert order.is_monotonic_increasing and set(base.notes) <= set(base.messages["text"])


@settings(max_examples=6)
@given(
    datum=st.floats(-50, 500),
    unit=st.sampled_from([("m", 1), ("cm", 100), ("ft", 1 / 0.3048)]),
    rise=st.floats(-0.01, 0.03),
    stray=st.tuples(st.integers(3000, 5000), st.integers(1, 12)),
)
def test_datum_unit_steady_rise_and_stray_hours_change_nothing(
    without_2001, datum, unit, rise, stray
):
    levels = BASE + datum + rise * (HOURS - HOURS[-1] + 4392) / 8766  # nothing by mid-2020
    result = analysed(only_hours_in(levels, 2001, *stray) * unit[1], units=unit[0])
    surge, water = top(result)
    assert (surge, water - datum) == pytest.approx(top(without_2001), abs=0.004)
    assert result.verdict.grade == without_2001.verdict.grade
    assert "datum" not in set(result.flags["kind"])


@pytest.mark.parametrize("year", [1991, 2001])
def test_a_great_storm_in_a_few_days_of_record_counts(year):
    stormy = BASE + hump(f"{year}-01-10 00:00", 4)
    result = analysed(only_hours_in(stormy, year, 100, 240))
    for maxima in (result.screened_maxima, result.water_maxima):
        assert maxima.loc[maxima["maximum"].idxmax(), "year"] == year
    assert ("note", "both") in said(result, "short_years_kept")


@pytest.mark.parametrize(("time", "month"), [("2006-01-01 00:00", 1), ("2006-06-30 22:00", 7)])
def test_a_storm_at_the_turn_of_the_year_counts_once(time, month):
    result = analysed(BASE + hump(time, 3), blocks={"first_month": month})
    for maxima, count in (
        (result.maxima, 2),
        (result.screened_maxima, 1),
        (result.water_maxima, 1),
    ):
        assert ((maxima["time"] - pd.Timestamp(time, tz="UTC")).abs() < "3D").sum() == count
        assert len(maxima) == len(result.maxima)


def test_a_gauge_that_dries_out_keeps_its_water_level(base):
    result = analysed(BASE[BASE > -0.5])
    assert top(result)[1] == pytest.approx(top(base)[1], abs=0.03)
    high_water = base.steps.water.mean_higher_high_water
    assert result.steps.water.mean_higher_high_water == pytest.approx(high_water, abs=0.03)
    assert said(result, "dries_out") == {("review", "surge")}
    assert result.verdict.water == "sound" and "every few hours" not in str(result)


@pytest.mark.parametrize("zone", ["America/New_York", "Europe/Berlin", "Australia/Sydney"])
def test_daylight_saving_is_noticed_and_the_remedy_works(base, tmp_path, zone):
    clock = BASE.index.tz_convert(zone).tz_localize(None)
    local = BASE.set_axis(clock.tz_localize("UTC"))[~clock.duplicated()]
    assert coded(analysed(local), "daylight_saving")[1:3] == ("review", "both")
    mended = analysed(local, timezone=zone, overrule="timezone")
    assert top(mended) == pytest.approx(top(base), abs=0.005)
    assert mended.verdict.grade == "sound"


def test_an_upside_down_record_is_not_to_be_used(tmp_path):
    assert coded(analysed(6 - BASE), "upside_down").weight == "unusable"
    path = tmp_path / "a.csv"
    BASE[:100].rename("Air_gap_m").to_csv(path, index_label="time")
    notes = surgemax.read(path, level_column="2").attrs["notes"]
    assert [note.weight.name for note in notes if "upside down" in note] == ["UNUSABLE"]


def test_a_barrier_or_a_smaller_tide_changes_the_records_nature():
    later = BASE.index.year >= 2008
    tide = np.cumsum(BASE <= 1)
    shut = tide.isin(tide[BASE > 2.3]) & (BASE > 1) & later
    barrier = BASE.mask(shut, 1 + np.random.default_rng(1).normal(0, 0.02, len(BASE)))
    assert re.search("from about 200[89] .* barrier", str(analysed(barrier).verdict))
    assert "from about 2008 the tide is 80%" in str(analysed(BASE.mask(later, 0.8 * BASE)).verdict)


def test_a_surge_that_is_mostly_slow_is_called_so():
    wet_years = np.random.default_rng(1).exponential(0.7, 31)[HOURS // 8766]
    result = analysed(0.3 * BASE + wet_years * np.sin(np.pi * HOURS / 8766) ** 6)
    assert coded(result, "slow_surge")[1:3] == ("review", "surge")


def test_a_datum_step_qualifies_the_label_and_the_water_levels_grade(base):
    result = analysed(BASE - 0.5 * (BASE.index >= "2015-03-01"), datum="MLLW")
    assert top(result) == pytest.approx((top(base)[0], top(base)[1] - 0.5), abs=0.04)
    assert (result.verdict.surge, result.verdict.water) == ("sound", "review")
    assert "on MLLW as read from 2015-03-01 to 2020-12-31" in str(result)


def test_the_mean_level_follows_a_sea_that_speeds_up():
    long = sea(years=(1951, 2020))
    faster = 0.012 * np.maximum(np.arange(len(long)) / 8766 - 55, 0)
    result = analysed(long + faster)
    assert faster[-4380] - result.steps.tide.hourly["mean_level"].iloc[-4380] > 0.06
    assert result.steps.water.mean_level == pytest.approx(faster[-4380], abs=0.04)


def test_a_seiche_is_no_clock_error_but_a_clock_error_in_that_basin_still_is():
    mixed = BASE - 0.9 * (BASE - BASE.rolling(25, center=True, min_periods=1).mean())
    mixed += 0.2 * np.cos(2 * np.pi * HOURS / 23.9345)
    rng = np.random.default_rng(1)
    for start in range(500, len(BASE) - 300, 1000):
        ring = np.sin(2 * np.pi * HOURS[:300] / 21.5) * np.exp(-HOURS[:300] / 70)
        mixed.iloc[start : start + 300] += rng.exponential(0.15) * ring
    mixed["2010-06-01":"2010-06-05"] = mixed.shift(4)["2010-06-01":"2010-06-05"]
    flags = analysed(mixed).flags.query("kind == 'clock'")
    assert flags["start"].dt.strftime("%Y-%m").tolist() in (["2010-05"], ["2010-06"])


def test_a_peak_among_removed_stretches_is_doubtful():
    stormy = BASE + hump("2005-07-10 00:00", 2)
    for day in ("2005-07-07", "2005-07-12"):
        stormy[day] = stormy[day].iloc[0]
    found = analysed(stormy).screening
    peak = found[(found["time"] - pd.Timestamp("2005-07-10", tz="UTC")).abs() < "6h"]
    assert peak[["kind", "action"]].to_numpy().tolist() == [["among_faults", "doubtful"]]


def test_levels_on_a_high_datum_print_to_the_centimetre(tmp_path):
    result = analysed(BASE["2009":] + 174, units="m")
    row = result.water_levels.iloc[-1]
    texts = [str(result), result._repr_html_(), result.save(tmp_path).read_text()]
    for text in [*texts, (tmp_path / "results/tables/water_levels.tex").read_text()]:
        assert all(f"{row[name]:.2f}" in text for name in ("level", "low", "high"))
    assert f"mean level is {result.steps.water.mean_level:.2f} m" in texts[-1]


@pytest.fixture(scope="module")
def tide():
    table = decompose(
        pd.DataFrame({"time": BASE.index.tz_localize(None), "level": BASE.to_numpy()})
    )
    return table[0]["tide"].to_numpy()


def test_straight_lines_through_gaps_change_nothing_and_are_named(base):
    rng, holes = np.random.default_rng(1), BASE.copy()
    for start in range(4000, len(BASE), 8500):
        holes.iloc[start : start + rng.integers(3, 13)] = np.nan
    result = analysed(holes.interpolate().round(3))
    assert result.recommended["unscreened"].iloc[-1] > top(base)[0] + 0.3
    assert top(result) == pytest.approx(top(base), abs=0.01)
    assert coded(result, "straight_fill").weight == "remark" and not reasons(result)


def test_another_programs_tide_in_the_gaps_is_as_the_open_gaps(tide):
    unseen = (np.random.default_rng(1).random(600) < 0.35)[HOURS // 480]
    other = (1.02 * np.interp(HOURS - 0.05, HOURS, tide) - 0.4).round(2)
    result, gappy = analysed(BASE.mask(unseen, other)), analysed(BASE[~unseen])
    assert top(result) == pytest.approx(top(gappy), abs=0.01)
    assert reasons(result) == reasons(gappy) and coded(result, "tide_fill").weight == "remark"
    screened = result.steps.screened
    assert screened.hours_filled == pytest.approx(unseen.sum(), rel=0.02)
    assert screened.hours_removed == 0 and result.maxima["observed"].sum() == len(BASE)


def test_maxima_at_a_ceiling_are_lower_bounds(tmp_path):
    limit = BASE.groupby(BASE.index.year).max().quantile(0.75)
    result = analysed(BASE.clip(upper=limit))
    bounds = result.water_maxima.query("cut_off")["year"]
    assert set(bounds) == set(BASE.index.year[limit < BASE])
    assert result.screened_maxima["cut_off"].any() and top(result)[1] > limit
    assert coded(result, "ceiling").weight == "review"
    folder, screened = tmp_path, result.steps.screened
    write_result(folder, screened)
    write_screened(folder, screened, result.steps.cyclones)
    assert read_screened(folder, "residual").hourly["clipped"].equals(screened.hourly["clipped"])
    assert coded(analysed(BASE["2009":].clip(upper=1.9)), "ceiling").weight == "unusable"


def test_a_year_in_feet_is_named_and_left_out(without_2001):
    result = analysed(BASE.mask(BASE.index.year == 2001, BASE / 0.3048), units="m")
    assert top(result) == pytest.approx(top(without_2001), abs=0.005)
    assert re.search("2001-01-01 to 2001-12-31 .* feet", coded(result, "other_unit").text)
    assert reasons(result) == {"other_unit"} | reasons(without_2001)


def test_months_on_a_far_datum_before_a_gap_count_for_nothing():
    early = (BASE + hump("1991-02-01 00:00", 0.5) + 20.7)[:"1991-03"]
    result, without = analysed(pd.concat([early, BASE["1994":]])), analysed(BASE["1994":])
    assert top(result) == pytest.approx(top(without), abs=0.005)
    assert result.screened_maxima["year"].min() == 1994 and reasons(result) == reasons(without)


@pytest.mark.parametrize("hours", [0.8, 1.1])
def test_a_small_tide_that_follows_the_seasons_is_no_daylight_saving(tide, hours):
    lag = hours * np.sin(np.pi * HOURS / 8766) ** 2
    small = 0.1 * np.cos(2 * np.pi * (HOURS - lag) / 12.4206012)
    assert "daylight_saving" not in reasons(analysed(BASE - tide + small))


@pytest.mark.parametrize(
    ("holds", "with_tide", "expected"),
    [
        (None, 0, {"holds_unset"}),
        ("surge", 0, set()),
        ("water", 0, set()),
        ("surge", 1, {"tide_in_surge"}),
    ],
)
def test_a_series_of_surges_is_asked_about(tide, holds, with_tide, expected):
    result = analysed((BASE - (1 - with_tide) * tide)["2005":], units="m", holds=holds)
    assert reasons(result) & {"holds_unset", "tide_in_surge", "other_unit"} == expected


def test_the_printed_shift_takes_out_the_steps_and_keeps_the_latest_datum():
    stepped = BASE + 0.8 * (BASE.index < "1999-05-03") - 0.5 * (BASE.index < "2012-10-20")
    mended, entries = shifted(stepped, coded(analysed(stepped), "datum_step").text)
    assert [list(entry) for entry in entries] == [["to", "by"], ["from", "to", "by"]]
    assert (mended - BASE).abs().max() < 0.05
    assert "datum_step" not in set(analysed(mended).messages["code"])


def test_charleston_keeps_its_storm_of_1993_and_says_that_it_lost_the_hurricane_of_1940(reference):
    result = surgemax.analyse(reference / "world/h261.nc", **QUICK)
    maxima = result.screened_maxima.set_index("year")
    assert f"{maxima.at[1993, 'time']:%m-%d}" == "03-13" and maxima.at[1940, "cut_off"]
    assert "1940-08-11" in coded(result, "lost_in_cyclone").text


def world(reference, id):
    return analysed(reference / f"world/{id}.nc", cyclones={"use": False})


def test_real_years_of_a_few_hours_are_left_out(reference):
    assert top(world(reference, "h352"))[0] == pytest.approx(1.34, abs=0.01)
    assert world(reference, "h166").recommended["high"].iloc[-1] == pytest.approx(2.76, abs=0.02)


def test_a_jump_that_the_weather_hides_is_found_in_the_yearly_means(reference):
    result = world(reference, "h826")
    assert coded(result, "datum_step")[1:3] == ("review", "water")
    (step,) = result.screening.query("kind == 'datum' and action == 'adjusted'").itertuples()
    assert step.start.year in (2019, 2020)
    since = result.hourly.query("time >= '2020-02-01T00:00Z'")["level"].mean()
    assert result.steps.water.mean_level == pytest.approx(since, abs=0.03)


@pytest.mark.parametrize("id", ["h762", "h261"])
def test_the_stated_mean_level_is_near_the_last_five_years(reference, id):
    result = world(reference, id)
    recent = result.hourly["level"].iloc[-5 * 8766 :].mean()
    assert result.steps.water.mean_level == pytest.approx(recent, abs=0.03)


@pytest.mark.parametrize(
    ("level", "complete", "doubt"),
    [(4.9, {"since": 1900}, "in feet"), (1.6, {"above": 1.45, "since": 1900}, "incomplete list")],
)
def test_a_doubt_about_floods_is_a_reason_for_review(reference, level, complete, doubt):
    record = reference / "gauges/wachapreague_8631044.csv.gz"
    result = analysed(record, floods=[["1962-03-07", level]], floods_complete=complete)
    assert result.verdict.grade == "review" and doubt in str(result.verdict)


def test_providence_made_awkward(providence):
    levels = surgemax.read(providence)
    water = analysed(levels, exclude=[["1981-01-01T05:00", "1981-12-31"]]).water_levels.iloc[-1]
    assert water[["level", "low", "high"]].tolist() == pytest.approx([3.46, 3.09, 4.39], abs=0.02)
    years = (levels.index - levels.index[0]) / pd.Timedelta(days=365.25)
    assert "datum" not in set(analysed(levels + 0.02 * years).flags["kind"])
    cropped = analysed(levels, years=[1992, 2020], floods_complete={"above": 2.9, "since": 1957})
    with pytest.raises(SurgemaxError, match=r"3\.07 m on 1991-08-19, 2\.98 m on"):
        _ = cropped.water_levels


def test_a_clock_half_a_tide_out_in_a_storm_is_no_seiche(reference):
    maxima = world(reference, "h280").screened_maxima.set_index("year")
    assert maxima.loc[1972, "maximum"] < 1.0  # 1.44 m as stamped
