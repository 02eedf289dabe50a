"""A synthetic gauge under synthetic tracks, and then real ones."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.project import QUICK, sea

import surgemax
from surgemax.hazard.cyclones.missed import as_recorded
from surgemax.station.as_read.demo import demo_source

BASE = sea(years=(1991, 2020))
PLACE = {"latitude": 31, "longitude": -70}


@pytest.fixture
def under(tmp_path):
    """Analyse a series that these hurricanes pass over at 03:00, of 100 knots unless given."""

    def analyse(series, *days, **more):
        lines = []
        for number, day in enumerate(days):
            date, _, knots = day.replace("-", "").partition(" ")
            lines.append(f"AL{number:02}{date[:4]}, STORM{'ABC'[number]}, 2,")
            lines += [
                f"{date}, {at}, , HU, {n}N, 70.0W, {knots or 100},"
                for at, n in (("0000", 30), ("0600", 32))
            ]
        (tmp_path / "tracks.txt").write_text("\n".join(lines))
        cyclones = {"tracks": tmp_path / "tracks.txt"}
        return surgemax.analyse(series, **PLACE | QUICK | {"cyclones": cyclones} | more)

    return analyse


def test_a_missed_hurricane_bounds_its_year_and_is_a_reason_until_a_flood_is_listed(under):
    gap = {"exclude": [["2005-09-01", "2005-09-02"], ["1995-01-01", "1995-06-01"]]}
    result = under(BASE, "2005-09-01", "2010-09-01 80", "1960-09-01 140", **gap)
    assert result.cyclones[["name", "missed"]].to_numpy().tolist() == [
        ["Storma", True],
        ["Stormb", False],
    ]
    for maxima in (result.screened_maxima, result.water_maxima):
        assert maxima.loc[maxima["cut_off"], "year"].tolist() == [2005]
    maxima, top = result.screened_maxima, result.recommended.iloc[-1]
    for column, cut_off in (("level", maxima["cut_off"]), ("without_cyclones", None)):
        counted = maxima[["maximum", "observed", "size"]].to_numpy().T
        fit = surgemax.fit_bayes(*counted, cut_off=cut_off, prior=result.fit.prior)
        assert top[column] == pytest.approx(fit.return_level(100))
    assert "Storma (2005-09-01, 100 kt)" in (reason := result.verdict.reasons[0])
    assert "`floods: [{time: 2005-09-01, level: METRES}]`" in reason
    remarks = {remark.code: remark for remark in result.verdict.remarks}
    assert f"{top['without_cyclones']:.2f} to {top['level']:.2f} m" in remarks["without_cyclones"]
    assert "Stormc" in remarks["cyclone_outside_record"]
    assert result.gaps_to_look_up["why"][0] == "Hides Hurricane Storma of 2005-09-01"
    assert "cut_off_storm" not in set(result.messages["code"])

    listed = under(BASE, "2005-09-01", floods=[["2005-09-01", 3.3]], **gap)
    assert not listed.screened_maxima["cut_off"].any() and "Storma" not in str(listed.verdict)


@pytest.mark.parametrize(("year", "open_still"), [(2005, False), (2004, True)])
def test_a_flood_known_only_by_its_year_answers_for_that_years_hurricane(under, year, open_still):
    gap = [["2005-09-01", "2005-09-02"], ["2004-03-01", "2004-03-02"]]
    result = under(BASE, "2005-09-01", floods=[{"time": year, "level": 3.8}], exclude=gap)
    reasons = result.messages.query("weight == 'review'")["code"]
    assert ("missed_cyclone" in set(reasons)) == open_still


def test_an_empty_year_with_a_hurricane_is_not_taken_for_a_quiet_one(under):
    series = BASE[(BASE.index.year != 2005) & (BASE.index.year != 2007)]
    result = under(series, "2005-09-01", floods_complete={"above": 3.5})
    assert (
        result.stages.headline.unseen_years
        == result.stages.water.posterior.record.unseen_years
        == 1
    )
    assert 2005 not in set(result.screened_maxima["year"])
    assert "cyclone_bound" in set(result.messages["code"])


def test_a_sharp_peak_under_a_cyclone_stays(under):
    series = BASE.copy()
    for day in ("2005-09-01", "2006-09-01"):
        series[f"{day} 03:00" : f"{day} 04:00"] += 3
    result = under(series, "2005-09-01")
    assert result.screening["action"].tolist() == ["doubtful", "removed"]
    assert result.screening["detail"][0].endswith("; Hurricane Storma was near")
    assert result.cyclones["surge"][0] == pytest.approx(result.screened_maxima["maximum"].max())


@pytest.mark.parametrize(
    ("gap", "peak", "rough", "missed"),
    [
        ((-6, 1), None, False, True),  # six of the thirteen hours are seen
        ((-6, 0), None, False, False),
        ((16, 34), None, False, False),
        ((16, 34), None, True, True),  # it may have come a day later
        ((-9, 9), 24, True, False),  # it did
    ],
)
def test_what_counts_as_missed(gap, peak, rough, missed):
    times, surge = pd.date_range("2000-01-01", periods=400, freq="h", unit="s"), np.zeros(400)
    surge[200 + (peak or 0)] = 2 * bool(peak)
    surge[200 + gap[0] : 200 + gap[1]] = np.nan
    storm = dict.fromkeys(["storm", "name", "distance_km", "wind_kt", "title"], 0)
    storms = pd.DataFrame([storm | {"time": times[200], "rough": rough}])
    hourly = pd.DataFrame({"time": times, "level": surge, "surge": surge})
    assert as_recorded(storms, hourly, hourly, 1)["missed"].tolist() == [missed]


@pytest.mark.parametrize(
    ("first", "last", "storm", "counts"),
    [
        ("2000-01-01", "2000-12-31 23:00", "2001-01-03", False),
        ("2000-01-01", "2000-12-29", "2001-01-03", False),
        ("2000-01-01", "2000-09-01 04:00", "2000-09-03", False),  # August's end, in another zone
        ("2000-01-01", "2000-12-31", "1999-12-29", False),
        ("2000-01-01", "2000-09-12", "2000-09-14", True),  # the storm may have taken the gauge
    ],
)
def test_only_a_storm_that_may_have_ended_the_record_counts_beyond_it(first, last, storm, counts):
    hourly = pd.DataFrame({"time": pd.date_range(first, last, freq="h", unit="s"), "level": 0.0})
    row = dict.fromkeys(["storm", "name", "distance_km", "wind_kt", "title", "rough"], 0)
    storms = pd.DataFrame([row | {"time": np.datetime64(storm, "s")}])
    assert len(as_recorded(storms, hourly, hourly.assign(surge=0.0), 1)) == counts


def test_what_is_said_where_there_is_nothing_to_check():
    def said(result):
        return [code for code in result.messages["code"] if "cyclone" in code or "tracks" in code]

    short = BASE["2009":]
    assert said(surgemax.analyse(short, **QUICK)) == ["cyclones_no_position"]
    assert said(surgemax.analyse(short, **PLACE, **QUICK, cyclones={"use": False})) == []
    far = surgemax.analyse(short, latitude=-33.0, longitude=-71.6, **QUICK)
    assert said(far) == [] and far.cyclones.empty
    demo = replace(demo_source(1)[0], hourly=far.stages.source.hourly)
    assert surgemax.Analysis(demo, far.stages.settings.model_copy(update=PLACE)).cyclones.empty


def test_every_listed_hurricane_is_found_missed(reference):
    listed = pd.read_csv(reference / "cyclones/missed.csv").query("id in ['h053', 'h164', 'h767']")
    for id, storms in listed.groupby("id"):
        found = surgemax.analyse(reference / f"world/{id}.nc").cyclones.set_index("storm")
        assert found.loc[storms["sid"], "missed"].all()
        assert (found.loc[storms["sid"], "wind_kt"].to_numpy() >= storms["wind_kt"] - 1).all()


def test_providence_names_the_two_hurricanes_that_it_missed(providence):
    storms = surgemax.analyse(providence, latitude=41.807, longitude=-71.401).cyclones
    assert storms.query("missed")["storm"][:2].tolist() == ["1954238N24285", "1938253N13341"]
    assert "Hurricane Donna, 1960" in storms.nlargest(3, "surge")["title"].tolist()
