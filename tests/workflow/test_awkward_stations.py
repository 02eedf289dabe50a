"""Stations that fail, or that need their settings, side by side in one run."""

import pandas as pd
import pytest
from support.project import SMALL, Project, synthetic_series

from surgemax.records.synthetic.gauge import complete_record

pytestmark = pytest.mark.xdist_group("awkward stations")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("awkward"))
    short = synthetic_series(years=(2001, 2003))[:5000]
    faulty = complete_record(0, (2001, 2020))[["time", "level"]]
    faulty.loc[faulty["time"] == "2005-06-01 12:00", "level"] += 4
    never_whole = faulty[faulty["time"].dt.day_of_year != 200]
    stations = [
        project.station("constant", synthetic_series(years=(2001, 2003)).assign(level=1.5)),
        project.station("short", short),
        project.station("never_whole", never_whole),
        project.station(
            "cleaned",
            faulty,
            exclude_flags=["spike"],
            exclude=[["2010-03-01", "2010-03-02"]],
            years=[2002, 2020],
        ),
    ]
    (project.folder / "short.csv").rename(project.folder / "s{h}ort [1].csv")
    stations[1]["files"] = ["s{h}ort [1].csv"]
    project.configure(stations=stations, **SMALL)
    project.output = project.run("stations", succeeds=False)
    return project


def test_failures_are_named_last_and_shown_in_the_summaries(project):
    failures = pd.concat(
        project.table(f"stations/{id}/messages.csv") for id in ("constant", "short")
    )
    assert failures["code"].iloc[1] == "under_a_year"
    ending = project.output[project.output.rindex("surgemax: 2 of 4 stations") :]
    for text in (ending, (project.results / "report.html").read_text()):
        assert all(message[:30] in text for message in failures["text"])
    levels = project.table("tables/table4_return_levels.csv").query("estimator == 'obs'")
    latex = (project.results / "tables/table4_return_levels.tex").read_text()
    assert all(why[:30] in latex for why in levels.loc[levels["level"].isna(), "note"])
    assert levels.groupby("id", sort=False)["level"].count().tolist() == [0, 0, 3, 3]
    assert (project.results / "figures/figure6_map_and_surge.png").exists()


def test_with_no_complete_year_only_hard_is_empty(project):
    levels = project.table("stations/never_whole/return_levels.csv").set_index("estimator")
    assert levels.loc["hard", "level"].isna().all()
    assert levels.loc["hard", "note"].str.contains("no complete block").all()
    assert levels.loc[["obs", "soft_uc", "soft_c", "exposure"], "level"].notna().all()


def test_flags_only_flag_by_default(project):
    touched = project.table("stations/never_whole/flagged_maxima.csv")
    assert touched[["year", "flags"]].to_numpy().tolist() == [[2005, "spike"]]
    assert touched["maximum"][0] > 3.5


def test_the_headline_is_screened_and_every_station_has_a_verdict(project):
    assert project.table("stations/never_whole/screened_maxima.csv")["maximum"].max() < 3
    table = project.table("tables/recommended_levels.csv").groupby("id", sort=False).last()
    assert table["verdict"].tolist()[:2] == ["not to be used"] * 2
    assert table.loc["never_whole", "unscreened"] > 1.2 * table.loc["never_whole", "level"]
    assert project.table("tables/stations.csv")["reasons"][1] == "under_a_year"
    own = project.table("stations/never_whole/verdict.csv")
    assert table.loc["never_whole", "verdict"] == own["verdict"][0]
    assert "screening_matters" in set(project.table("stations/never_whole/messages.csv")["code"])


def test_excluded_periods_count_as_gaps(project):
    maxima = project.table("stations/cleaned/maxima.csv").set_index("year")
    missing = maxima["size"] - maxima["observed"]
    assert missing[missing > 0].to_dict() == {2005: 1, 2010: 48}
    assert maxima.index[0] == 2002
    assert maxima.loc[2005, "maximum"] < 2


def test_an_unknown_key_stops_the_run_with_a_plain_message(tmp_path):
    project = Project(tmp_path)
    project.configure(bootstrap={"replicate": 5})
    assert "config.yaml, line 2: unknown key `bootstrap.replicate`" in project.run(succeeds=False)
    assert not project.results.exists()


def test_the_demo_gauge_is_labelled_and_shows_its_truth_for_skew_surge(tmp_path):
    project = Project(tmp_path)
    project.configure(surge="skew", blocks={"first_month": 7}, **SMALL)
    project.run("results/stations/synthetic_demo/section.html")
    section = (project.results / "stations/synthetic_demo/section.html").read_text()
    assert '<span class="tag">synthetic</span>' in section
    assert "No gaps" in section
    maxima, truth = (
        project.table(f"stations/synthetic_demo/{name}.csv") for name in ("maxima", "true_maxima")
    )
    whole = maxima.query("observed == size").merge(truth, on="year")
    assert maxima["size"].between(704, 709).all()
    assert (whole["maximum_x"] - whole["maximum_y"]).abs().max() < 0.05
