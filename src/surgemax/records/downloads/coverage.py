"""Compare the years that came with the years that were asked for."""

from collections.abc import Iterable
from datetime import timedelta
from itertools import groupby

from surgemax.common.errors import SurgemaxError
from surgemax.records.downloads.windows import Window, describe


def coverage_notes(held: set[int], wanted: range | None, short_holdings: str | None) -> list[str]:
    """Say which requested years are empty. Raise if what came cannot be what the user meant."""
    hint = f". {short_holdings}" if short_holdings else ""
    found = held if wanted is None else held.intersection(wanted)
    if not found:
        when = "" if wanted is None else f" in {spans(wanted)}"
        elsewhere = f", but it has some in {spans(held)}" if held else ""
        raise SurgemaxError(
            f"the service has no levels{when}{elsewhere}. Check `record` and `years`, or try "
            f"again later: a service that is down can answer the same{hint}",
            code="no_levels",
        )
    if wanted is None:
        return [f"{short_holdings}."] if short_holdings else []
    empty = set(wanted) - found
    if not empty:
        return []
    if len(empty) <= len(found):
        return [f"The service has no levels in {spans(empty)}{hint}."]
    shortfall = f"only {len(found)} of the {len(wanted)} requested years ({spans(found)})"
    if short_holdings:
        raise SurgemaxError(
            f"it has levels in {shortfall}{hint}, or set `years: [{min(found)}, {max(found)}]`",
            code="too_few_years",
        )
    return [
        f"Most requested years are empty: the service has levels in {shortfall}, "
        f"and none in {spans(empty)}."
    ]


def window_notes(empty: dict[Window, bool], period: Window, named: set[int]) -> list[str]:
    """Name the empty windows, by whether they are confirmed. The years `named` have their note."""
    confirmed, unconfirmed = [], []
    for whole, is_confirmed in empty.items():
        window = Window(max(whole.start, period.start), min(whole.end, period.end))
        last_year = (window.end - timedelta(days=1)).year
        if not is_confirmed:
            unconfirmed.append(window)
        elif not named.issuperset(range(window.start.year, last_year + 1)):
            confirmed.append(window)
    notes = [f"The service has no levels in {describe(confirmed)}."] if confirmed else []
    if unconfirmed:
        notes.append(
            f"The service sent no levels for {describe(unconfirmed)}, but this could not be "
            "confirmed, and a service that is down answers the same. Run again when it can be "
            "reached: the record may be longer."
        )
    return notes


def spans(years: Iterable[int]) -> str:
    """Write years as runs, such as '1935-1937, 1949'."""
    groups = groupby(enumerate(sorted(years)), key=lambda pair: pair[1] - pair[0])
    runs = [[year for _, year in group] for _, group in groups]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
