"""Screen a record: leave out what is surely not storm surge, and list everything found."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.quality.datum import less_steady_rise
from surgemax.quality.flags import find_flags
from surgemax.quality.periods import within
from surgemax.quality.repairs.search import FILLS, find_repairs
from surgemax.quality.screening.detectors import review, unless_kept
from surgemax.quality.screening.finding import Action, Finding
from surgemax.quality.screening.flagged import Flag, flags_by_kind, is_long
from surgemax.quality.screening.offsets import is_adrift, remeasured
from surgemax.tides.decompose import decompose
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.mean_level import DEFAULT_SPAN

NEGLIGIBLE = 0.001  # m; faults that average less over the record do not call for a new fit
MISLEADING = 0.25  # of an ordinary year's worst storm; a fit this far out misled the detectors
MAX_PASSES = 3
COLUMNS = {
    "start": "datetime64[s]",
    "end": "datetime64[s]",
    "kind": "str",
    "action": "str",
    "time": "datetime64[s]",
    "surge": "float64",
    "detail": "str",
}


class _Fit(NamedTuple):
    mean_level: np.ndarray
    tide: np.ndarray
    harmonics: Harmonics


@dataclass(frozen=True)
class Screening:
    """The screened `time, level, mean_level, tide`, its tide, and what was found.

    If the sensor has a ceiling, the column `clipped` marks the levels that are only lower bounds.
    """

    hourly: pd.DataFrame
    harmonics: Harmonics
    findings: pd.DataFrame  # start, end, kind, action, time, surge, detail
    hours_filled: int = 0  # left out because they were never observed


def screen(
    hourly: pd.DataFrame,
    harmonics: Harmonics,
    flags: pd.DataFrame,
    keep: pd.DataFrame | None = None,
    span: float = DEFAULT_SPAN,
    cyclones: pd.DataFrame | None = None,
) -> Screening:
    """Screen `decompose`'s table, given `find_flags`'s. The periods in `keep` are real water.

    In those of `cyclones`, no peak is removed as a spike or as noise.
    """
    times = hourly["time"].to_numpy("datetime64[s]")
    level = hourly["level"].to_numpy(float)
    as_read = _Fit(hourly["mean_level"].to_numpy(), hourly["tide"].to_numpy(), harmonics)
    kept = np.zeros(len(times), bool) if keep is None else within(times, keep)
    stormy = None if cyclones is None else within(times, cyclones)
    spikes = within(times, flags[flags["kind"] == "spike"])
    repairs = find_repairs(level, as_read.tide, spikes, kept)
    invented, clipped = (_hours(repairs, action, len(times)) for action in ("removed", "bounded"))
    level, start, flags = _unrepaired(hourly, invented | clipped, as_read, flags, span)
    by_kind = flags_by_kind(flags, times, np.isfinite(level))
    steps, offset = _datum_steps(by_kind["datum"], level, start, kept)
    invented |= _hours(steps, "removed", len(times))
    level[invented] = np.nan
    fit = _refit(times, level - offset, start, span) if offset.any() else start
    for _ in range(MAX_PASSES):
        surge = level - offset - fit.mean_level - fit.tide
        found = review(surge, fit.tide, by_kind, kept, stormy)
        pull = np.abs(surge[found.removed]).sum() + np.nansum(np.abs(surge - found.sea.surge))
        if fit is start and pull <= NEGLIGIBLE * np.isfinite(level).sum():
            break
        sound = np.where(found.removed, np.nan, level - offset - found.offset - found.mistiming)
        fit, earlier = _refit(times, sound, fit, span), fit
        moved = fit.mean_level + fit.tide - earlier.mean_level - earlier.tide
        if np.abs(moved).max() <= MISLEADING * found.sea.storm:
            break
    screened = hourly.assign(
        level=hourly["level"].mask(found.removed | invented),
        mean_level=fit.mean_level + offset + found.offset,
        tide=fit.tide + found.mistiming,
    )
    if clipped.any():
        screened["clipped"] = clipped
    surge = hourly["level"].to_numpy() - as_read.mean_level - as_read.tide
    filled = _hours([one for one in repairs if one.kind in FILLS], "removed", len(times))
    findings = _table(repairs + steps + found.findings, times, surge)
    return Screening(screened, fit.harmonics, findings, int(filled.sum()))


def _hours(findings: list[Finding], action: Action, count: int) -> np.ndarray:
    covered = np.zeros(count, bool)
    for finding in findings:
        covered[finding.rows] |= finding.action == action
    return covered


def _unrepaired(
    hourly: pd.DataFrame, false: np.ndarray, fit: _Fit, flags: pd.DataFrame, span: float
) -> tuple[np.ndarray, _Fit, pd.DataFrame]:
    """The levels with gaps in the `false` hours, and the fit and flags that they would have had."""
    times, level = hourly["time"].to_numpy("datetime64[s]"), hourly["level"].to_numpy(float)
    pull = np.nansum(np.abs(level[false] - fit.mean_level[false] - fit.tide[false]))
    level = np.where(false, np.nan, level)
    if misled := pull > NEGLIGIBLE * np.isfinite(level).sum():
        fit = _refit(times, level, fit, span)
    edges = flags.loc[flags["kind"] == "datum", ["start", "end"]].to_numpy("datetime64[s]")
    if misled or any(
        false[max(row - 1, 0) : row + 2].any() for row in times.searchsorted(edges).flat
    ):
        flags = find_flags(pd.DataFrame({"time": times, "level": level, "tide": fit.tide}))
    return level, fit, flags


def _datum_steps(
    flags: list[Flag], level: np.ndarray, fit: _Fit, kept: np.ndarray
) -> tuple[list[Finding], np.ndarray]:
    """The lasting changes of datum, and each hour's offset from the usual one."""
    steps: list[Finding] = []
    offset = np.zeros(len(kept))
    lasting = list(filter(is_long, flags))
    if not lasting:
        return steps, offset
    series = less_steady_rise(level - fit.tide)
    for flag in remeasured(lasting, series):
        step = unless_kept(flag.fault, kept)
        if step.action == "adjusted":
            offset[step.rows] = flag.size
            if is_adrift(flag, series) and not kept[step.rows].any():
                detail = f"{step.detail}; too brief, and too far from the rest, to be tied to it"
                step = step._replace(action="removed", detail=detail)
        steps.append(step)
    return steps, offset


def _refit(times: np.ndarray, level: np.ndarray, earlier: _Fit, span: float) -> _Fit:
    if not earlier.tide.any():  # a series of surges, to which nothing was fitted
        return earlier
    series = pd.DataFrame({"time": times, "level": level})
    try:
        table, harmonics = decompose(series, earlier.harmonics.latitude, span)
    except SurgemaxError as error:
        raise SurgemaxError(
            "Screening found so much of the record faulty that no tide can be fitted to the rest. "
            "Check the levels and their times, or list the sound periods under `keep`."
        ) from error
    return _Fit(table["mean_level"].to_numpy(), table["tide"].to_numpy(), harmonics)


def _table(findings: list[Finding], times: np.ndarray, surge: np.ndarray) -> pd.DataFrame:
    rows = []
    for one in sorted(findings):
        peak = one.first + np.nanargmax(surge[one.rows])
        period = times[one.first], times[one.last]
        rows.append((*period, one.kind, one.action, times[peak], surge[peak], one.detail))
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)
