"""Find the workflow, in a checkout or in an installed wheel, and build the command that runs it."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def workflow_root() -> Path:
    """The folder that holds the Snakefile."""
    bundled = PACKAGE / "bundle"
    return bundled if (bundled / "Snakefile").exists() else PACKAGE.parents[1]


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """Snakemake with our Snakefile. `--profile` may name a bundled one; the default is `local`."""
    root = workflow_root()
    words = [part for word in arguments for part in _split_profile(word)]
    for i in range(1, len(words)):
        bundled = root / "workflow" / "profiles" / words[i]
        if words[i - 1] == "--profile" and bundled.is_dir() and not Path(words[i]).is_dir():
            words[i] = str(bundled)
    ours = ["--snakefile", str(root / "Snakefile")]
    if "--profile" not in words and "SNAKEMAKE_PROFILE" not in os.environ:
        ours += ["--profile", str(root / "workflow" / "profiles" / "local")]
    return [sys.executable, "-P", "-m", "snakemake", *ours, *words]


def _split_profile(word: str) -> list[str]:
    return word.split("=", 1) if word.startswith("--profile=") else [word]
