"""The paper's config from download to Table 4, with synthetic records under the three real ids."""

import json
import shutil

import pytest
import yaml
from support.project import QUICK, ROOT, Project, synthetic_series
from support.services import Services, offline_settings

from surgemax.paper.stations import PAPER_STATIONS
from surgemax.station.outputs.frames import read_frame


def point_at(project, downloads):
    (project.folder / "loopback.yaml").write_text(yaml.safe_dump({"downloads": downloads} | QUICK))


@pytest.mark.xdist_group("paper")
def test_no_network_then_faults_then_a_kill_then_table_4(tmp_path):
    project, arguments = Project(tmp_path), ("stations", "--configfile", "loopback.yaml")
    shutil.copy(ROOT / "config.yaml", tmp_path)

    point_at(project, offline_settings())
    ending = project.run(*arguments, succeeds=False).rpartition("surgemax: 3 of 3 stations")[2]
    assert all(f"- {station['id']}: Could not download" in ending for station in PAPER_STATIONS)
    assert ending.count("files:") == 3
    assert project.table("tables/table4_return_levels.csv")["level"].isna().all()

    served = {s["id"]: synthetic_series(seed, s["years"]) for seed, s in enumerate(PAPER_STATIONS)}
    with Services() as services:
        for station in PAPER_STATIONS:
            services.add(
                "gesla", station["record"], *(served[station["id"]][c] for c in ("time", "level"))
            )
        point_at(project, services.settings())
        faults = [
            services.inject(kind, "erddap", "sea_level", after=1) for kind in ("429", "503", "cut")
        ]
        stall = services.inject("stall", "erddap", "sea_level", after=6)
        with project.killed_after(*arguments):
            assert stall.reached.wait(300)
        assert all(fault.reached.is_set() for fault in faults)
        # A reply can be in flight at the kill, so "finished" is judged by what reached the disk.
        sidecars = (tmp_path / "data").glob("gesla/*/sources/*.json")
        finished = {json.loads(path.read_text())["address"].split("?")[1] for path in sidecars}
        asked_before = len(services.log)
        project.run(*arguments)
        queries = [request.target.split("?")[1] for request in services.log]
        assert len(finished & set(queries[:asked_before])) >= 4
        assert finished & set(queries[asked_before:]) == set()

    for id, series in served.items():
        counts = project.table(f"stations/{id}/maxima.csv").set_index("year")["observed"]
        assert counts.to_dict() == series["time"].dt.year.value_counts().to_dict()
    table = project.table("tables/table4_return_levels.csv")
    assert len(table) == 45
    assert table.query("estimator == 'obs'")["level"].between(1, 3).all()
    comparison = project.table("tables/comparison_stations.csv")
    assert comparison["level"].tolist() == pytest.approx(table["level"].tolist(), nan_ok=True)
    assert comparison["published_level"][0] == 1.73
    assert project.table("tables/comparison_gaps.csv")["ours"][0] == 83
    report = (project.results / "report.html").read_text()
    assert "Haigh" in report
    assert "SHA-256" in report

    # The server is gone. What is under data/ must be enough.
    assert "Nothing to be done" in project.run(*arguments)
    shutil.rmtree(project.results)
    project.run("results/stations/yarmouth/hourly.parquet", *arguments[1:])
    assert len(read_frame(project.results / "stations/yarmouth/hourly.parquet")) == len(
        served["yarmouth"]
    )
