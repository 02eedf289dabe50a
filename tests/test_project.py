"""The repository's own consistency."""

import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement

from surgemax.pipeline.digest import files_used

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
# A part may import only those before it.
LAYERS = [
    *("common", "tides", "records", "extremes", "quality", "hazard", "paper"),
    *("config", "report", "station", "pipeline", "cli", "releases"),
]


def pins(lines):
    return dict(line.split("==") for line in lines if not line.startswith("#"))


def test_the_environments_are_in_step_with_pyproject():
    runtime = pins((ROOT / "envs/requirements.txt").read_text().splitlines())
    everything = runtime | pins((ROOT / "envs/requirements-dev.txt").read_text().splitlines())
    direct = [Requirement(line) for line in PROJECT["dependencies"]]
    assert [r for r in direct if runtime[r.name] not in r.specifier] == []
    assert [
        r
        for r in map(Requirement, PROJECT["optional-dependencies"]["dev"])
        if everything[r.name] not in r.specifier
    ] == []
    conda = yaml.safe_load((ROOT / "envs/surgemax.yaml").read_text())["dependencies"][-1]["pip"]
    assert pins(conda) == {r.name: runtime[r.name] for r in direct}
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == PROJECT["version"]


def test_imports_point_one_way():
    package = ROOT / "src/surgemax"
    for path in set(package.rglob("*.py")) - {package / "__init__.py"}:
        part = path.relative_to(package).parts[0].removesuffix(".py")
        allowed = {"common", part} if part == "extremes" else set(LAYERS[: LAYERS.index(part) + 1])
        assert set(re.findall(r"(?:from|import) surgemax\.(\w+)", path.read_text())) <= allowed, (
            path
        )


def test_subpackages_hold_no_code_that_the_rerun_digest_would_miss():
    for path in (ROOT / "src/surgemax").glob("*/**/__init__.py"):
        assert len(ast.parse(path.read_text()).body) == 1, path


def test_a_script_depends_on_what_it_imports_and_on_their_data():
    used = {path.name for path in files_used(ROOT / "scripts/build_report.py")}
    assert {"render.py", "labels.py", "report.css", "report.html.j2", "macros.html.j2"} <= used
    assert "newton.py" not in used
    assert "newton.py" in {path.name for path in files_used(ROOT / "scripts/fit_levels.py")}


def test_the_digest_finds_every_import_that_a_parser_does():
    package = ROOT / "src/surgemax"
    for path in [*package.rglob("*.py"), *(ROOT / "scripts").glob("*.py")]:
        modules = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                modules |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, path
                modules |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
        files = {package.parent.joinpath(*name.split(".")).with_suffix(".py") for name in modules}
        assert {file for file in files if file.is_file()} <= files_used(path), path


def test_every_rule_has_a_script_of_its_own_name_and_passes_its_digest():
    text = "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
    rules = dict(block.split(":", 1) for block in re.split(r"(?m)^rule ", text)[1:])
    assert set(rules) == {path.stem for path in (ROOT / "scripts").glob("*.py")}
    for rule, body in rules.items():
        assert re.findall(r"scripts/(\w+)\.py", body) == [rule]
        assert re.findall(r'code\("(\w+)"\)', body) == [rule] * (rule != "download_record")


def test_only_the_jobs_that_draw_or_smooth_load_those_libraries():
    probe = (
        "import runpy, sys; [runpy.run_path(f'scripts/{name}.py') for name in sys.argv[1:]]; "
        "print(*{'matplotlib', 'statsmodels', 'xarray'} & set(sys.modules))"
    )
    light = "read_record find_maxima examine_gaps fit_levels design_for_rise review_station"
    command = [sys.executable, "-c", probe, *light.split()]
    assert subprocess.check_output(command, cwd=ROOT, text=True).split() == []


def test_the_top_of_the_package_is_its_parts():
    entries = {path.name for path in (ROOT / "src/surgemax").iterdir()} - {"__pycache__"}
    assert entries == {*LAYERS, "__init__.py", "py.typed"}


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_in_the_manual_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            assert not anchor or anchor in anchors(target), (page, name, anchor)
