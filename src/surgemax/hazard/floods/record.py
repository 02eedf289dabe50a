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
from surgemax.hazard.floods.known import KnownFlood
from surgemax.hazard.floods.listing import Placed, first_year, place, settle_above
from surgemax.hazard.floods.threshold import rows_below, unseen_shares
from surgemax.hazard.floods.years import Row, year_rows
from surgemax.tides.harmonics import Harmonics

COLUMNS = {
    "time": "datetime64[s]",
    "year": "int64",
    "name": "str",
    **dict.fromkeys(("level_low", "level_high", "low", "high"), "float64"),
    "used": "bool",
    "note": "str",
    "hour_known": "bool",
}


@dataclass(frozen=True)
class FloodedRecord:
    """What the fit is given, and how each flood entered."""

    evidence: Evidence
    table: pd.DataFrame  # COLUMNS; `level_high` and `high` are infinite for "at least"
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
    if not floods and above is None:
        if since is not None:
            raise SurgemaxError(
                "`floods_complete.since` says nothing by itself. Add `above`, the water level "
                "that no unrecorded flood passed, or list `floods`."
            )
        return FloodedRecord(_recorded(maxima), _table([], {}))
    gauge = gauge_of(hourly, harmonics)
    notes = [note for flood in floods for note in check_height(flood, gauge)]
    placed = [place(flood, maxima, gauge, quantity, first_month) for flood in floods]
    if above is None and since is None and not any(p.missed for p in placed):
        table = _table(placed, {p: (False, _why_not(p, None, 0)) for p in placed})
        return FloodedRecord(_recorded(maxima), table, notes=tuple(notes))

    first = first_year(placed, since, maxima)
    last = max([first, *(p.year for p in placed if p.missed)])
    unseen = unseen_shares(maxima, gauge, first, last, first_month)
    above, doubts = settle_above(placed, above, unseen, gauge)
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
    reasons = {p: _why_not(p, above, ordinary) for p in placed}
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
    return rows, covered, fates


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
    notes = [
        f"No unlisted flood passed {above:g} m in the {unseen.sum():.1f} other years that the "
        f"gauge did not see between {first} and {last}."
    ]
    for year in sorted({first, last}):
        notes.append(gauge.curve.assumption(year, float(gauge.curve.as_read(year + 0.5))))
    if len(gauge.curve.steps):
        text = (
            "The record's datum steps, so each flood and `above` are taken as the gauge would have "
            "read them at the time. Check that they are given so."
        )
        notes.append(Message(text, Weight.REVIEW if gauge.curve.period else Weight.NOTE))
    if since is None and first < maxima["year"].min():
        text = (
            f"`floods_complete.since` is not given, so the count starts with the flood of {first}. "
            "That overstates how often floods come: give the year in which your sources start."
        )
        notes.append(Message(text, Weight.REVIEW))
    return list(filter(None, notes))


def _table(placed: Sequence[Placed], fates: dict[Placed, tuple[bool, str]]) -> pd.DataFrame:
    rows = []
    for index, p in enumerate(placed):
        used, note = (False, "Listed twice.") if p in placed[:index] else fates[p]
        flood = p.flood
        if used and not flood.hour_known and p.high - p.low > flood.high - flood.low + 1e-3:
            note += " The unknown hour widens its range."
        given = (flood.time, p.year, flood.name, flood.low, flood.high)
        rows.append((*given, p.low, p.high, used, note, flood.hour_known))
    return pd.DataFrame(rows, columns=list(COLUMNS), dtype=object).astype(COLUMNS)
