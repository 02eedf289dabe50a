"""One year's evidence, from its recorded maximum and the floods that the gauge missed in it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.hazard.floods.listing import Placed


class Row(NamedTuple):
    """The maximum over `share` years lies between `low` and `high`."""

    low: float
    high: float
    share: float


def year_rows(seen: Row | None, floods: Sequence[Placed], complete: bool) -> tuple[list[Row], str]:
    """Rows that cover no time twice, and how the floods entered: no words if they did not.

    `seen` is the recorded maximum with the share observed. `complete` says that the floods pass the
    threshold, so that nothing unseen in the year was higher; if not, they only end a cut-off storm.
    """
    low, high = max(p.low for p in floods), max(p.high for p in floods)
    if seen is None:
        return [Row(low, high, 1.0)], "Its year's maximum."
    share = 1.0 if complete else seen.share
    highest = Row(max(low, seen.low), max(high, seen.low), share)
    if any(p.resolves for p in floods):
        return [highest], "The peak of a storm that was cut off."
    if high <= seen.low:
        return [seen._replace(share=share)], ""
    if low >= seen.low or any(p.same_storm for p in floods):
        return [highest], "Its year's maximum."
    # Either storm may be the greater.
    unseen = max(1 - seen.share, 1 / HOURS_A_YEAR)
    note = "The maximum of its year's gaps, beside the recorded maximum of the rest."
    return [seen, Row(low, high, unseen)], note


def with_upper_limit(rows: Sequence[Row], limit: Placed, complete: bool) -> list[Row]:
    """A year's rows, given a missed storm that stayed below `limit.high`.

    The storm may have been the year's greatest, up to that limit. `complete` is as above.
    """
    if not rows:
        return [Row(-math.inf, limit.high, 1.0)] if complete else []
    *others, last = rows
    if limit.resolves and math.isinf(last.high):
        last = last._replace(high=last.low)
    if limit.high > max(row.low for row in rows):
        last = last._replace(high=max(last.high, limit.high))
    return [*others, last._replace(share=1.0) if complete and not others else last]
