import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of third-party records and answers, which the project may not carry."""
    folder = os.environ.get("SURGEMAX_REFERENCE")
    if not folder:
        pytest.skip(
            "SURGEMAX_REFERENCE is unset: it names the folder of third-party reference data"
        )
    return Path(folder).resolve()
