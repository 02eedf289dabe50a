"""`surgemax fit`: the estimators on any table of maxima or dated series."""

import argparse
import sys
from dataclasses import asdict
from pathlib import Path

from surgemax.cli.read import add_table_arguments, options_from
from surgemax.extremes.bayesian.priors import surge_prior

_SETTINGS = ("periods", "first_month", "minima", "replicates", "seed", "min_blocks")


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the `fit` subcommand."""
    parser = commands.add_parser(
        "fit",
        help="fit any table of maxima, or any dated series",
        description="Print return levels by every estimator that the file allows, in its own unit. "
        "It holds a maximum in each row, perhaps with `year`, `observed` and `size` (or a share "
        "`missing`) and `ecdf`; or else dates and values at a regular step.",
    )
    add = parser.add_argument
    add("file", type=Path, metavar="FILE")
    add(
        "--periods",
        "--return-periods",
        nargs="+",
        type=float,
        metavar="N",
        help="default: 20 50 100",
    )
    add("--first-month", type=int, metavar="N", help="in which a series' blocks start; default: 1")
    add("--minima", action="store_true", help="fit the lowest values")
    add("--prior", action="store_true", help="add `bayes`, with the prior for storm surges")
    add("--replicates", type=int, metavar="N", help="bootstrap resamples; default: 2000")
    add("--seed", type=int, metavar="N", help="default: 1")
    add("--min-blocks", type=int, metavar="N", help="fewer are refused; default: 10")
    add("--csv", action="store_true", help="print the columns of return_levels.csv")
    add("-o", "--output", type=Path, metavar="FOLDER", help="write CSV, LaTeX and figures there")
    add_table_arguments(parser)
    parser.set_defaults(handler=_run)


def _run(arguments: argparse.Namespace) -> int:
    from surgemax.station.any_maxima.entry import fit_maxima  # loads pandas
    from surgemax.station.any_maxima.result import as_csv

    given = {key: getattr(arguments, key) for key in _SETTINGS} | asdict(options_from(arguments))
    given["prior"] = surge_prior() if arguments.prior else None
    fit = fit_maxima(
        arguments.file, **{k: value for k, value in given.items() if value is not None}
    )
    if arguments.csv:
        print(*fit.notes, sep="\n", file=sys.stderr)
    print(as_csv(fit.levels) if arguments.csv else f"{fit}\n", end="")
    if arguments.output:
        print(
            f"Wrote {len(fit.save(arguments.output))} files to {arguments.output}.", file=sys.stderr
        )
    return 0 if fit.levels["level"].notna().any() else 1
