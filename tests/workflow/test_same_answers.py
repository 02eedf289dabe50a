"""The rules and `surgemax.analyse` are wired apart. On several configs they must agree."""

import numpy as np
import pandas as pd
import pytest
from support.project import QUICK, Project, sea

import surgemax
from surgemax.station.outputs.headers import HEADERS

pytestmark = pytest.mark.xdist_group("same answers")

RISE = "# baseline: 1995-2014\nyear,rise_m\n2020,0.05\n2060,0.4\n2100,0.9\n"
# No setting is at its default, so a rule that left one out would give another answer.
SHARED = QUICK | {
    "seed": 5,
    "return_periods": [10, 200],
    "water": {"rise": 0.1, "year": 2015},
    "prior": {"scale": 0.2},
    "pot": {"per_year": 3},
    "tide": {"span": 0.6},
    "blocks": {"first_month": 7},
    "display_units": "ft",
    "design": {"projections": "rise.csv", "life": [2040, 2090], "period": 10},
}

SHEET = {
    "neighbours": ["floods", "no_fit"],
    "shift": [{"from": "2012-01-01", "by": 0.01}],
    "output_datum": "MLLW",
    "epoch": [2011, 2016],
    "thresholds": {"1.5": 3.8},
    "accept": {"trend": "=Looked at"},
}


def residual_of(series):
    return surgemax.analyse(series).surge.set_index("time")["surge"]


def hours(series):
    return series.dropna().rename("level").tz_localize(None).rename_axis("time").reset_index()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("same"))
    (project.folder / "rise.csv").write_text(RISE)
    whole = sea((2004, 2018))
    gappy = whole.drop(whole["2012-10-20":"2012-11-10"].index)
    gappy["2006-06-01 12:00"] += 4
    floods = [{"time": "2012-10-29 23:00", "level": 3.9, "name": "=Sandy"}]
    before_michael = whole.drop(whole["2018-10-09":"2018-10-14"].index)
    next_door = 0.9 * whole + np.random.default_rng(1).normal(0, 0.02, len(whole))
    stations = [
        project.station("floods", hours(gappy), floods=floods, exclude_flags=["spike"]),
        project.station("cyclones", hours(before_michael), latitude=30.0, longitude=-85.5),
        project.station("brief", hours(next_door["2010":"2017"]), **SHEET),
        project.station("surges", hours(residual_of(whole)), holds="surge"),
        project.station("no_fit", hours(whole["2010-01":"2010-08"])),
    ]
    project.configure(stations=stations, **SHARED)
    project.run("stations", succeeds=False)
    return project


def analysed(project, id, monkeypatch):
    monkeypatch.chdir(project.folder)
    entry = next(station for station in project.config["stations"] if station["id"] == id)
    others = [analysed(project, other, monkeypatch) for other in entry.get("neighbours", [])]
    return surgemax.analyse(**entry | {"neighbours": others}, **SHARED)


@pytest.mark.parametrize(
    ("id", "column"),
    [("floods", "floods"), ("cyclones", "cyclones"), ("brief", "neighbours"), ("surges", None)],
)
def test_every_file_of_a_station_is_the_same(project, id, column, tmp_path, monkeypatch):
    result = analysed(project, id, monkeypatch)
    result.save(tmp_path)
    ours, theirs = (
        {name: text for name, text in folder.contents().items() if f"/{id}/" in name}
        for folder in (Project(tmp_path), project)
    )
    assert ours.keys() ^ theirs.keys() == {f"stations/{id}/accounts/workflow.stamp"}
    assert [name for name in ours if ours[name] != theirs[name]] == []
    if column:
        assert (result.recommended["level"] != result.recommended[f"without_{column}"]).all()
    assert result.design_levels["start"].tolist() == ([2040, 2040] if column else [])


def test_a_failing_fit_fails_alike_and_its_tables_keep_their_headers(project, monkeypatch):
    with pytest.raises(surgemax.SurgemaxError) as failure:
        _ = analysed(project, "no_fit", monkeypatch).verdict
    said = project.table("stations/no_fit/messages.csv")
    assert said[["code", "text"]].to_numpy().tolist() == [["under_a_year", str(failure.value)]]

    def headers(id):
        tables = (project.results / "stations" / id).glob("*.csv")
        return {path.name: path.read_text().partition("\n")[0] for path in tables}

    for station in project.config["stations"]:
        assert headers(station["id"]) == HEADERS


def test_the_screened_hours_are_those_behind_the_maxima(project):
    stored = pd.read_parquet(project.results / "stations/floods/screened.parquet")
    assert list(stored.columns[:3]) == ["time", "level", "surge"]
    surge, maxima = (
        stored.set_index("time")["surge"],
        project.table("stations/floods/screened_maxima.csv"),
    )
    assert np.isnan(surge["2006-06-01 12:00"])
    at_peaks = surge[pd.to_datetime(maxima["time"]).dt.tz_localize(None)]
    assert at_peaks.tolist() == pytest.approx(maxima["maximum"].tolist())
