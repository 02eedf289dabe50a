"""Run local jobs in forks of one process that has already imported their libraries.

Loading pandas, SciPy and Matplotlib costs a job more than its work does. Snakemake still starts
each script as usual. Its first import offers it to this server, and then only waits for the exit
status. Where there is no server, as on a cluster's nodes, the script simply goes on by itself.
"""

import atexit
import json
import os
import re
import runpy
import select
import signal
import socket
import struct
import subprocess
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

ADDRESS = "SURGEMAX_WARM_SOCKET"
SWITCH_OFF = "SURGEMAX_COLD_JOBS"
STREAMS = [0, 1, 2]
ACCEPTED = b"+"
JOB_SITE = Path(__file__).with_name("job_site")


def start_server() -> None:
    """Serve the jobs that this process starts, for as long as it lives."""
    if sys.platform != "linux" or os.environ.get(SWITCH_OFF):  # elsewhere such forks are unsafe
        return
    name = f"surgemax-{os.urandom(16).hex()}"
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"\0{name}")  # not a file, so a kill leaves nothing behind
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env={key: value for key, value in os.environ.items() if key != ADDRESS} | threads,
        )
    os.environ[ADDRESS] = f"{os.getsid(0)}:{name}"
    paths = (str(JOB_SITE), os.environ.get("PYTHONPATH"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    atexit.register(server.communicate)  # closes its input, and waits


def hand_over() -> None:
    """Have the server run this script, and exit as it does. Returns if there is none to take it."""
    session, _, name = os.environ.pop(ADDRESS, "").partition(":")
    # A cluster job inherits the address, but must stay within its own allocation.
    if not name or session != str(os.getsid(0)):
        return
    request = {"script": sys.argv[0], "folder": str(Path.cwd()), "environment": dict(os.environ)}
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(f"\0{name}")
            socket.send_fds(connection, [b"?"], STREAMS)
            connection.sendall(json.dumps([sys.prefix, request]).encode() + b"\n")
            if connection.recv(1) != ACCEPTED:
                return
        except OSError:
            return
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # there is nothing here to tidy up
        if not (status := connection.recv(1)):  # the fork was killed, as for lack of memory
            os.kill(os.getpid(), signal.SIGKILL)
    os._exit(status[0])


def serve(listener: socket.socket) -> None:
    """Fork a worker for each script, until standard input closes."""
    import_module("surgemax.pipeline.quick_start")
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.SIG_IGN)  # it ends with Snakemake, and a fork with its job
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        with suppress(OSError, ValueError), listener.accept()[0] as connection:  # a job that died
            if _user_of(connection) == os.getuid():
                _take(connection, listener)
        with suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
    with suppress(ChildProcessError):
        while os.wait():
            pass


def _user_of(connection: socket.socket) -> int:
    layout = struct.Struct("iII")  # process, user, group
    peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, layout.size)
    return layout.unpack(peer)[1]


def _take(connection: socket.socket, listener: socket.socket) -> None:
    streams = socket.recv_fds(connection, 1, len(STREAMS))[1]
    try:
        with connection.makefile("rb") as lines:
            prefix, request = json.loads(lines.readline())
        if prefix != sys.prefix:  # a job in a conda environment must get that one's libraries
            return
        text = Path(request["script"]).read_text(encoding="utf-8")
        for module in re.findall(r"\b(?:from|import) ((?:surgemax|snakemake)\.[\w.]+)", text):
            with suppress(Exception):  # the worker meets the same error, and reports it
                import_module(module)
        if os.fork() == 0:
            listener.close()
            _work(connection, streams, **request)
    finally:
        for stream in streams:
            os.close(stream)


def _work(
    connection: socket.socket,
    streams: list[int],
    script: str,
    folder: str,
    environment: dict[str, str],
) -> NoReturn:
    def end_with_job() -> None:
        with suppress(OSError):
            connection.recv(1)
        os._exit(1)

    status = 1
    try:
        for stream, standard in zip(streams, STREAMS, strict=True):
            os.dup2(stream, standard)
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        connection.sendall(ACCEPTED)
        threading.Thread(target=end_with_job, daemon=True).start()
        runpy.run_path(script, run_name="__main__")
        status = 0
    except SystemExit as ended:
        status = ended.code if isinstance(ended.code, int) else int(ended.code is not None)
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            connection.sendall(bytes([status % 256]))
        os._exit(status)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # taking the libraries down in order would only cost time
