"""`add_floods`: the screened maxima, the listed floods and the unseen time as one likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.hazard.floods.checks import check_height
from surgemax.hazard.floods.gauge import Gauge, gauge_of
from surgemax.hazard.floods.known import OWN_ZERO, KnownFlood
from surgemax.hazard.floods.listing import Placed, first_year, place, settle_above
from surgemax.hazard.floods.threshold import rows_below, unseen_shares
from surgemax.hazard.floods.years import Row, with_upper_limit, year_rows
from surgemax.tides.harmonics import Harmonics

COLUMNS = {
    "time": "datetime64[s]",
    "year": "int64",
    "name": "str",
    **dict.fromkeys(("level_low", "level_high", "low", "high"), "float64"),
    "used": "bool",
    "note": "str",
    "hour_known": "bool",
    "date_known": "bool",
}


@dataclass(frozen=True)
class FloodedRecord:
    """What the fit is given, and how each flood entered."""

    evidence: Evidence
    table: pd.DataFrame  # COLUMNS; an end is infinite for "at least" and for "at most"
    unseen_years: float = 0.0  # taken to have stayed below the threshold
    threshold: float | None = None  # `above` in the fitted quantity, on a typical storm's tide
    notes: tuple[str, ...] = ()
    above: float | None = None  # as given, or as taken from the list
    since: int | None = None


def add_floods(
    maxima: pd.DataFrame,
    hourly: pd.DataFrame,
    harmonics: Harmonics,
    floods: Sequence[KnownFlood],
    above: float | None = None,
    since: int | None = None,
    quantity: str = "residual",
    first_month: int = 1,
    stormy_years: Sequence[int] = (),
) -> FloodedRecord:
    """Add known floods to the screened `maxima` of "residual" or "skew" surge, or of "water".

    No flood but those listed passed the water level `above` unrecorded, from the year `since` on.
    That is not assumed of `stormy_years`, in which the gauge missed a hurricane.
    """
    if above is None and since is not None and all(flood.at_most for flood in floods):
        raise SurgemaxError(
            "`floods_complete.since` says nothing by itself. Add `above`, the water level "
            "that no unrecorded flood passed, or list `floods` that passed a level.",
            code="floods_since_alone",
        )
    if not floods and above is None:
        return FloodedRecord(_recorded(maxima), _table([], {}))
    gauge = gauge_of(hourly, harmonics)
    notes = [note for flood in floods for note in check_height(flood, gauge)]
    notes += [Message(n, code="floods_note") for n in dict.fromkeys(f.note for f in floods) if n]
    placed = [place(flood, maxima, gauge, quantity, first_month) for flood in floods]
    if first_month > 1 and (undated := [p for p in placed if not p.flood.date_known]):
        counted = ", ".join(f"{p.flood.when} in {p.year}" for p in undated)
        text = f"With no date, a flood counts in the block that holds July: {counted}."
        notes.append(Message(text, Weight.REMARK, code="flood_block_assumed"))
    # A storm that stayed below a level says nothing of what the list is complete for.
    listed = [p for p in placed if not p.flood.at_most]
    first = first_year(listed, since, maxima)
    last = max([first, *(p.year for p in listed if p.missed)])
    unseen, doubts = unseen_shares(maxima, gauge, first, last, first_month), list[str]()
    if above is not None or since is not None or any(p.missed for p in listed):
        above, doubts = settle_above(listed, above, unseen, gauge)
    rows, covered, fates = _enter(placed, maxima, above, first)
    rest = maxima[~maxima["year"].isin(list(rows))]
    entered = np.reshape([row for year in rows.values() for row in year], (-1, 3))
    evidence = _recorded(rest).join(Evidence(*entered.T))
    if above is None:
        return FloodedRecord(evidence, _table(placed, fates), notes=(*notes, *doubts))

    # A cut-off maximum, like a flood, already speaks for its whole year.
    unseen[unseen.index.isin([*covered, *rest["year"][rest["cut_off"]], *stormy_years])] = 0
    below, threshold = rows_below(above, unseen, maxima, gauge, quantity)
    notes += [*_assumed(above, unseen, since, maxima, gauge), *doubts]
    return FloodedRecord(
        evidence.join(below),
        _table(placed, fates),
        float(unseen.sum()),
        threshold,
        tuple(notes),
        above,
        first,
    )


def _recorded(maxima: pd.DataFrame) -> Evidence:
    if maxima.empty:
        return Evidence(*np.empty((3, 0)))
    return evidence_of(*(maxima[name] for name in ("maximum", "observed", "size", "cut_off")))


def _enter(
    placed: Sequence[Placed], maxima: pd.DataFrame, above: float | None, first: int
) -> tuple[dict[int, list[Row]], set[int], dict[Placed, tuple[bool, str]]]:
    """The rows of the years that floods change, those they cover whole, and each flood's fate."""
    ordinary = float(maxima["maximum"].median())
    reasons = {p: _why_not(p, above, ordinary) for p in placed if not p.flood.at_most}
    fates = {p: (False, reason) for p, reason in reasons.items()}
    seen = {
        year: Row(value, np.inf if cut else value, observed / size)
        for year, value, observed, size, cut in zip(
            *(maxima[name] for name in ("year", "maximum", "observed", "size", "cut_off")),
            strict=True,
        )
    }
    entering = [p for p, reason in reasons.items() if p.resolves or not reason]
    rows, covered = {}, set()
    for year in sorted({p.year for p in entering}):
        floods = [p for p in entering if p.year == year]
        if complete := year >= first and any(not reasons[p] for p in floods):
            covered.add(year)
        rows[year], how = year_rows(seen.get(year), floods, complete)
        top = max(floods, key=lambda p: (p.low, p.high))
        greater = f"the flood of {top.flood.when}" if how else "the gauge's higher maximum"
        for p in floods:
            counts = bool(how) and (p is top or p.high > top.high)
            fates[p] = counts, how if counts else f"Its year counts once, by {greater}."
    # A limit that ends a cut-off storm comes first, so that it cannot undo another.
    for p in sorted((p for p in placed if p.flood.at_most), key=lambda p: not p.resolves):
        before = rows.get(p.year, [seen[p.year]] if p.year in seen else [])
        complete = above is not None and p.flood.high > above and p.year >= first
        after = with_upper_limit(before, p, complete) if p.missed else before
        if after != before:
            rows[p.year] = after
            covered |= {p.year} if complete and len(after) == 1 else set()
        fates[p] = after != before, _as_limit(p, before, after)
    return rows, covered, fates


