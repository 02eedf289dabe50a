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
from surgemax.records.catalogue.faults import ANOTHER_GAUGE, HOUR_EARLY, MARSH_WELL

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


def grave_codes(source):
    """The literal codes of the messages that can have the weight `REVIEW` or `UNUSABLE`.

    The weight may stand in the call, in an earlier choice, or in a helper that takes the code.
    """

    def names_in(node):
        return {getattr(part, "attr", getattr(part, "id", None)) for part in ast.walk(node)}

    tree, weights = ast.parse(source), {"REVIEW", "UNUSABLE"}
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    helpers = {
        function.name
        for function in functions
        if "code" in [argument.arg for argument in function.args.args]
        and names_in(function) & weights
    }
    for statement in tree.body:
        grave = weights | helpers
        for node in ast.walk(statement):
            chosen = isinstance(node, ast.Assign) and isinstance(node.value, ast.IfExp)
            if chosen and names_in(node.value) & weights:
                grave |= {target.id for target in node.targets}
        for call in ast.walk(statement):
            if isinstance(call, ast.Call) and names_in(call) & grave:
                codes = [keyword.value for keyword in call.keywords if keyword.arg == "code"]
                for code in codes or call.args[1:][-1:]:
                    if isinstance(code, ast.Constant) and isinstance(code.value, str):
                        yield code.value


def test_the_manual_lists_every_reason_and_no_other():
    paths = [*(ROOT / "src/surgemax").rglob("*.py"), *(ROOT / "scripts").glob("*.py")]
    found = {code for path in paths for code in grave_codes(path.read_text())}
    found |= {fault.code for fault in (ANOTHER_GAUGE, HOUR_EARLY, MARSH_WELL)}  # from a table
    reasons = (ROOT / "docs/verdict.md").read_text().split("## Reasons, by code")[1]
    heads = re.findall(r"(?m)^- ([^:]*):", reasons)
    assert set(re.findall(r"`(\w+)`", " ".join(heads))) == found
