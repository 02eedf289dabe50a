"""A folder that the first release wrote, run again by today's code."""

import compileall
import subprocess

import pandas as pd
import pytest
from support.project import ROOT, SMALL, Project, synthetic_series

RELEASE = "67e7da4"


def test_a_released_folder_runs_again_and_keeps_the_papers_numbers(tmp_path, program):
    archive = subprocess.run([program("git"), "-C", ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode:
        pytest.skip("needs the repository's history")
    (tmp_path / "release").mkdir()
    subprocess.run(["tar", "-x", "-C", tmp_path / "release"], input=archive.stdout, check=True)
    compileall.compile_dir(tmp_path / "release/src", quiet=1)  # once, and not in each job
    project = Project(tmp_path / "project")
    series = synthetic_series(years=(2003, 2020))
    series.loc[5000, "level"] += 4
    project.configure(stations=[project.station("a", series, exclude_flags=["spike"])], **SMALL)
    today, project.environment = (
        project.environment,
        project.environment | {"PYTHONPATH": str(tmp_path / "release/src")},
    )
    project.run("stations")
    old = project.contents()
    tables = {name: project.table(name) for name in old if name.endswith(".csv")}
    assert "predictive" not in tables["stations/a/recommended.csv"]

    project.environment = today
    project.configure(**project.config, recommend="trial")
    assert len(project.run("stations").splitlines()) <= 50
    new = project.contents()
    assert set(old) <= set(new)
    assert new["tables/table4_return_levels.tex"] == old["tables/table4_return_levels.tex"]
    for name, table in tables.items():
        pd.testing.assert_frame_equal(
            project.table(name)[table.columns], table, rtol=1e-5, obj=name
        )
