"""Two synthetic stations and a small study: what comes out, what reruns, kills and Slurm."""

import json
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest
from support.browser import opened
from support.project import AWKWARD_NAME, ROOT, SMALL, Project, synthetic_series

import surgemax
from surgemax.extremes.estimators.registry import ESTIMATORS

pytestmark = pytest.mark.xdist_group("whole run")

YEARS = (2001, 2020)
PAGE = {"render_section", "build_report"}
REVIEW = {"review_station", "tabulate_levels", *PAGE}
FITS = {"fit_posteriors", "design_for_rise", *REVIEW}
AFTER_MAXIMA = {"fit_levels", "plot_stations", *FITS}
AFTER_TIDE = {"examine_gaps", "find_maxima", "screen_record", *AFTER_MAXIMA}
STUDY = {
    "simulate",
    "gather_simulation",
    "tabulate_simulation",
    "compare_simulation",
    "plot_simulation",
    "build_report",
}


def new_project(folder):
    project = Project(folder)
    (folder / "signal.py").write_text("raise SystemExit('a user\\'s own module')")
    first = project.station(
        "a", synthetic_series(0, YEARS), name=AWKWARD_NAME, latitude=45.25, longitude=-66.06
    )
    project.configure(stations=[first, project.station("b", synthetic_series(1, YEARS))], **SMALL)
    return project


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = new_project(tmp_path_factory.mktemp("built"))
    project.output = project.run("--cores", "2")
    return project


@pytest.fixture
def copy(built, tmp_path):
    shutil.copytree(built.folder, tmp_path / "copy")
    project = Project(tmp_path / "copy")
    project.config = built.config
    return project


@pytest.mark.parametrize(
    ("path", "columns"),
    [
        ("stations/a/maxima.csv", "year maximum time observed size ecdf"),
        ("stations/a/constituents.csv", "constituent amplitude phase"),
        ("stations/a/return_levels.csv", "estimator period level se lower upper"),
        ("stations/a/flags.csv", "start end kind"),
        ("stations/a/screened_maxima.csv", "year maximum time observed size cut_off"),
        (
            "stations/a/recommended.csv",
            "estimator period level low high interval bootstrap_failed predictive unscreened",
        ),
        ("stations/a/water_levels.csv", "period year level low high predictive"),
        ("stations/a/second_opinions.csv", "method period level low high note"),
        ("stations/a/gap_trial.csv", "pattern estimator period bias rmse"),
        (
            "simulation/summary.csv",
            "distribution scenario blocks block_size pbm pm apm estimator period truth mean sd "
            "median rmse",
        ),
    ],
)
def test_the_public_tables_have_their_columns(built, path, columns):
    assert list(built.table(path).columns[: len(columns.split())]) == columns.split()


def test_results_name_their_station_and_origin(built):
    assert built.table("tables/table4_return_levels.csv")["station"].unique().tolist() == [
        AWKWARD_NAME,
        "b",
    ]
    assert built.table("simulation/summary.csv")["estimator"].unique().tolist() == list(ESTIMATORS)
    provenance = json.loads((built.results / "provenance/stations.json").read_text())
    assert (provenance["config"]["seed"], provenance["config"]["bootstrap"]) == (
        1,
        {"replicates": 100},
    )
    assert {"python", "surgemax", "numpy", "snakemake"} <= set(provenance["versions"])
    assert "240 of 240 replicates" in (built.results / "logs/simulate/t_50.log").read_text()


def test_python_and_the_command_write_what_the_workflow_does(built, tmp_path):
    entry, shared = (
        built.config["stations"][0],
        {key: SMALL[key] for key in SMALL if key != "simulation"},
    )
    record = str(built.folder / "a.csv")
    analysis = surgemax.analyse(**entry | {"files": record}, **shared)
    analysis.save(tmp_path / "python")
    flags = [f"--{key}={entry[key]}" for key in ("name", "latitude", "longitude")]
    flags += [
        f"--{section}-{key}={value}".replace("_", "-")
        for section, keys in shared.items()
        for key, value in keys.items()
    ]
    Project(tmp_path).surgemax("analyse", record, "--output", "command", *flags)

    workflow, python, command = (
        built.contents(),
        *(Project(tmp_path / way).contents() for way in ("python", "command")),
    )
    assert python == command
    ours = {
        name for name in workflow if not re.search(r"/b/|simulation|table[1-3S]|figure[1-4]", name)
    }
    assert ours ^ set(python) == {
        "stations/a/accounts/workflow.stamp",
        "checks/all.txt",
        "checks/stations.txt",
    }
    differing = {name for name in python if "/a/" in name and python[name] != workflow[name]}
    assert differing == {"stations/a/accounts/read.json", "stations/a/section.html"}  # the path
    for name in ("recommended", "water_levels", "screened_maxima", "maxima", "return_levels"):
        stored = built.table(f"stations/a/{name}.csv").drop(columns="note", errors="ignore")
        table = getattr(analysis, name)
        if "time" in stored:
            stored["time"] = pd.to_datetime(stored["time"]).dt.as_unit("s")
        pd.testing.assert_frame_equal(table[stored.columns], stored, check_dtype=False)

    # Snakemake has no record of the settings behind those files, so it must not trust them.
    folder = Project(tmp_path / "command")
    assert "read_record" in folder.planned("stations", "--configfile", "analyse.yaml")


