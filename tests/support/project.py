"""A throwaway project folder, used as a user would."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
import yaml

from surgemax.records.synthetic.gauge import complete_record, observed_record
from surgemax.station.outputs.frames import write_frame

ROOT = Path(__file__).parents[2]
SURGEMAX = str(Path(sys.executable).with_name("surgemax"))
AWKWARD_NAME = "A & B_1 100% $x$ {y} <b>"
QUICK = {
    "bootstrap": {"replicates": 50},
    "gap_trial": {"trials": 2},
    "missingness": {"shuffles": 19},
}
SMALL = {
    "bootstrap": {"replicates": 100},
    "gap_trial": {"trials": 20, "min_years": 8},
    "simulation": {
        "replicates": 20,
        "distributions": ["exponential", "t"],
        "blocks": [50],
        "pm": [0.2],
    },
}


def synthetic_series(seed=0, years=(1996, 2020)):
    return observed_record(complete_record(seed, years), seed)


def sea(years, seed=0):
    """A synthetic gauge with no gaps, no rise and a tide of about 2 m, as a Series."""
    record = complete_record(seed, years)
    levels = record["level"] - record["mean_level"] - 0.55 * record["tide"]
    return levels.set_axis(pd.DatetimeIndex(record["time"], tz="UTC"))


class Project:
    def __init__(self, folder, program=SURGEMAX):
        self.folder, self.program, self.environment = folder, program, dict(os.environ)
        self.results = folder / "results"
        folder.mkdir(parents=True, exist_ok=True)

    def configure(self, **config):
        self.config = config
        (self.folder / "config.yaml").write_text(yaml.safe_dump(config))

    def station(self, id, series, **settings):
        write_frame(self.folder / f"{id}.csv", series)
        return {"id": id, "files": [f"{id}.csv"], **settings}

    def surgemax(self, *arguments, succeeds=True):
        """Run the command and return all that it printed."""
        options = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.STDOUT,
            "text": True,
            "timeout": 900,
        }
        run = subprocess.run(
            [self.program, *arguments], cwd=self.folder, env=self.environment, **options
        )
        assert "Traceback" not in run.stdout, run.stdout[run.stdout.index("Traceback") :][:5000]
        assert (run.returncode == 0) == succeeds, run.stdout[-5000:]
        return run.stdout

    def run(self, *arguments, succeeds=True):
        return self.surgemax("run", *arguments, succeeds=succeeds)

    def planned(self, target, *options):
        """The rules that a run would start, each with how many jobs."""
        plan = (
            self.run(target, "--dry-run", *options).partition("Job stats:")[2].partition("total")[0]
        )
        counts = {rule: int(n) for rule, n in re.findall(r"(?m)^(\w+) +(\d+)$", plan)}
        return {
            rule: n
            for rule, n in counts.items()
            if rule not in (target, "record_provenance", "check_stations")
        }

    @contextmanager
    def killed_after(self, *arguments):
        """Start a run, and kill it and all its jobs, with no chance to clean up, on leaving."""
        quiet = {
            "stdout": subprocess.DEVNULL,
            "stderr": subprocess.DEVNULL,
            "start_new_session": True,
        }
        with subprocess.Popen(
            [self.program, "run", *arguments], cwd=self.folder, **quiet
        ) as process:
            try:
                yield process
                assert process.poll() is None, "the run ended before it could be killed"
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

    def wait_for(self, pattern, process):
        while not any(self.results.glob(pattern)) and process.poll() is None:
            time.sleep(0.005)

    def table(self, path):
        return pd.read_csv(self.results / path)

    def contents(self):
        """Every result's bytes, apart from the logs."""
        files = (p for p in self.results.rglob("*") if p.is_file() and "logs" not in p.parts)
        return {str(path.relative_to(self.results)): path.read_bytes() for path in files}

    def differences(self, other):
        ours, theirs = self.contents(), other.contents()
        return sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))
