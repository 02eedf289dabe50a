"""What a reader must know before using the gap trial's choice, on the record as read."""

import calendar
from collections.abc import Iterator

import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.quality.missingness.recommendation import MOST_FAILURES

SIGNIFICANT = 0.05
MANY_FAILED_REFITS = MOST_FAILURES


def trial_cautions(
    recommended: pd.DataFrame, flagged: pd.DataFrame, suspicious: pd.DataFrame
) -> Iterator[Message]:
    """What the screening and the prior would have dealt with, the most serious first."""
    if len(flagged):
        years = ", ".join(map(str, flagged["year"]))
        yield _remark(
            f"Quality flags touch the annual maxima of {years}. Look at those surges; if they are "
            "gauge faults, remove them with `exclude` or `exclude_flags`.",
            code="flagged_maxima",
        )
    long_outages = suspicious[suspicious["hours"] >= 24]
    if len(long_outages):
        dates = ", ".join(
            f"{start:%Y-%m-%d}"
            for start in long_outages.nlargest(5, "surge_before")["start"].sort_values()
        )
        yield _remark(
            f"Outages of a day or more began after an unusually high surge, such as on {dates}. "
            "Check other sources for those storms' peaks, which no estimator can recover.",
            code="outage_after_surge",
        )
    by_bootstrap = recommended[recommended["interval"] == "bootstrap"]
    if len(by_bootstrap):
        failed = by_bootstrap["bootstrap_failed"].iloc[0]
        also = (
            f", and {failed:.0%} of the refits failed here" if failed > MANY_FAILED_REFITS else ""
        )
        yield _remark(
            f"Bootstrap intervals hold the truth less often than 95% in simulation{also}.",
            code="bootstrap_interval",
        )


def _remark(text: str, code: str) -> Message:
    return Message(text, Weight.REMARK, Concerns.SURGE, code)


def seasonal_caution(monthly: pd.DataFrame) -> list[str]:
    """A sentence if some months are less than half as complete as the best."""
    totals = monthly.groupby("month")[["observed", "size"]].sum()
    shares = totals["observed"] / totals["size"]
    thin = [calendar.month_name[month] for month in shares.index[shares < shares.max() / 2]]
    sentence = (
        f"The gaps are seasonal: the record holds little of {', '.join(thin)}. The estimators "
        "take the missing time to be like the rest, so the levels may be far off."
    )
    return [sentence] if thin else []
