"""Which Python `./run` picks, among stand-ins that report a version and install nothing."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
STAND_IN = """#!/bin/sh
case "$1 $2" in
"--version ") echo "Python 3.{minor}" ;;
"-c "*) exec {real} -ISc "import sys; sys.version_info = (3, {minor}, 0); exec(sys.argv[1])" "$2" ;;
"-m venv") mkdir -p .venv/bin && cp "$0" .venv/bin/python && cp surgemax .venv/bin ;;
"-m pip") echo "pip's chatter"; [ "$3" = --version ] || [ ! -e offline ] ;;
esac
"""


class Machine:
    def __init__(self, folder):
        self.folder = folder
        for name in ("bin", "envs"):
            (folder / name).mkdir()
        for name in ("run", "pyproject.toml", "envs/requirements.txt"):
            shutil.copy(ROOT / name, folder / name)
        for tool in ("bash", "dirname", "cat", "cksum", "tail", "mkdir", "cp"):
            (folder / "bin" / tool).symlink_to(shutil.which(tool))
        self._script("surgemax", "#!/bin/sh\npython --version\n")

    def install(self, name, minor):
        self._script(f"bin/{name}", STAND_IN.format(minor=minor, real=f"'{sys.executable}'"))

    def run(self, **variables):
        variables["PATH"] = str(self.folder / "bin")
        return subprocess.run([self.folder / "run"], env=variables, capture_output=True, text=True)

    def _script(self, name, text):
        (self.folder / name).write_text(text)
        (self.folder / name).chmod(0o755)


@pytest.fixture
def machine(tmp_path):
    machine = Machine(tmp_path)
    machine.install("python3", 14)
    return machine


def test_a_python_with_wheels_is_preferred_and_the_install_is_quiet(machine):
    machine.install("python3.12", 12)
    first, second = machine.run(), machine.run()
    assert (first.stdout, first.stderr.count("\n")) == ("Python 3.12\n", 1)
    assert (second.stdout, second.stderr) == ("Python 3.12\n", "")


def test_a_missing_compiler_is_named_before_anything_is_installed(machine):
    run = machine.run()
    assert run.returncode == 1
    assert "C compiler" in run.stderr and "3.13" in run.stderr
    assert not (machine.folder / ".venv").exists()


def test_a_failed_install_does_not_tie_the_folder_to_its_python(machine):
    machine.install("python3.13", 13)
    (machine.folder / "offline").touch()
    failed = machine.run(PYTHON="python3.13")
    assert failed.returncode == 1 and "install.log" in failed.stderr.splitlines()[-1]
    shutil.copy(machine.folder / "bin/python3", machine.folder / ".venv/bin/python")
    (machine.folder / "offline").unlink()
    assert machine.run().stdout == "Python 3.13\n"


def test_an_old_python_is_refused(machine):
    machine.install("python3", 10)
    run = machine.run()
    assert run.returncode == 1
    assert run.stderr.startswith("run: needs Python 3.11 or later")