def test_the_names_of_merged_rules_still_serve(built):
    forced = built.planned("all", "--forcerun", "run_gap_trial", "plot_missing")
    assert set(forced) == {"fit_levels", "plot_stations", *REVIEW}
    until = built.planned("all", "--forcerun", "flag_faults", "--until", "compute_surge")
    assert set(until) == {"fit_tide", "find_maxima"}
    assert built.planned("all", "--omit-from=screen_tide") == {}


def test_either_target_keeps_the_other_part_of_the_report(copy):
    page = copy.results / "report.html"
    whole = page.read_text()
    assert "stable published cells are within 4 Monte Carlo errors" in whole
    links = re.findall(r'href="(tables/[^"]+)"', whole)
    assert len(links) == 14
    assert all((copy.results / link).exists() for link in links)
    copy.configure(**copy.config | {"simulation": SMALL["simulation"] | {"replicates": 21}})
    assert copy.planned("stations") == {"build_report": 1}
    copy.configure(**copy.config | {"simulation": SMALL["simulation"], "tide": {"span": 0.5}})
    copy.run("simulation")
    assert page.read_text() == whole


def test_the_plan_follows_the_config_and_a_station_that_left_it_is_named(copy):
    copy.configure(**copy.config | {"stations": copy.config["stations"][:1]})
    (copy.results / "tables/recommended_levels.csv").write_text("id\nsynthetic_demo\nb\n")
    assert "generate_demo" not in copy.planned("pdf")
    assert re.search(r"Warning: .*: b\. ", copy.run("stations"))
    assert set(copy.table("tables/recommended_levels.csv")["id"]) == {"a"}
    assert 'id="station-b"' not in (copy.results / "report.html").read_text()


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run()


def test_adding_a_station_runs_only_it_and_the_summaries(copy):
    copy.configure(
        **copy.config | {"stations": [*copy.config["stations"], {"id": "c", "files": ["b.csv"]}]}
    )
    assert copy.planned("all") == dict.fromkeys({"read_record", "fit_tide", *AFTER_TIDE}, 1)


@pytest.mark.parametrize(
    ("change", "rules"),
    [
        ({"bootstrap": {"replicates": 101}}, {"fit_levels", *FITS}),
        ({"blocks": {"first_month": 7}}, {"find_maxima", "screen_record", *AFTER_MAXIMA}),
        ({"tide": {"span": 0.5}}, {"fit_tide", *AFTER_TIDE}),
        ({"simulation": SMALL["simulation"] | {"replicates": 21}}, STUDY),
        ({"water": {"rise": 0.5}}, FITS),
        ({"design": {"life": [2040, 2090]}}, {"design_for_rise", *REVIEW}),
        ({"downloads": {"retries": 1}}, set()),
    ],
)
def test_a_setting_reruns_what_depends_on_it(copy, change, rules):
    copy.configure(**copy.config | change)
    assert set(copy.planned("all")) == rules


def test_outputs_that_a_kill_deleted_are_missed_though_older_results_stand(copy):
    for pattern in (
        "stations/a/surge.parquet",
        "stations/a/accounts/surge.json",
        "simulation/parts/t_*",
    ):
        for path in copy.results.glob(pattern):
            path.unlink()
    assert set(copy.planned("all")) == {"find_maxima", *AFTER_MAXIMA, *STUDY}


def test_a_file_replaced_by_an_older_one_is_read_again(copy):
    shutil.copy(copy.folder / "a.csv", copy.folder / "b.csv")
    os.utime(copy.folder / "b.csv", (0, 0))
    assert copy.planned("stations")["read_record"] == 1


