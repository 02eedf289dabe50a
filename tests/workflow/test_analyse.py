import pandas as pd
import pytest
from support.project import Project, synthetic_series
from support.services import Services

from surgemax.cli.main import main
from surgemax.config.keywords import Keywords
from surgemax.station.outputs.frames import write_frame


@pytest.fixture(scope="module")
def analysed(providence, tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("providence")
    flags = [
        "--latitude",
        "41.807",
        "--flood",
        "1938-09-21 22:00",
        "5.337",
        "--floods-complete-above",
        "4",
    ]
    (tmp_path / "floods.csv").write_text("time,level\n1954-08-31 15:00,5.037\n")
    output = Project(tmp_path).surgemax(
        "analyse", str(providence), *flags, "--floods", "floods.csv"
    )
    return tmp_path / "surgemax-providence/results", output


@pytest.mark.xdist_group("providence")
def test_providence_from_its_file_to_its_levels(analysed):
    results, output = analysed
    assert len(output.splitlines()) <= 50
    assert f"Report: {results / 'report.html'}" in output
    top = pd.read_csv(results / "stations/providence/recommended.csv").iloc[-1]
    assert f"100-year  {top['level']:.2f} m" in output
    floods = pd.read_csv(results / "stations/providence/floods.csv")
    assert floods["low"].tolist() == pytest.approx([3.8, 3.7], abs=0.1)
    assert top["level"] > top["without_floods"] + 0.4
    said = pd.read_csv(results / "stations/providence/messages.csv").set_index("code")["text"]
    assert f"{top['without_floods']:.2f} to {top['level']:.2f} m" in said["without_floods"]
    assert said["without_floods"] in (results / "report.html").read_text()
    assert sum(path.stat().st_size for path in results.rglob("*")) < 35e6  # five hourly tables
    assert "Left out 2021" in output


@pytest.mark.xdist_group("providence")
def test_providence_matches_the_reference_answers(reference, analysed):
    results = analysed[0]

    def ours_and_known(name, known_name):
        ours = pd.read_csv(results / f"stations/providence/{name}.csv", index_col=0)
        return ours, pd.read_csv(reference / f"reference/providence_{known_name}.csv", index_col=0)

    ours, known = ours_and_known("maxima", "maxima")
    assert ours["observed"].equals(known["observed"].drop(2021))
    ours, known = (table[:5] for table in ours_and_known("constituents", "constituents"))
    assert ours["amplitude"].to_dict() == pytest.approx(known["amplitude"].to_dict(), abs=0.003)
    assert ours["phase"].to_dict() == pytest.approx(known["phase"].to_dict(), abs=1.5)
    ours, known = ours_and_known("return_levels", "fits")
    for estimator, row in known.iterrows():
        assert ours.loc[estimator, "level"].tolist() == pytest.approx(
            row.iloc[-3:].tolist(), rel=0.02
        )


def test_a_missing_file_or_a_bad_flag_is_refused_before_any_work(tmp_path):
    project = Project(tmp_path)
    assert "No file matches 'gone.csv'" in project.surgemax("analyse", "gone.csv", succeeds=False)
    (tmp_path / "a.csv").write_text("time,level\n")
    assert "Unknown unit" in project.surgemax(
        "analyse", "a.csv", "--units", "yards", succeeds=False
    )
    assert "`water.rise`" in project.surgemax(
        "analyse", "a.csv", "--water-rise", "x", succeeds=False
    )
    assert "--service and --record" in project.surgemax("analyse", succeeds=False)
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]


def test_a_download_is_analysed_like_a_file(tmp_path):
    series = synthetic_series(years=(2009, 2020))
    with Services() as services:
        services.add("noaa", "8454000", series["time"], series["level"])
        flags = [
            f"--downloads-{key}={value}".replace("_", "-", key.count("_"))
            for key, value in services.settings().items()
        ]
        flags += ["--years", "2009", "2020", "--bootstrap-replicates", "20"]
        Project(tmp_path).surgemax("analyse", "--service", "noaa", "--record", "8454000", *flags)
    folder = tmp_path / "surgemax-noaa-8454000"
    maxima = pd.read_csv(folder / "results/stations/noaa-8454000/maxima.csv")
    assert maxima["observed"].sum() == len(series)
    assert any((folder / "data/noaa/8454000").iterdir())


def test_flags_arrive_as_the_settings_that_they_name(monkeypatch, tmp_path):
    def stop(settings, folder):
        raise SystemExit(settings)

    monkeypatch.setattr("surgemax.cli.analyse._analyse", stop)
    monkeypatch.chdir(tmp_path)
    flags = """--service noaa --record 8454000 --design-life 2040 2090 --return-periods 500 5
        --keep 2001-02-03 2001-02-04 --flood 1954-08-31 4.9: --gap-trial-min-years 7 --units ft"""
    with pytest.raises(SystemExit) as stopped:
        main(["analyse", *flags.split()])
    assert stopped.value.code == Keywords(
        id="noaa-8454000",
        service="noaa",
        record="8454000",
        design={"life": [2040, 2090]},
        return_periods=[5, 500],
        keep=[["2001-02-03", "2001-02-04"]],
        floods=[{"time": "1954-08-31", "level": [4.9, None]}],
        gap_trial={"min_years": 7},
        units="ft",
    )


def test_another_gauges_results_are_never_overwritten_nor_any_by_a_bad_setting(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.cpu_count", lambda: 1)  # a second process would only cost time here
    for seed, name in enumerate(["north/St. north.csv", "south/St. north.csv"]):
        write_frame(name, synthetic_series(seed, years=(2009, 2020)))

    def analyse(*words):
        return main(["analyse", *words, "--bootstrap-replicates", "20"])

    def contents():
        return {path: path.read_bytes() for path in first.rglob("*") if path.is_file()}

    first = tmp_path / "surgemax-St_north"
    assert analyse("north/St. north.csv") == 0
    before = contents()
    assert analyse("south/St. north.csv", "--output", str(first)) == 1
    assert "holds the results of another gauge" in capsys.readouterr().err
    assert analyse("north/St. north.csv", "--water-rise", "1", "--figures-year", "1850") == 1
    assert analyse("south/St. north.csv") == 0
    assert contents() == before and (tmp_path / "surgemax-St_north-2/results").is_dir()
    (tmp_path / "north").rename("moved")
    assert analyse("moved/St. north.csv", "--water-rise", "1") == 0
    assert contents() != before and not (tmp_path / "surgemax-St_north-3").exists()
