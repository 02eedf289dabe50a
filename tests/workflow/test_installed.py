"""The wheel, built from the sdist, in a clean environment and a folder with spaces and accents."""

import subprocess
import sys

from support.project import ROOT, SMALL, Project, synthetic_series

from surgemax.station.outputs.frames import write_frame


def test_the_installed_wheel_runs_the_demo_and_a_station(tmp_path, full_tests, monkeypatch):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # compile only what is used
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path / "dist", ROOT], check=True)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    install = [
        tmp_path / "env/bin/pip",
        "install",
        "--quiet",
        "--no-compile",
        "--constraint",
        ROOT / "envs/requirements.txt",
        wheel,
    ]
    subprocess.run(install, check=True)
    program = str(tmp_path / "env/bin/surgemax")

    demo = Project(tmp_path / "marée haute" / "démo 1", program)
    demo.configure(**SMALL)
    assert str(ROOT) not in demo.run("demo")
    page = (demo.results / "report.html").read_text()
    assert all(
        text in page for text in ("Demo gauge (synthetic)", "Hurricane Carol", "Level to build")
    )
    assert "halifax-490-can-meds" in demo.surgemax("find", "Halifax")

    mine = Project(tmp_path / "marée haute" / "étude 2", program)
    mine.surgemax("init")
    write_frame(mine.folder / "data/my_gauge/relevés (1).csv", synthetic_series())
    mine.run("stations")
    assert mine.table("tables/recommended_levels.csv")["level"].between(0.8, 4).all()