def test_library_code_reruns_what_depends_on_it(copy, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "results", "tests"))
    copy.environment["PYTHONPATH"] = str(source / "src")
    assert copy.planned("all") == {}
    edits = {
        "tides/mean_level.py": {"fit_tide", *AFTER_TIDE},
        "extremes/estimators/bootstrap.py": {"fit_levels", *FITS},
        "paper/simulation/mechanisms.py": {"plot_illustrations", *STUDY},
        "report/page/templates/report.css": PAGE,
    }
    for name, rules in edits.items():
        path = source / "src/surgemax" / name
        original = path.read_text()
        path.write_text(original + "\n")
        assert set(copy.planned("all")) == rules, name
        path.write_text(original)


def test_after_kills_one_core_gives_the_bytes_of_an_undisturbed_run_on_two(built, tmp_path):
    project = new_project(tmp_path)
    for moment in (
        "logs/*/*.log",
        "stations/*/*tide.parquet*",
        "logs/fit_levels/*",
        "figures/*figure6*",
    ):
        with project.killed_after("--cores", "1") as process:
            project.wait_for(moment, process)
    project.run("--cores", "1")
    assert project.differences(built) == []


def test_slurm_gives_the_bytes_of_a_local_run(built, tmp_path, full_tests, program):
    project = new_project(tmp_path)
    output = project.run("--profile", "slurm", "--slurm-init-seconds-before-status-checks", "3")
    assert output.count("has been submitted with SLURM jobid") == 4  # two stations, two simulations
    assert project.differences(built) == []
    assert project.planned("all") == {}


def test_the_pdf_holds_every_item_and_nothing_overflows(copy, program):
    program("pdflatex")
    copy.run("pdf")
    text = subprocess.check_output(
        [program("pdftotext"), copy.results / "tables_and_figures.pdf", "-"], text=True
    )
    items = [f"Figure {n}:" for n in range(1, 7)] + [
        f"Table {n}:" for n in (1, 2, 3, 4, "S1", "S2", "S3", "X1", "X2", "X3")
    ]
    assert [item for item in [*items, AWKWARD_NAME] if item not in text] == []
    assert "Overfull" not in (copy.results / "logs/build_pdf.log").read_text()


def test_without_latex_only_the_pdf_target_complains(copy, tmp_path):
    for name in ("bash", "sh", "which"):
        (tmp_path / name).symlink_to(shutil.which(name))
    copy.environment["PATH"] = f"{tmp_path}{os.pathsep}"
    assert "The `pdf` target needs pdflatex" in copy.run("pdf", succeeds=False)


def test_snakemakes_own_report_has_the_captions(copy):
    copy.run("--report", "snakemake.html")
    assert "that are missing" in (copy.folder / "snakemake.html").read_text()


def test_the_coverage_target(copy):
    small = {
        "distributions": ["t"],
        "blocks": [50],
        "profile_records": 20,
        "bootstrap_records": 3,
        "resamples": 20,
    }
    copy.configure(**copy.config, coverage=small)
    copy.run("coverage")
    assert copy.table("tables/coverage.csv").groupby("interval").size().to_dict() == {
        "bootstrap": 21,
        "profile": 6,
    }


@pytest.mark.parametrize("width", [360, 1280])
def test_the_report_in_a_browser(built, tmp_path, program, width):
    page = shutil.copy(built.results / "report.html", tmp_path / "alone.html")
    with opened(page, width, program("chromium"), program("chromedriver")) as browser:
        ask = browser.execute_script
        assert (
            ask("return [...document.images].map(image => image.naturalWidth > 0)") == [True] * 25
        )
        assert ask("return performance.getEntriesByType('resource').length") == 0
        assert browser.get_log("browser") == []
        ask("document.querySelectorAll('details').forEach(part => part.open = true)")
        assert ask("return document.documentElement.scrollWidth") <= width
        assert browser.find_element("tag name", "h2").text == AWKWARD_NAME
        assert (
            "Surge is not total water level" in browser.find_element("class name", "warning").text
        )
        best = built.table("stations/a/recommended.csv").iloc[-1]
        answer = browser.find_element("class name", "answer").text
        assert answer.startswith(f"Verdict: {built.table('stations/a/verdict.csv')['verdict'][0]}")
        assert "Recommended: bayes" in answer
        assert not re.search(
            r"\de\d+\b|\bnan\b|\bNone\b",
            browser.find_element("tag name", "body").text.partition("Data source")[0],
        )
        row = f" {best['level']:.2f} {best['low']:.2f} to {best['high']:.2f} "
        assert re.search(f"100 years†?{row}", answer)
        browser.find_element("link text", "b").click()
        assert (
            abs(ask("return document.getElementById('station-b').getBoundingClientRect().top")) < 2
        )
