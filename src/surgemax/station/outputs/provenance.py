"""The versions and settings behind a part of the results."""

import platform
import re
from collections.abc import Mapping
from importlib.metadata import requires, version
from pathlib import Path
from typing import Any

from surgemax.station.outputs.json_files import write_json


def write_provenance(path: Path | str, settings: Mapping[str, Any]) -> None:
    """Record the settings, with the versions of Python, surgemax and its dependencies."""
    needed = [
        re.split(r"[^\w.-]", line)[0]
        for line in requires("surgemax") or []
        if "extra ==" not in line
    ]
    versions = {"python": platform.python_version()}
    versions |= {name: version(name) for name in ["surgemax", *needed]}
    write_json(path, {"versions": versions, "config": settings})
