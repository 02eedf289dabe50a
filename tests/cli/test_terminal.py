"""What `surgemax run` shows, with a toy workflow under the real Snakemake, or a scripted one."""

import fcntl
import json
import os
import pty
import re
import select
import signal
import struct
import subprocess
import sys
import termios
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from surgemax.cli.terminal import closing
from surgemax.cli.terminal.causes import explain
from surgemax.cli.terminal.transcript import EVENT_MARK, Transcript
from surgemax.cli.terminal.watch import watch
from surgemax.pipeline.launch import snakemake_command

SNAKEFILE = """
rule all:
    input: expand("results/{how}.txt", how=["fine", "refused", "buggy", "killed"])
rule work:
    output: "results/{how}.txt"
    log: "results/logs/{how}.log"
    script: "work.py"
"""
FAILING_STUDY = """
rule demo:
    input: "study"
rule gather_simulation:
    input: "levels"
    output: "study"
    shell: "exit 1"
rule tabulate_levels:
    output: touch("levels")
"""
WORK = """
import os
from surgemax.common.errors import SurgemaxError
from surgemax.pipeline.job import run_job, say

def work(job):
    say(job, "An early note.")
    if job.wildcards.how == "refused":
        raise SurgemaxError("The unit is unknown.\\nGive `units`.")
    if job.wildcards.how == "killed":
        os.kill(os.getpid(), 9)
    say(job, f"Warning: {1 / (job.wildcards.how == 'fine')} is short.")
    open(job.output[0], "w").close()

run_job(snakemake, work)
"""
WATCH = """
import signal, sys
from surgemax.cli.terminal.watch import watch
signal.signal(signal.SIGINT, signal.default_int_handler)  # a run in the background ignores it
sys.exit(watch(["/bin/sh", "-c", sys.argv[1]]))
"""
# Like Snakemake, this shell has a job; both hold the pipe `alive` for as long as they live.
BUSY = "exec 3>alive >&2; sh -c 'echo \"[work a] Warning: begun\"; exec sleep 60'; exit 1"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def replay(capfd, monkeypatch):
    """Show a run that prints `lines`, and return the status and the screen's two streams."""
    monkeypatch.setattr(closing, "summary_lines", lambda overviews: [o["row"] for o in overviews])

    def run(lines, status=0):
        Path("script").write_text("\n".join(lines))
        ended = watch(["/bin/sh", "-c", f"cat script >&2; exit {status}"])
        return ended, *(text.splitlines() for text in capfd.readouterr())

    return run


def event(name, **fields):
    return EVENT_MARK + json.dumps({"event": name, **fields})


def start(target, folder=".", own_text=False):
    return [
        event("settings", own_text=own_text, dry_run=False),
        event("workflow_started", folder=str(Path(folder).resolve())),
        event("rulegraph", rules=[target]),
    ]


def whole_run(target, steps=2, **how):
    done = (event("progress", done=n + 1, total=steps) for n in range(steps))
    return [*start(target, **how), event("run_info", stats={target: 1, "total": steps}), *done]


