"""What every script does around its work: progress, logging and plain error messages."""

import atexit
import gc
import re
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from surgemax.common.errors import SurgemaxError

Job = Any  # the `snakemake` object that Snakemake gives a script
STOPPED = "Stopped:"  # in a log, before the message of a user's mistake


def say(job: Job, message: str) -> None:
    """Show a line of progress, and keep it in the job's log."""
    print(f"[{' '.join([job.rule, *job.wildcards])}] {message}", file=sys.stderr, flush=True)
    _log(job, message)


def run_job(job: Job, work: Callable[[Job], object]) -> None:
    """Run a script's work. A user's mistake ends it with a message; only a bug with a traceback."""
    Path(job.log[0]).write_text("")
    collect_seldom()
    try:
        work(job)
    except SurgemaxError as error:
        _log(job, STOPPED)
        say(job, str(error))
        sys.exit(1)
    except MemoryError:
        _log(job, STOPPED)
        say(job, f"{job.rule} ran out of memory. Free some, or use fewer `--cores`, and run again.")
        sys.exit(1)
    except Exception:
        _log(job, traceback.format_exc())
        raise
    _log(job, f"Used {time.process_time():.1f} s of CPU and {peak_megabytes():.0f} MB.")


def collect_seldom() -> None:
    """For a short process of our own, whose memory is arrays and whose objects are imports."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # or Python spends a tenth of its time collecting them at exit


def peak_megabytes() -> float:
    """This process's peak memory; NaN off Linux. `getrusage` would count the parent's as well."""
    status = Path("/proc/self/status")
    match = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(match[1]) / 1024 if match else float("nan")


def _log(job: Job, text: str) -> None:
    with Path(job.log[0]).open("a", encoding="utf-8") as log:
        print(text, file=log)
