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

from surgemax.cli.terminal import closing, options
from surgemax.cli.terminal.causes import explain
from surgemax.cli.terminal.options import understand
from surgemax.cli.terminal.transcript import Transcript
from surgemax.cli.terminal.watch import watch

SNAKEFILE = """
rule all:
    input: expand("results/{how}.txt", how=["fine", "refused", "buggy", "killed"])
rule work:
    output: "results/{how}.txt"
    log: "results/logs/{how}.log"
    script: "work.py"
"""
WORK = """
import os
from surgemax.errors import SurgemaxError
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
import sys
from surgemax.cli.terminal.options import understand
from surgemax.cli.terminal.watch import watch
sys.exit(watch(["/bin/sh", "-c", sys.argv[1]], understand([])))
"""
# Like Snakemake, this shell has a job; both hold the pipe `alive` for as long as they live.
BUSY = "exec 3>alive; sh -c 'echo \"[work a] Warning: begun\"; exec sleep 60'; exit 1"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def replay(capfd, monkeypatch):
    """Show a run that prints `lines`, and return the status and the screen's two streams."""
    monkeypatch.setattr(closing, "summary_lines", lambda overviews: [o["row"] for o in overviews])

    def run(lines, *words, status=0):
        Path("script").write_text("\n".join(lines))
        ended = watch(["/bin/sh", "-c", f"cat script; exit {status}"], understand(words))
        return ended, *(text.splitlines() for text in capfd.readouterr())

    return run


def plan(target, steps):
    return ["Job stats:", "job  count", "---  -----", f"{target}  1", f"total  {steps}", ""]


def whole_run(target, steps=2):
    return plan(target, steps) + [f"{n + 1} of {steps} steps (5%) done" for n in range(steps)]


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
    assert replay(whole_run(target), target)[:2] == (0, ending)
    assert (
        replay(["Nothing to be done (all requested files are present)."], target)[1][1:] == ending
    )


def test_results_are_found_in_another_directory(replay):
    write_results("there")
    assert replay(whole_run("all"), "-kd", "there")[1][-3::2] == [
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


def test_verbose_shows_every_line(replay):
    assert replay(whole_run("all"), "--verb")[2] == whole_run("all")


def test_a_dry_run_that_a_profile_asks_for_is_shown(replay):
    write_results()
    lines = [*plan("all", 2), "This was a dry-run (flag -n)."]
    assert replay(lines)[1] == lines


def test_a_failed_station_leaves_the_others_levels_and_comes_last(replay):
    write_results()
    Path("check.log").write_text("1 of 2 stations have no results.\n- a: Give `units`.\n")
    said = Path("check.log").read_text().splitlines()
    lines = [*plan("stations", 2), f"[check_stations stations] {said[0]}", said[1]]
    lines += ["Command 'x' returned non-zero exit status 1.", "Error in rule check_stations:"]
    lines += ["    jobid: 1", "    log: check.log (check log file(s) for error details)"]
    lines += [f"surgemax: {said[0]}", said[1], "", "Complete log(s): x", "WorkflowError:"]
    status, out, err = replay(lines, "stations", status=1)
    assert (status, out, err[1:]) == (1, SUMMARY, ["", f"surgemax: {said[0]}", said[1]])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Using profile x", "surgemax: Bad config:", "- line 2"], r"^Bad config:\n- line 2$"),
        (["usage: x", "x.py: error: unrecognized arguments: --y"], r"^unrecognized.*--y.*--help"),
        (["MissingRuleException:", "No rule to produce dmeo (if you use"], "Did you mean `demo`"),
        (["Building", "WorkflowError in file x, line 1:", "No such id."], r"id\.\n.*run\.log"),
        (["Traceback (most recent call last):", "  File", "KeyError: 1"], r"KeyError: 1\n.*bug"),
        (["FileNotFoundError: [Errno 2] No such file: 'a.yaml'"], "^No such.*Check the path"),
        (["Some", "last words"], "last words"),
    ],
)
def test_failures_outside_jobs(lines, expected):
    assert re.search(expected, cause(lines))


def test_a_killed_snakemake_is_reported():
    assert cause([], status=-9).startswith("Snakemake was killed by SIGKILL")


def test_a_job_that_was_retried_is_no_cause():
    lines = ["Error in rule a:", "    jobid: 1", "Trying to restart job 1."]
    assert cause([*lines, "surgemax: Later."]) == "Later."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("slurmstepd: error: *** JOB 7 CANCELLED DUE TO TIME LIMIT ***", "Raise `runtime`"),
        ("Command 'x' died with <Signals.SIGKILL: 9>.\nError in rule fit:", "fit.*was killed"),
        ("", "failed or was cancelled"),
    ],
)
def test_a_group_on_a_cluster_is_explained_from_its_log(text, expected):
    Path("slurm_logs").mkdir()
    Path("slurm_logs/7.log").write_text(text)
    log = "    log: slurm_logs/7.log (check log file(s) for error details)"
    lines = [log, "    jobs:", "        rule fit:", "            jobid: 3"]
    assert re.search(expected, cause(lines))


def test_the_real_snakemake_is_understood():
    Path("Snakefile").write_text(SNAKEFILE)
    Path("work.py").write_text(WORK)
    command = [Path(sys.executable).with_name("surgemax"), "run", "-k", "-s", "Snakefile"]
    run = subprocess.run(command, capture_output=True, text=True)
    progress, *causes = run.stderr.split("\nsurgemax: ")
    assert (run.returncode, run.stdout) == (1, "")
    assert progress.splitlines() == ["0 of 5 steps done", "Warning: fine: 1.0 is short."]
    killed, refused, buggy = sorted(causes)
    assert refused == "The unit is unknown.\nGive `units`.\n"
    assert "killed.log) was killed by SIGKILL" in killed
    assert "ZeroDivisionError" in buggy and "results/logs/buggy.log" in buggy


@pytest.mark.parametrize(
    ("words", "handed_over"),
    [
        *((words, True) for words in ("-n", "-np", "-Fn", "demo --dry", "--rulegr", "--list")),
        *((words, True) for words in ("--report=a.html", "--version", "--lint", "-c2 -S")),
        *((words, False) for words in ("", "-call", "-Rfit_tide", "--cores 2", "-- -n")),
    ],
)
def test_which_calls_are_left_to_snakemake(words, handed_over):
    assert understand(words.split()).handed_over == handed_over


@pytest.mark.parametrize(
    ("words", "targets"),
    [
        ("", "all"),
        ("--cores all demo", "demo"),
        ("-k demo pdf", "demo pdf"),
        ("-c2 stations --profile slurm", "stations"),
        ("--configfile a.yaml b.yaml", "all"),
        ("-c all results/report.html", ""),
        ("stations --until fit_tide", ""),
    ],
)
def test_targets(words, targets):
    assert understand(words.split()).targets == set(targets.split())


def test_our_lists_of_options_agree_with_snakemake():
    from snakemake.cli import get_argument_parser

    actions = get_argument_parser()._option_string_actions
    listed = {actions[name] for name in options.HANDED_OVER}
    assert [n for n in actions if understand([n]).handed_over != (actions[n] in listed)] == []
    letters = {name[1] for name in actions if len(name) == 2 and actions[name].nargs == 0}
    assert letters == set(options._LETTERS_WITHOUT_VALUE)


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
    command = [sys.executable, "-c", WATCH, f"echo '{lines}'"]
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
