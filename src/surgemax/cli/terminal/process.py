"""Run Snakemake and its jobs as one process group that cannot outlive this process."""

import os
import select
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

GRACE = 20.0  # seconds for Snakemake to cancel a cluster's jobs and tidy up
_TICK = 0.2
# The group's first member waits on a pipe from us. That closes however we end, even by SIGKILL.
_GUARD = ["/bin/sh", "-c", "trap '' INT TERM HUP TSTP; read _; kill -KILL 0"]
_STOPPING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@dataclass(frozen=True)
class Ending:
    """How the command ended."""

    status: int  # negative: killed by that signal
    stopped_by: int | None  # the signal that we were sent


def supervise(
    command: Sequence[str], on_lines: Callable[[list[str]], None], on_stop: Callable[[], None]
) -> Ending:
    """Run `command`, passing on its standard error, or an empty list now and then.

    A signal to stop interrupts the whole group, as Ctrl-C would; a second one kills it.
    """
    received: list[int] = []
    with (
        subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=0) as guard,
        _catching_signals(received, guard.pid),
    ):
        child = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            process_group=guard.pid,
        )
        deadline = None
        for lines in _read(child):
            on_lines(lines)
            if received and deadline is None:
                # Not SIGTERM, on which Snakemake waits for its jobs to finish.
                _send(guard.pid, signal.SIGINT)
                deadline = time.monotonic() + GRACE
                on_stop()
            elif deadline and (len(received) > 1 or time.monotonic() > deadline):
                _send(guard.pid, signal.SIGKILL)
        return Ending(child.wait(), received[0] if received else None)


def _read(child: "subprocess.Popen[bytes]") -> Iterator[list[str]]:
    """Go on until the child has ended, though a job that it left may hold the pipe open."""
    assert child.stderr
    unfinished = b""
    with child.stderr as pipe:
        while True:
            has_ended = child.poll() is not None
            is_ready = select.select([pipe], [], [], 0 if has_ended else _TICK)[0]
            chunk = os.read(pipe.fileno(), 1 << 16) if is_ready else b""
            if has_ended and not chunk:
                break
            if is_ready and not chunk:  # the pipe closes just before the process ends
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_TICK)
            *lines, unfinished = (unfinished + chunk).split(b"\n")
            yield [line.decode(errors="replace") for line in lines]
    if unfinished:
        yield [unfinished.decode(errors="replace")]


@contextmanager
def _catching_signals(received: list[int], group: int) -> Iterator[None]:
    def note(number: int, frame: object) -> None:
        # `nohup` is respected, and a closing terminal sends its signal twice.
        if before[number] != signal.SIG_IGN and not (received and number == signal.SIGHUP):
            received.append(number)

    def suspend(number: int, frame: object) -> None:
        _send(group, signal.SIGTSTP)
        os.kill(os.getpid(), signal.SIGSTOP)
        _send(group, signal.SIGCONT)

    handlers = dict.fromkeys(_STOPPING, note) | {signal.SIGTSTP: suspend}
    before = {int(number): signal.getsignal(number) for number in handlers}
    for number, handler in handlers.items():
        signal.signal(number, handler)
    try:
        yield
    finally:
        for number in handlers:
            signal.signal(number, before[number])


def _send(group: int, number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):  # macOS gives the latter for a dead group
        os.killpg(group, number)