def write_results(folder="."):
    files = {"tables/recommended_levels.csv": "id,period\nb,20\nb,50\na,20\n"}
    files |= {f"stations/{id}/overview.json": json.dumps({"row": f"{id} 1.5"}) for id in "abc"}
    files |= dict.fromkeys(["report.html", "tables/coverage.csv", "tables_and_figures.pdf"], "")
    for name, text in files.items():
        path = Path(folder, "results", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def cause(lines, status=1):
    transcript = Transcript()
    for line in lines:
        transcript.add(line)
    return "\n".join(explain(transcript, status, Path(), Path("run.log")))


SUMMARY = ["", "b 1.5", "a 1.5", "", "Report: results/report.html"]


@pytest.mark.parametrize(
    ("target", "ending"),
    [
        *((target, SUMMARY) for target in ("all", "demo", "stations")),
        ("simulation", ["Report: results/report.html"]),
        ("coverage", ["Coverage: results/tables/coverage.csv"]),
        ("pdf", ["Tables and figures: results/tables_and_figures.pdf"]),
        ("fit_tide", []),
    ],
)
def test_a_run_ends_with_its_own_results_even_if_up_to_date(replay, target, ending):
    write_results()
    assert replay(whole_run(target))[:2] == (0, ending)
    assert replay(start(target))[1][1:] == ending


def stations_then_study(**how):
    planned = {"demo": 1, "tabulate_levels": 1, "gather_simulation": 1, "total": 3}
    return [
        *start("demo", **how),
        event("run_info", stats=planned),
        event("job_info", rule_name="tabulate_levels", jobid=7),
        event("job_finished", job_id=7),
    ]


def test_the_levels_do_not_wait_for_the_study_and_are_shown_once(replay):
    write_results()
    assert replay(stations_then_study(), status=1)[1] == SUMMARY[:-1]
    assert replay(stations_then_study())[1] == SUMMARY


def test_the_real_snakemake_says_when_the_levels_are_ready(replay, capfd):
    write_results()
    Path("Snakefile").write_text(FAILING_STUDY)
    assert watch(snakemake_command(["--logger", "surgemax", "-s", "Snakefile"])) == 1
    assert capfd.readouterr().out.splitlines() == SUMMARY[:-1]


def test_levels_are_not_shown_early_if_unfinished_or_among_snakemakes_text(replay):
    write_results()
    assert replay(stations_then_study()[:-1], status=1)[1] == []
    assert replay(stations_then_study(own_text=True), status=1)[1] == []


def test_results_are_found_in_another_directory(replay):
    write_results("there")
    assert replay(whole_run("all", folder="there"))[1][-3::2] == [
        "a 1.5",
        "Report: there/results/report.html",
    ]


@pytest.mark.parametrize(("stations", "shown"), [(1, 5), (300, 20)])
def test_a_pipe_gets_few_lines(replay, stations, shown):
    said = [f"[fit s{s}] Warning: number {n}" for s in range(stations) for n in (0, *range(9))]
    _, _, err = replay([*whole_run("all", 10 * stations), "[fit s0] A note.", *said])
    assert err[0] == f"0 of {10 * stations} steps done"
    assert err[5:7] == ["Warning: s0: number 0", "Warning: s0: number 1"]
    assert err[5 + shown :] == [
        f"Warnings not shown: {9 * stations - shown}. The report and results/logs/ have all."
    ]


def test_snakemakes_text_is_shown_if_asked_for_and_tells_nothing_of_the_run(replay):
    text = ["Error in rule a:", "1 of 9 steps (11%) done"]
    assert replay([*whole_run("fit_tide", own_text=True), *text]) == (0, [], text)
    assert replay([*text, *whole_run("fit_tide", 1)])[2] == [
        "0 of 1 steps done",
        "1 of 1 steps done",
    ]


def test_a_failed_station_leaves_the_others_levels_and_comes_last(replay):
    write_results()
    said = ["1 of 2 stations have no results.", "- a: Give `units`."]
    Path("check.log").write_text("\n".join(["Stopped:", *said]))
    failed = event("job_error", rule_name="check_stations", jobid=1, log=["check.log"])
    status, out, err = replay([*whole_run("stations"), failed, failed], status=1)
    assert (status, out, err[3:]) == (1, SUMMARY, ["", f"surgemax: {said[0]}", said[1]])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([event("user_error", text="surgemax: Bad:\n- line 2")], r"^Bad:\n- line 2$"),
        ([event("error", exception="WorkflowError", text="No such id.")], r"id\.\n.*run\.log"),
        (["Traceback (most recent call last):", "  File", "KeyError: 1"], r"KeyError: 1\n.*bug"),
        (["Some", "last words", f"{EVENT_MARK}{{torn"], "last words"),
    ],
)
def test_failures_outside_jobs(lines, expected):
    assert re.search(expected, cause(lines))


def test_a_killed_snakemake_is_reported():
    assert cause([], status=-9).startswith("Snakemake was killed by SIGKILL")


