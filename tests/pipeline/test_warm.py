"""Scripts behave the same in the warm server's forks as by themselves."""

import os
import signal
import subprocess
import sys

import pytest

from surgemax.pipeline.warm import JOB_SITE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the server runs on Linux alone")

HOST = """if True:
    import os
    from surgemax.pipeline.warm import ADDRESS, start_server
    start_server()
    print(os.environ[ADDRESS], flush=True)
    input()
"""
SCRIPT = """
import surgemax.pipeline.warm_start
import os, sys, time
print(os.getpid(), os.getcwd(), os.environ["WORD"], flush=True)
{}
"""


@pytest.fixture
def address():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", HOST], **pipes) as host:
        address = host.stdout.readline().strip()
        yield address
        host.communicate("\n")
    assert host.returncode == 0


def start(tmp_path, address, ending, preamble="", path=(), **options):
    (tmp_path / "job.py").write_text(preamble + SCRIPT.format(ending))
    ours = {"SURGEMAX_WARM_SOCKET": address, "WORD": "hello"}
    job = subprocess.Popen(
        [sys.executable, tmp_path / "job.py"],
        cwd=tmp_path,
        env=os.environ | ours | {"PYTHONPATH": os.pathsep.join(map(str, path))},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )
    worker, folder, word = job.stdout.readline().split()
    assert (folder, word) == (str(tmp_path), "hello")
    return job, int(worker)


@pytest.mark.parametrize(
    ("ending", "status", "said"),
    [
        ("", 0, ""),
        ("sys.exit(3)", 3, ""),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("os.kill(os.getpid(), 9)", -signal.SIGKILL, ""),
    ],
)
def test_a_job_ends_as_its_fork_does(tmp_path, address, ending, status, said):
    job, worker = start(tmp_path, address, ending)
    assert said in job.communicate()[1]
    assert job.returncode == status
    assert worker != job.pid


def test_a_fork_dies_with_its_job(tmp_path, address):
    job, _ = start(tmp_path, address, "time.sleep(60); print('late')")
    job.kill()
    assert job.communicate(timeout=50) == ("", "")  # the pipes close only when the fork has gone


def test_a_cluster_job_or_one_with_no_server_runs_by_itself(tmp_path, address):
    for given, options in ((address, {"start_new_session": True}), (f"{address}-gone", {})):
        job, worker = start(tmp_path, given, "", **options)
        job.communicate()
        assert (worker, job.returncode) == (job.pid, 0)


def test_a_job_in_another_environment_runs_by_itself(tmp_path, address):
    job, worker = start(tmp_path, address, "", preamble="import sys; sys.prefix = '/elsewhere'")
    job.communicate()
    assert (worker, job.returncode) == (job.pid, 0)


def test_the_preamble_runs_only_in_the_fork(tmp_path, address):
    preamble = "import os, sys; print(os.getpid(), file=sys.stderr, flush=True)"
    job, worker = start(tmp_path, address, "", preamble, [JOB_SITE])
    assert job.communicate()[1].split() == [str(worker)]
    assert worker != job.pid


@pytest.mark.parametrize("own", ["", "import sys; print('own', file=sys.stderr)"])
def test_an_installations_own_start_up_still_runs(tmp_path, own):
    if own:
        (tmp_path / "sitecustomize.py").write_text(own)
    job, _ = start(tmp_path, "", "", path=[JOB_SITE, tmp_path])
    assert job.communicate()[1] == ("own\n" if own else "")


@pytest.mark.skipif(not hasattr(os, "getuid") or os.getuid() != 0, reason="needs a second user")
def test_the_server_runs_nothing_for_another_user(tmp_path, address):
    script = (
        f"import os, surgemax.pipeline.warm as warm; os.setuid(65534); warm.hand_over()\n{SCRIPT}"
    )
    (tmp_path / "job.py").write_text(
        script.replace("import surgemax.pipeline.warm_start", "").format("")
    )
    environment = os.environ | {"SURGEMAX_WARM_SOCKET": address, "WORD": "hello"}
    with subprocess.Popen(
        [sys.executable, tmp_path / "job.py"], env=environment, stdout=subprocess.PIPE
    ) as job:
        assert int(job.stdout.read().split()[0]) == job.pid
