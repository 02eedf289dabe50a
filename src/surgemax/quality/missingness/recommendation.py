"""The rule that picks one estimator for a station, and says why in two sentences."""

from dataclasses import dataclass

import pandas as pd

STORM_TEST_LEVEL = 0.05
MOST_FAILURES = 0.05  # share of the trial's fits
EXPOSURE_MARGIN = 1.25  # `exposure` wins near ties: its intervals are the ones known to cover
WITHOUT_TRIAL = ("exposure", "soft_c", "soft_uc", "obs")
WITHOUT_TRIAL_AFTER_STORMS = ("soft_c", "soft_uc", "exposure", "obs")


@dataclass(frozen=True)
class Recommendation:
    """An estimator, or None if no fit deserves trust."""

    estimator: str | None
    reason: str


def recommend(
    levels: pd.DataFrame,
    trial: pd.DataFrame,
    storm_p_value: float | None,
    has_gaps: bool,
    brief_gaps: bool = False,
) -> Recommendation:
    """Choose among the estimators that gave this station levels with an interval."""
    usable = {
        estimator
        for estimator in levels["estimator"].unique()
        if recommended_levels(levels, estimator)[["level", "low", "high"]].notna().to_numpy().all()
    }
    if not has_gaps and "obs" in usable:
        return Recommendation(
            "obs",
            "The record has no gaps, so every estimator gives the same levels. "
            "The ordinary fit has a profile-likelihood interval.",
        )
    storms = storm_p_value is not None and storm_p_value <= STORM_TEST_LEVEL
    finding = _storm_finding(storm_p_value, storms)
    scores = trial_scores(trial, ("own", "storm") if storms else ("own",))
    scores = scores[scores.index.isin(usable)]
    if len(scores):
        return _from_trial(scores, trial["period"].max(), storms, finding)
    if brief_gaps and "obs" in usable:
        return Recommendation(
            "obs",
            "Most missing hours lie in gaps of a few hours, too short to hide a storm. "
            "Allowing for them as if they could would overstate the levels.",
        )
    for estimator in WITHOUT_TRIAL_AFTER_STORMS if storms else WITHOUT_TRIAL:
        if estimator in usable:
            return Recommendation(
                estimator,
                f"{finding}. The gap trial gives no ranking here, so {estimator} is the default "
                "for that case and is untested on this record.",
            )
    return Recommendation(
        None,
        "No estimator that suits ordinary gaps gave levels with an interval. "
        "The record is too short or too irregular for a GEV fit.",
    )


def trial_scores(trial: pd.DataFrame, patterns: tuple[str, ...]) -> pd.Series:
    """Percent RMSE of the longest period's level, for the estimators that rarely fail."""
    rows = trial[trial["pattern"].isin(patterns) & (trial["period"] == trial["period"].max())]
    reliable = rows.groupby("estimator")["failed"].max() <= MOST_FAILURES
    return ((rows["rmse_percent"] ** 2).groupby(rows["estimator"]).mean() ** 0.5)[reliable]


def _from_trial(scores: pd.Series, period: float, storms: bool, finding: str) -> Recommendation:
    best = chosen = str(scores.idxmin())
    if "exposure" in scores and scores["exposure"] <= EXPOSURE_MARGIN * scores[best]:
        chosen = "exposure"
    gaps = "its own outages and storm-triggered ones" if storms else "its own outages"
    standing = (
        "the least of any estimator"
        if chosen == best
        else f"close to the least ({best}, {scores[best]:.1f}%), with better tested intervals"
    )
    return Recommendation(
        chosen,
        f"{finding}. With {gaps} put into this station's complete years, {chosen} moved the "
        f"{period:g}-year level by {scores[chosen]:.1f}% (RMSE), {standing}.",
    )


def _storm_finding(p_value: float | None, storms: bool) -> str:
    if p_value is None:
        return "Whether storms break this gauge could not be tested"
    if storms:
        return f"Outages tend to follow high surges (p = {p_value:.2g}), so gaps may hide storms"
    return f"Outages show no clear link to storms (p = {p_value:.2g})"


def recommended_levels(levels: pd.DataFrame, estimator: str | None) -> pd.DataFrame:
    """The estimator's rows, with its better interval as `low` and `high`."""
    rows = levels[levels["estimator"] == estimator]
    profiled = len(rows) and rows[["profile_lower", "profile_upper"]].notna().to_numpy().all()
    prefix, kind = ("profile_", "profile likelihood") if profiled else ("", "bootstrap")
    rows = rows.assign(interval=kind, low=rows[f"{prefix}lower"], high=rows[f"{prefix}upper"])
    return rows[["estimator", "period", "level", "low", "high", "interval", "bootstrap_failed"]]