def test_a_job_that_was_retried_is_no_cause():
    lines = [event(name, rule_name="a", jobid=1, log=[]) for name in ("job_error", "job_info")]
    assert cause([*lines, event("user_error", text="Later.")]) == "Later."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("slurmstepd: error: *** JOB 7 CANCELLED DUE TO TIME LIMIT ***", "Raise `runtime`"),
        (
            "Command 'x' died with <Signals.SIGKILL: 9>.\nError in rule fit:",
            "was killed by SIGKILL",
        ),
        ("", "failed or was cancelled"),
    ],
)
def test_a_group_on_a_cluster_is_explained_from_its_log(text, expected):
    Path("slurm_logs").mkdir()
    Path("slurm_logs/7.log").write_text(text)
    failed = event("group_error", groupid="x", aux_logs=["slurm_logs/7.log"], jobs=[["fit", ["a"]]])
    assert re.search(expected, cause([failed]))


def surgemax_run(*words):
    Path("Snakefile").write_text(SNAKEFILE)
    Path("work.py").write_text(WORK)
    command = [Path(sys.executable).with_name("surgemax"), "run", *words, "-s", "Snakefile"]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_real_snakemake_is_understood():
    run = surgemax_run("-k")
    progress, *causes = run.stderr.split("\nsurgemax: ")
    assert (run.returncode, run.stdout) == (1, "")
    assert progress.splitlines() == ["0 of 5 steps done", "Warning: fine: 1.0 is short."]
    killed, refused, buggy = sorted(causes)
    assert refused == "The unit is unknown.\nGive `units`.\n"
    assert "killed.log) was killed by SIGKILL" in killed
    assert "ZeroDivisionError" in buggy and "results/logs/buggy.log" in buggy


@pytest.mark.parametrize(
    ("words", "status", "out", "err"),
    [
        ("-np", 0, "This was a dry-run", ""),
        ("--rulegr", 0, r"^digraph.*}\s*$", ""),
        ("--lint", 1, "^$", "Lints for rule work"),
        ("dmeo", 1, "^$", "^\nsurgemax: .*Did you mean `demo`"),
        ("--nonsense", 2, "^$", "^\nsurgemax: unrecognized.*--nonsense.*--help"),
        ("--configfile a.yaml", 1, "^$", "^\nsurgemax: No such.*Check the path"),
        ("--config fit.min_years=5", 1, "^$", "^\nsurgemax: `--config` takes"),
    ],
)
def test_what_is_not_a_run_needs_no_knowledge_of_the_options(words, status, out, err):
    run = surgemax_run(*words.split())
    assert run.returncode == status and EVENT_MARK not in run.stderr
    assert re.search(out, run.stdout, re.DOTALL) and re.search(err, run.stderr, re.DOTALL)


@contextmanager
def busy_run(script=BUSY):
    """Yield a run whose job has begun; on leaving, wait until none of its processes is left."""
    os.mkfifo("alive")
    command = [sys.executable, "-c", WATCH, script]
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run,
        Path("alive").open("rb") as alive,
    ):
        assert run.stderr.readline() == "Warning: a: begun\n"
        yield run
        assert select.select([alive], [], [], 30)[0], "a job outlived the run"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_every_job_and_says_how_to_go_on(number):
    with busy_run() as run:
        run.send_signal(number)
        assert "Stopped. Give the same command" in run.stderr.readlines()[-1]
        assert run.wait() == 128 + number


def test_a_second_signal_ends_jobs_that_ignore_the_first():
    with busy_run(f"trap '' INT; {BUSY}") as run:
        run.terminate()
        assert run.stderr.readline() == "Stopping the jobs...\n"
        run.terminate()
        assert "still queued" in run.stderr.read()


def test_nothing_outlives_a_kill():
    with busy_run() as run:
        run.kill()


def test_a_terminal_gets_one_bar_and_the_warnings():
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    lines = "\n".join([*whole_run("all", 40), "[fit a] Warning: short", "[fit a] fetching 1990"])
    command = [sys.executable, "-c", WATCH, f"echo '{lines}' >&2"]
    shown = b""
    with subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert shown.count(b"\n") == 1
    assert b"Warning: a: short" in shown and b"40/40 steps" in shown and b"a: fetching" in shown


def test_the_command_starts_without_the_heavy_libraries():
    probe = "import sys, surgemax.cli.main; print({'pandas', 'snakemake'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "set()\n"
