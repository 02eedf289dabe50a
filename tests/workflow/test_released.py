"""The releases' names, and a folder that the first one wrote, under today's code."""

import ast
import compileall
import subprocess
from importlib import import_module
from inspect import signature

import pandas as pd
import pytest
from support.project import ROOT, SMALL, Project, synthetic_series

RELEASES = ("67e7da4", "fc38e20", "8ab51a0")


def unpacked(release, folder, program):
    archive = subprocess.run([program("git"), "-C", ROOT, "archive", release], capture_output=True)
    if archive.returncode:
        pytest.skip("needs the repository's history")
    (folder / "release").mkdir()
    subprocess.run(["tar", "-x", "-C", folder / "release"], input=archive.stdout, check=True)
    return folder / "release"


def test_a_released_folder_runs_again_and_keeps_the_papers_numbers(tmp_path, program):
    unpacked(RELEASES[0], tmp_path, program)
    compileall.compile_dir(tmp_path / "release/src", quiet=1)  # once, and not in each job
    project = Project(tmp_path / "project")
    series = synthetic_series(years=(2007, 2020))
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


def public_names(source):
    """Each name that a module defines, with its function's arguments."""
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, [arg.arg for arg in (*node.args.args, *node.args.kwonlyargs)]
        elif isinstance(node, ast.ClassDef):
            yield node.name, []
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from ((n.id, []) for n in ast.walk(target) if isinstance(n, ast.Name))


@pytest.mark.parametrize("release", RELEASES)
def test_every_public_name_of_a_release_is_still_there(tmp_path, program, release):
    source, checked = unpacked(release, tmp_path, program) / "src", 0
    for path in source.rglob("*.py"):
        if not (path.parent / "__init__.py").exists():
            continue
        name = ".".join(path.relative_to(source).with_suffix("").parts).removesuffix(".__init__")
        module = import_module(name)
        for public, arguments in public_names(path.read_text()):
            if not public.startswith("_"):
                today, checked = getattr(module, public), checked + 1
                if arguments:
                    assert list(signature(today).parameters)[: len(arguments)] == arguments, public
    assert checked > 500


def test_an_old_path_is_the_same_module_and_an_unknown_one_is_not_made_up():
    assert import_module("surgemax.extremes.fit") is import_module(
        "surgemax.extremes.estimators.fit"
    )
    assert not hasattr(import_module("surgemax.gauges.levels"), "nonsense")
    with pytest.raises(ModuleNotFoundError):
        import_module("surgemax.extremes.nonsense")
