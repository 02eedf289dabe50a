"""Say why a run failed, and what to do about it."""

import re
import signal
from difflib import get_close_matches
from pathlib import Path

from surgemax.cli.terminal.closing import TARGETS
from surgemax.cli.terminal.transcript import USER_ERROR, FailedJob, Transcript, exit_status
from surgemax.pipeline.job import STOPPED

GO_ON = "Give the same command to go on; finished steps are kept."
_MOST_CAUSES = 3
_MOST_LINES = 12
_TRACEBACK = "Traceback (most recent call last):"


def explain(transcript: Transcript, status: int, folder: Path, log: Path | None) -> list[str]:
    """Return the messages that end a failed run. `log` holds the transcript."""
    see = f" The full output is in {log}." if log else ""
    if status < 0:
        return [_killed("Snakemake", -status)]
    of_jobs = (_of_job(job, transcript, folder, see) for job in transcript.failures)
    causes = list(dict.fromkeys(of_jobs))
    if len(causes) > _MOST_CAUSES:
        more = f"{len(causes)} jobs failed; here are the first {_MOST_CAUSES}.{see}"
        causes = [more, *causes[:_MOST_CAUSES]]
    own = [
        text.removeprefix("surgemax: ") for name, text in transcript.errors if name == USER_ERROR
    ]
    return causes + own or [_of_snakemake(transcript, see)]


def _of_job(job: FailedJob, transcript: Transcript, folder: Path, see: str) -> str:
    logs = {folder / name: _text(folder / name) for name in job.logs}
    of_cluster = {path: text for path, text in logs.items() if "slurm_logs" in path.parts}
    for path, text in logs.items():
        if path not in of_cluster and STOPPED in text:
            return text.partition(STOPPED)[2].strip()
        if path not in of_cluster and _TRACEBACK in text:
            return _bug(job.rule, text, f" The traceback is in {path}.")
    for path, text in of_cluster.items():
        return _of_cluster_job(path, text)
    if job.status is not None and job.status < 0:
        return _killed(f"The job {job.rule} (log: {', '.join(map(str, logs))})", -job.status)
    if job.status and _TRACEBACK in transcript.lines:  # before it could open its log
        return _bug(job.rule, "\n".join(transcript.lines), see)
    return f"The job {job.rule} failed. {_of_snakemake(transcript, see)}"


def _of_cluster_job(path: Path, text: str) -> str:
    """No events come from a cluster's node, so this goes by the queue's own log."""
    if limit := re.search(r"DUE TO TIME LIMIT|oom[-_]kill|Out Of Memory", text):
        key = "runtime" if "TIME" in limit[0] else "mem_mb"
        return f"The cluster ended a job at its limit (log: {path}). Raise `{key}` in the profile."
    if (status := exit_status(text) or 0) < 0:
        return _killed(f"A job on the cluster (log: {path})", -status)
    return f"A job on the cluster failed or was cancelled (log: {path}). {GO_ON}"


def _killed(what: str, number: int) -> str:
    name = next((known.name for known in signal.Signals if known == number), f"signal {number}")
    why = " If memory ran out, use fewer `--cores`." if number == signal.SIGKILL else ""
    return f"{what} was killed by {name}.{why}\n{GO_ON}"


def _bug(where: str, text: str, see: str) -> str:
    lines = text.rpartition(_TRACEBACK)[2].splitlines()
    error = next((line for line in lines if line and not line[0].isspace()), "")
    if "No space left" in error or "quota exceeded" in error or error.startswith("PermissionError"):
        return f"{where} stopped on {error}\nCheck the free space and permissions.{see}"
    if "MemoryError" in error:
        return f"{where} ran out of memory. Use fewer `--cores`.{see}"
    return f"{where} stopped on {error}\nThis is a bug or a broken installation; report it.{see}"


def _of_snakemake(transcript: Transcript, see: str) -> str:
    # Snakemake reads its options and config files before it starts the plugin.
    name, text = (transcript.errors or [("", "\n".join(transcript.lines))])[0]
    if name == "MissingRuleException" and (unknown := re.search(r"produce (\S+)", text)):
        close = get_close_matches(unknown[1], TARGETS, n=1)
        guess = f" Did you mean `{close[0]}`?" if close else ""
        return (
            f"There is no target or rule `{unknown[1]}`.{guess} "
            f"The targets are {', '.join(TARGETS)}, and the files under results/."
        )
    if refused := re.search(r"(?m)^\S+: error: (.*)", text):
        return f"{refused[1].rstrip('.')}. `surgemax run --help` lists the usual options."
    if absent := re.search(r"(?m)^(?:FileNotFound|IsADirectory)Error: \[Errno \d+\] (.*)", text):
        return f"{absent[1]}. Check the path.{see}"
    if "Invalid config definition" in text:
        return "`--config` takes KEY=VALUE, as in `seed=1` or `'bootstrap={replicates: 5000}'`."
    if _TRACEBACK in text:
        return _bug("Snakemake", text, see)
    last_words = "\n".join(text.strip().splitlines()[-_MOST_LINES:])
    return f"Snakemake stopped with:\n{last_words}\n{see.strip()}".strip()


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
