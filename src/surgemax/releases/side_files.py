"""Released names of the side files' readers that surgemax itself no longer uses."""

from pathlib import Path
from typing import Any


def netcdf_projection(path: Path, position: Any) -> Any:
    """One of AR6's files."""
    from surgemax.hazard.design.files import read_projection

    return read_projection(path, position)


FASTEST_RISE = PLAIN_COLUMNS = UNITS = LARGEST_FILE = None
