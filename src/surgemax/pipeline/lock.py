"""One run at a time in a folder, by a lock that dies with its process.

Snakemake's own lock is a file that survives a kill and must be removed by hand, so the default
profile turns it off and the Snakefile takes this one.
"""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from surgemax.common.atomic import remove_partials
from surgemax.common.errors import SurgemaxError

_held: list[BaseFileLock] = []


def lock_folder() -> None:
    """Hold the working folder until this process ends, and sweep up after a killed run."""
    lock = FileLock(Path(".snakemake") / "surgemax.lock", thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise SurgemaxError(
            f"Another run is at work in {Path.cwd()}. Wait for it, or stop it."
        ) from None
    _held.append(lock)
    remove_partials(Path("results"))
