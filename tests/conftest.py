import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

# As in the workflow's jobs. The workers fill the cores, and threads change a sum's last digit.
os.environ.update(
    dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

SLOW_FOLDERS = {"workflow", "analysis", "simulation"}


def pytest_collection_modifyitems(items):
    """Start the long tests first, so that no worker idles at the end while another runs one."""
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


@pytest.fixture(scope="session")
def reference():
    """The folder of third-party records and answers, which the project may not carry."""
    folder = os.environ.get("SURGEMAX_REFERENCE")
    if not folder:
        pytest.skip(
            "SURGEMAX_REFERENCE is unset: it names the folder of third-party reference data"
        )
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def providence():
    """NOAA's record, which the project carries."""
    return Path(__file__).parents[1] / "examples/providence.csv.gz"


@pytest.fixture
def gauge_files(request, providence):
    """The files of a glob in the reference folder, which Providence alone does not need."""

    def find(pattern):
        if "providence" in pattern:
            return (providence,)
        return tuple(sorted(request.getfixturevalue("reference").glob(pattern)))

    return find


@pytest.fixture(scope="session")
def program():
    """Find a system program, or skip. CI sets SURGEMAX_FULL_TESTS, so that there it fails."""

    def find(name):
        if not (path := shutil.which(name)):
            (pytest.fail if os.environ.get("SURGEMAX_FULL_TESTS") else pytest.skip)(f"needs {name}")
        return path

    return find


@pytest.fixture
def full_tests():
    if not os.environ.get("SURGEMAX_FULL_TESTS"):
        pytest.skip("needs the package index or a Slurm cluster; .ci/run sets SURGEMAX_FULL_TESTS")
