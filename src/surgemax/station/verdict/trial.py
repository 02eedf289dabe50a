"""What a reader must know before using a station's recommended levels."""

import calendar
from collections.abc import Mapping

import pandas as pd

from surgemax.quality.missingness.recommendation import MOST_FAILURES

SIGNIFICANT = 0.05
MANY_FAILED_REFITS = MOST_FAILURES
FAR_BEYOND_RECORD = 4  # times its length


def cautions_for(
    recommended: pd.DataFrame,
    maxima: pd.DataFrame,
    flagged: pd.DataFrame,
    suspicious: pd.DataFrame,
    monthly: pd.DataFrame,
    trend: Mapping[str, float] | None,
) -> list[str]:
    """Plain sentences on the gap trial's choice, the most serious first."""
    cautions = []
    if len(flagged):
        years = ", ".join(map(str, flagged["year"]))
        cautions.append(
            f"Quality flags touch the annual maxima of {years}. Look at those surges; if they are "
            "gauge faults, remove them with `exclude` or `exclude_flags`."
        )
    long_outages = suspicious[suspicious["hours"] >= 24]
    if len(long_outages):
        dates = ", ".join(
            f"{start:%Y-%m-%d}"
            for start in long_outages.nlargest(5, "surge_before")["start"].sort_values()
        )
        cautions.append(
            f"Outages of a day or more began after an unusually high surge, such as on {dates}. "
            "Check other sources for those storms' peaks, which no estimator can recover."
        )
    span = maxima["year"].max() - maxima["year"].min() + 1
    if unwatched := span - (maxima["observed"] >= 0.75 * maxima["size"]).sum():
        cautions.append(
            f"In {unwatched} of the {span} years over a quarter of the record is missing. Compare "
            "those gaps with the region's known great storms, which the levels may leave out."
        )
    cautions += seasonal_caution(monthly)
    if trend and trend["p_value"] < SIGNIFICANT:
        cautions.append(
            f"The maxima show a trend ({1000 * trend['slope']:+.1f} mm a year), but the levels "
            "assume none."
        )
    if (recommended["period"] > FAR_BEYOND_RECORD * len(maxima)).any():
        cautions.append(
            f"The {recommended['period'].max()}-year level is a long extrapolation from "
            f"{len(maxima)} years."
        )
    by_bootstrap = recommended[recommended["interval"] == "bootstrap"]
    if len(by_bootstrap):
        failed = by_bootstrap["bootstrap_failed"].iloc[0]
        also = (
            f", and {failed:.0%} of the refits failed here" if failed > MANY_FAILED_REFITS else ""
        )
        cautions.append(
            f"Bootstrap intervals hold the truth less often than 95% in simulation{also}."
        )
    return cautions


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
