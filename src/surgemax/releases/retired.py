"""Released functions that surgemax itself no longer calls. `moved` leads their old names here."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from surgemax.cli.terminal import closing


def nothing() -> None:
    """Stands for the fork server, without which jobs simply start afresh."""


def serve(listener: Any) -> None:
    """No job asks the fork server for anything now."""


def as_first(tide: Any) -> Any:
    """The same fit, to be stored beside the one that replaces it."""
    from surgemax.station.as_read.tide import FirstTide

    return FirstTide(**vars(tide))


def for_posterior(hourly: Any, maxima: Any, settings: Any) -> Any:
    """Mark the lower bounds, and count time that hides no storm as observed."""
    from surgemax.quality.screening.cut_off import cut_off
    from surgemax.station.answer.screened import with_watched_hours

    return with_watched_hours(hourly, maxima, settings).assign(cut_off=cut_off(hourly, maxima))


def read_piece(table: Any, options: Any, notes: Any) -> Any:
    """Find the time and the level in `table`, and convert them."""
    from surgemax.records.gauges.joining.piece import settle_readings
    from surgemax.records.gauges.tables.interpret import table_readings

    return settle_readings(table_readings(table, options, notes), options, notes)


def flagged_rows(table: Any, present: Any, notes: Any) -> Any:
    """Mask the values, among those `present`, that the provider's flags reject."""
    from surgemax.records.gauges.levels.flags import table_verdicts
    from surgemax.records.gauges.levels.gaps import rejected_rows
    from surgemax.records.gauges.options import ReadOptions

    return rejected_rows(table_verdicts(table, [], ReadOptions(), notes), present, notes)


def without_cyclones(
    posterior: Any, maxima: Any, quantity: str, screened: Any, settings: Any
) -> Any:
    """The same fit, had no missed hurricane been allowed for."""
    from surgemax.station.answer.posterior import fit_station

    again = fit_station(maxima, quantity, posterior.fit.prior, screened, settings)
    return again.without["without_cyclones"]


def cautions_for(
    recommended: Any, maxima: Any, flagged: Any, suspicious: Any, monthly: Any, trend: Any
) -> list[str]:
    """The cautions on the gap trial's choice, with four that the verdict now makes for any."""
    from surgemax.station.verdict.trial import SIGNIFICANT, seasonal_caution, trial_cautions

    cautions = [*trial_cautions(recommended, flagged, suspicious), *seasonal_caution(monthly)]
    span, longest = maxima["year"].max() - maxima["year"].min() + 1, recommended["period"].max()
    if unwatched := span - (maxima["observed"] >= 0.75 * maxima["size"]).sum():
        cautions.append(f"In {unwatched} of the {span} years over a quarter is missing.")
    if trend and trend["p_value"] < SIGNIFICANT:
        cautions.append(f"The maxima show a trend ({1000 * trend['slope']:+.1f} mm a year).")
    if longest > FAR_BEYOND_RECORD * len(maxima):
        cautions.append(f"{longest} years is a long extrapolation from {len(maxima)} years.")
    return cautions


@dataclass(frozen=True)
class Invocation:
    """What a command line asks for."""

    handed_over: bool
    verbose: bool
    targets: frozenset[str]
    folder: Path


def understand(words: Sequence[str]) -> Invocation:
    """Read Snakemake's arguments, with its own parser."""
    from snakemake.cli import get_argument_parser

    asked = get_argument_parser().parse_known_args(list(words))[0]
    no_run = ("dryrun", "touch", "lint", "dag", "rulegraph", "summary", "report", "unlock", "quiet")
    whole = not (asked.until or asked.omit_from)
    return Invocation(
        any(getattr(asked, name) not in (None, False) for name in no_run),
        asked.verbose or asked.printshellcmds,
        frozenset(asked.targets or ["all"]).intersection(closing.TARGETS if whole else ()),
        Path(asked.directory or ""),
    )


# Constants that nothing reads any more.
ACCEPTED = ADDRESS = HANDED_OVER = JOB_SITE = ROUTINE = STREAMS = SWITCH_OFF = None
MEGABYTE = M_MMAP_THRESHOLD = M_TRIM_THRESHOLD = None
FREE = [0, 2]
FAR_BEYOND_RECORD = 4
