"""`surgemax run`: the workflow, in the current folder."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from surgemax.cli.terminal.watch import watch
from surgemax.pipeline.launch import snakemake_command

NEED_THE_TERMINAL = ("--debug", "--logger")
USAGE = """usage: surgemax run [TARGET] [snakemake options]

Run the workflow in this folder, with its config.yaml laid over the defaults.

targets:
  all         stations and simulation (the default)
  stations    the config's stations: results/report.html, Table 4, Figures 5 and 6
  simulation  the paper's simulation study: Tables 1-3 and S1-S6, Figures 1-4
  demo        Providence, a synthetic gauge and the simulation study, with no network
  coverage    how often the intervals hold the truth
  pdf         all tables and figures in one document (needs LaTeX)

useful options (give them after the target; `snakemake --help` has the rest):
  -n                 show what would run
  --cores N          use N cores instead of all
  --profile slurm    submit the jobs to Slurm
  --verbose          show Snakemake's own text, which otherwise goes to .snakemake/log/
"""


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """List `run` in the help. Its arguments are Snakemake's, so `main` passes them on unparsed."""
    commands.add_parser("run", help="run the workflow in this folder")


def run_workflow(arguments: Sequence[str]) -> NoReturn:
    """Run the workflow and exit."""
    if {"-h", "--help"} & set(arguments):
        print(USAGE, end="")
        sys.exit(0)
    # Jobs start Python in this folder, where a user's signal.py would stand in for Python's own.
    os.environ["PYTHONSAFEPATH"] = "1"
    if any(word.partition("=")[0] in NEED_THE_TERMINAL for word in arguments):
        os.execv(sys.executable, snakemake_command(arguments))
    sys.exit(watch(snakemake_command(["--logger", "surgemax", "--nocolor", *arguments])))
