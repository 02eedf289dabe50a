"""Say why a run failed, and what to do about it."""

import re
import signal
from difflib import get_close_matches
from pathlib import Path

from surgemax.cli.terminal.options import TARGETS
from surgemax.cli.terminal.transcript import FailedJob, Transcript

GO_ON = "Give the same command to go on; finished steps are kept."
_MOST_CAUSES = 3
_TRACEBACK = "Traceback (most recent call last):"
_HEADING = re.compile(r"\w*(Exception|Error)( in .*)?:$|Error: ")
_EPILOGUE = ("Complete log", "Elapsed time", "WorkflowError", "At least one job", "Traceback")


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
    if own := _own_message(transcript.lines):
        causes = [cause for cause in causes if own.splitlines()[0] not in cause] + [own]
    return causes or [_of_snakemake(transcript.lines, see)]


def _own_message(lines: list[str]) -> str | None:
    """What the Snakefile last printed for the user."""
    starts = [i for i, line in enumerate(lines) if line.startswith("surgemax: ")]
    return _paragraph(lines[starts[-1] :]).removeprefix("surgemax: ") if starts else None


def _paragraph(lines: list[str]) -> str:
    ends = (i for i, line in enumerate(lines) if i and line.startswith(_EPILOGUE))
    return "\n".join(lines[: next(ends, None)]).strip()


def _of_job(job: FailedJob, transcript: Transcript, folder: Path, see: str) -> str:
    logs = {folder / name: _text(folder / name) for name in job.logs}
    for path, text in logs.items():
        if "slurm_logs" in path.parts or "Building DAG of jobs" in text:
            return _of_cluster_job(path, text, folder)
    if job.status is not None and job.status < 0:
        return _killed(f"The job {job.rule} (log: {', '.join(map(str, logs))})", -job.status)
    for path, text in logs.items():
        if _TRACEBACK in text:
            return _bug(job.rule, text.splitlines(), f" The traceback is in {path}.")
        said = [text.rfind(m.text) for m in transcript.messages if m.rule == job.rule and m.text]
        if job.status and max(said, default=-1) >= 0:
            return text[max(said) :].strip()  # its last message, which may have several lines
    if job.status and _TRACEBACK in transcript.lines:
        return _bug(job.rule, transcript.lines, see)
    return f"The job {job.rule} failed. {_of_snakemake(transcript.lines, see)}"


def _of_cluster_job(path: Path, text: str, folder: Path) -> str:
    """A cluster's job is a Snakemake of its own, whose output is in `path`."""
    if limit := re.search(r"DUE TO TIME LIMIT|oom[-_]kill|Out Of Memory", text):
        key = "runtime" if "TIME" in limit[0] else "mem_mb"
        return f"The cluster ended a job at its limit (log: {path}). Raise `{key}` in the profile."
    inner = Transcript()
    for line in text.splitlines():
        inner.add(line)
    for job in inner.failures:
        if job.status and str(path) not in job.logs:
            return _of_job(job, inner, folder, f" The full output is in {path}.")
    return f"A job on the cluster failed or was cancelled (log: {path}). {GO_ON}"


def _killed(what: str, number: int) -> str:
    name = next((known.name for known in signal.Signals if known == number), f"signal {number}")
    why = " If memory ran out, use fewer `--cores`." if number == signal.SIGKILL else ""
    return f"{what} was killed by {name}.{why}\n{GO_ON}"


def _bug(where: str, lines: list[str], see: str) -> str:
    start = max(i for i, line in enumerate(lines) if _TRACEBACK in line)
    error = next((line for line in lines[start + 1 :] if line and not line[0].isspace()), "")
    if "No space left" in error or "quota exceeded" in error or error.startswith("PermissionError"):
        return f"{where} stopped on {error}\nCheck the free space and permissions.{see}"
    if "MemoryError" in error:
        return f"{where} ran out of memory. Use fewer `--cores`.{see}"
    return f"{where} stopped on {error}\nThis is a bug or a broken installation; report it.{see}"


def _of_snakemake(lines: list[str], see: str) -> str:
    text = "\n".join(lines)
    if refused := re.search(r"(?m)^\S+: error: (.*)", text):
        return f"{refused[1].rstrip('.')}. `surgemax run --help` lists the usual options."
    if unknown := re.search(r"No rule to produce (.+?)(?: \(if you use|$)", text, re.MULTILINE):
        close = get_close_matches(unknown[1], TARGETS, n=1)
        guess = f" Did you mean `{close[0]}`?" if close else ""
        return (
            f"There is no target or rule `{unknown[1]}`.{guess} "
            f"The targets are {', '.join(TARGETS)}, and the files under results/."
        )
    if absent := re.search(r"(?m)^(?:FileNotFound|IsADirectory)Error: \[Errno \d+\] (.*)", text):
        return f"{absent[1]}. Check the path.{see}"
    start = next((i for i, line in enumerate(lines) if _HEADING.match(line)), None)
    if start is None and _TRACEBACK in lines:
        return _bug("Snakemake", lines, see)
    last_words = _paragraph(lines[-5:] if start is None else lines[start : start + 12])
    return f"Snakemake stopped with:\n{last_words}\n{see.strip()}".strip()


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
