"""Read and write the accounts and overviews, without loading pandas."""

import json
from pathlib import Path
from typing import Any

from surgemax.common.atomic import write_text


def read_json(path: Path | str) -> Any:
    """Read a JSON file that a rule wrote."""
    return json.loads(Path(path).read_text(encoding="utf-8"))


def write_json(path: Path | str, value: object) -> None:
    """Write JSON atomically."""
    write_text(path, json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False) + "\n")