def _as_limit(placed: Placed, before: list[Row], after: list[Row]) -> str:
    if not placed.missed:
        return _why_not(placed, None, 0)
    if after != before:
        return "An upper limit on its year's maximum."
    if before:
        return "It settles the storm, and its year's maximum stands."
    return "It settles the storm. The rest of its year is unseen."


def _why_not(placed: Placed, above: float | None, ordinary: float) -> str:
    if not placed.missed:
        return f"The gauge recorded it, at {placed.recorded:.2f} m, so it counts already."
    if above is None or placed.flood.high < above:
        return "Too common a level for the list to be complete down to it."
    if placed.high < ordinary:
        return "No more than an ordinary year's maximum, so not an extreme of this quantity."
    return ""


def _assumed(
    above: float, unseen: pd.Series, since: int | None, maxima: pd.DataFrame, gauge: Gauge
) -> list[str]:
    first, last = int(unseen.index[0]), int(unseen.index[-1])
    text = (
        f"No unlisted flood passed {above:g} m{OWN_ZERO} in the {unseen.sum():.1f} other years "
        f"that the gauge did not see between {first} and {last}."
    )
    notes: list[str] = [Message(text, code="floods_unseen_years")]
    for year in sorted({first, last}):
        text = gauge.curve.assumption(year, float(gauge.curve.as_read(year + 0.5)), OWN_ZERO)
        notes.append(Message(text or "", code="flood_mean_level"))
    if len(gauge.curve.steps):
        text = (
            "The record's datum steps, so each flood and `above` are taken as the gauge would have "
            "read them at the time. Check that they are given so, or remove the step with `shift`."
        )
        weight = Weight.REVIEW if gauge.curve.period else Weight.NOTE
        notes.append(Message(text, weight, code="floods_across_step"))
    if since is None and first < maxima["year"].min():
        text = (
            f"`floods_complete.since` is not given, so the count starts with the flood of {first}. "
            "That overstates how often floods come: give the year in which your sources start."
        )
        notes.append(Message(text, Weight.REVIEW, code="floods_since_assumed"))
    return list(filter(None, notes))


def _table(placed: Sequence[Placed], fates: dict[Placed, tuple[bool, str]]) -> pd.DataFrame:
    rows = []
    for index, p in enumerate(placed):
        used, note = (False, "Listed twice.") if p in placed[:index] else fates[p]
        flood = p.flood
        if used and not flood.hour_known and p.high - p.low > flood.high - flood.low + 1e-3:
            note += f" The unknown {'hour' if flood.date_known else 'date'} widens its range."
        given = (flood.time, p.year, flood.name, flood.low, flood.high)
        rows.append((*given, p.low, p.high, used, note, flood.hour_known, flood.date_known))
    return pd.DataFrame(rows, columns=list(COLUMNS), dtype=object).astype(COLUMNS)
