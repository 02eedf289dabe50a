import subprocess
import sys

import pandas as pd
import pytest

from surgemax.common.atomic import atomic_path
from surgemax.pipeline.launch import snakemake_command
from surgemax.station.outputs.frames import read_frame, write_frame


def test_csv_keeps_times_and_text_and_disarms_formulas(tmp_path):
    times = pd.to_datetime(["1938-09-20 23:00"] * 3).as_unit("s")
    write_frame(
        tmp_path / "a.csv",
        pd.DataFrame({"time": times, "name": ["NA", 'a,"b"', "=1+1"], "level": -1.5}),
    )
    back = read_frame(tmp_path / "a.csv")
    assert "1938-09-20T23:00:00Z,NA,-1.5" in (tmp_path / "a.csv").read_text()
    assert back["time"].tolist() == times.tolist()
    assert back["name"].tolist() == ["NA", 'a,"b"', "'=1+1"]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_path(tmp_path / "a") as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_the_folder_lock_keeps_out_a_second_run_and_dies_with_its_holder(tmp_path):
    take = "from surgemax.pipeline.lock import lock_folder; lock_folder()"
    hold = [sys.executable, "-c", f"{take}; print(flush=True); input()"]
    with subprocess.Popen(
        hold, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        second = subprocess.run(
            [sys.executable, "-c", take], cwd=tmp_path, capture_output=True, text=True
        )
        holder.kill()
    assert "Another run is at work" in second.stderr
    assert subprocess.run([sys.executable, "-c", take], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "profile"),
    [
        ([], "profiles/local"),
        (["--profile", "slurm"], "profiles/slurm"),
        (["--profile=mine"], "mine"),
    ],
)
def test_one_profile_is_chosen(arguments, profile, monkeypatch):
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)
    command = snakemake_command(["stations", *arguments])
    assert command.count("--profile") == 1
    assert command[command.index("--profile") + 1].endswith(profile)
