"""Checks on the recommended surge, and on the gaps and faults behind both levels."""

import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.hazard.cyclones.missed import cyclone_clause
from surgemax.hazard.opinions.second import disagreements
from surgemax.quality.screening.cut_off import broke_off
from surgemax.station.answer.posterior import Posterior
from surgemax.station.verdict.case import Case, Findings, dates
from surgemax.station.verdict.trial import SIGNIFICANT, seasonal_caution

# docs/verdict.md states these limits.
FEWEST_YEARS = 8
FARTHEST_EXTRAPOLATION = 6  # times the years observed
WIDEST_INTERVAL = 5  # the upper limit over the level
WIDE_INTERVAL = 2
MOST_OVER_HIGHEST = 2  # the level over the highest surge known, up to 100 years
MOST_REMOVED = 0.5  # share of the hours
MUCH_REMOVED = 0.1
DOUBT_MATTERS = 0.05  # share of the level
TREND_MATTERS = 0.1
GREATEST_STORMS = 3
STRONG = 0.01  # a p-value


def cut_off_storms(maxima: pd.DataFrame, posterior: Posterior, concerns: Concerns) -> Findings:
    """The greatest maxima that are only lower bounds, with no flood listed for them."""
    floods, greatest = posterior.record.table, maxima.nlargest(GREATEST_STORMS, "maximum")
    cut = greatest[broke_off(greatest) & ~greatest["year"].isin(floods.loc[floods["used"], "year"])]
    if len(cut):
        yield Message(
            f"The record breaks off in one of its greatest storms, on {dates(cut['time'])}, so "
            "that peak counts as a lower bound. List its true height under `floods`.",
            Weight.REVIEW,
            concerns,
            code="cut_off_storm",
        )


def misfit(check: FitCheck, posterior: Posterior, concerns: Concerns) -> Findings:
    """What the fit check has against the fit to the surge or to the water level."""
    maxima = "water maxima" if concerns == Concerns.WATER else "maxima"
    if check.p_value is None or check.tail_p_value is None:
        text = f"The fit to the {maxima} could not be checked: {check.note}."
        yield Message(text, Weight.REVIEW, concerns, code="fit_unchecked")
        return
    sentences = []
    if check.p_value <= SIGNIFICANT:
        sentences.append(f"The {maxima} do not follow a GEV well (p = {check.p_value:.2g}).")
    if check.beyond:
        fit = "the fit to the gauge alone" if posterior.has_floods else "the fit"
        sentences.append(
            f"The largest {maxima} lie beyond {fit} ({', '.join(map(str, check.beyond))}; p = "
            f"{check.tail_p_value:.2g}), so rare storms may be understated. Design nearer the "
            "upper limit, or add earlier `floods`."
        )
    elif sentences:
        sentences.append("Look for odd years in the return-level plot, and `exclude` any faults.")
    if sentences:
        strong = min(check.p_value, check.tail_p_value) <= STRONG
        yield Message(
            " ".join(sentences),
            Weight.REVIEW if strong else Weight.REMARK,
            concerns,
            code="poor_fit",
        )


def _on_surge(text: str, weight: Weight, code: str) -> Message:
    return Message(text, weight, Concerns.SURGE, code=code)


def _size(case: Case) -> Findings:
    top, floods = case.top, case.answer.headline.floods
    highest = max([*case.answer.screened.maxima["maximum"], *floods.loc[floods["used"], "low"]])
    if top["period"] <= 100 and top["level"] > MOST_OVER_HIGHEST * highest:
        text = f"The {case.name} is over twice the highest screened one, {highest:.2f} m."
        yield _on_surge(text, Weight.UNUSABLE, code="far_above_record")
    if top["high"] > WIDE_INTERVAL * top["level"]:
        yield _on_surge(
            f"The record hardly bounds the {case.name}: it may be as high as {top['high']:.2f} m. "
            "Any known `floods` would narrow it.",
            Weight.UNUSABLE if top["high"] > WIDEST_INTERVAL * top["level"] else Weight.REVIEW,
            code="wide_interval",
        )


def _length(case: Case) -> Findings:
    maxima, period = case.answer.screened.maxima, case.top["period"]
    years = (maxima["observed"] / maxima["size"]).sum()
    if years < FEWEST_YEARS:
        yield Message(
            f"The screened record adds up to only {years:.1f} years.",
            Weight.UNUSABLE,
            code="short_record",
        )
    elif period > FARTHEST_EXTRAPOLATION * (years + case.answer.headline.unseen_years):
        yield Message(
            f"The {period}-year levels are a long extrapolation from {years:.0f} years' worth of "
            "record. Compare a longer record nearby, or add earlier `floods`.",
            Weight.REVIEW,
            code="long_extrapolation",
        )


def _screening(case: Case) -> Findings:
    screened, row = case.answer.screened, case.answer.headline.levels.iloc[-1]
    if (share := screened.hours_removed / screened.hours) > MUCH_REMOVED:
        yield Message(
            f"Screening left out {share:.0%} of the hours as faults. Check the record's time "
            "zone and origin.",
            Weight.UNUSABLE if share > MOST_REMOVED else Weight.REVIEW,
            code="much_removed",
        )
    if abs(row["unscreened"] / row["level"] - 1) > DOUBT_MATTERS:
        yield _on_surge(
            f"Screening moved the {case.name} from {row['unscreened']:.2f} to "
            f"{row['level']:.2f} m. Look at the plots of what was left out; `keep` restores it.",
            Weight.REMARK,
            code="screening_matters",  # only what is sure is left out
        )
    if abs(row["without_doubtful"] / row["level"] - 1) > DOUBT_MATTERS:
        doubts = screened.findings[screened.findings["action"] == "doubtful"]
        when = "".join(
            f", the highest on {time:%Y-%m-%d}{cyclone_clause(screened.cyclones, time, ', when ')}"
            for time in doubts.nlargest(1, "surge")["time"]
        )
        yield Message(
            f"Doubtful values were kept{when}. Without them the {case.name} is "
            f"{row['without_doubtful']:.2f} m. Settle them with `keep` or `exclude`.",
            Weight.REVIEW,
            code="doubtful_values",
        )


def _storms(case: Case) -> Findings:
    answer = case.answer
    yield from cut_off_storms(answer.screened.maxima, answer.headline.posterior, Concerns.SURGE)
    p_value = case.record.gaps.storms.p_value
    if p_value is not None and p_value <= SIGNIFICANT:
        yield Message(
            f"Outages tend to follow high surges (p = {p_value:.2g}), so the gaps may hide storms. "
            "Look up those in the report, and enter any under `floods`.",
            Weight.REVIEW if p_value <= STRONG and not case.has_floods else Weight.REMARK,
            code="storm_outages",
        )


def _fit(case: Case) -> Findings:
    yield from misfit(case.fit_check, case.answer.headline.posterior, Concerns.SURGE)


def _gaps(case: Case) -> Findings:
    for text in seasonal_caution(case.record.completeness.table):
        yield Message(text, Weight.REVIEW, code="seasonal_gaps")
    maxima = case.answer.screened.maxima
    if coarse := maxima["coarse"].sum():
        yield Message(
            f"In {coarse} of the {len(maxima)} years the gauge was read only every few hours. They "
            "count as observed, but their peaks are clipped, so the surge may be understated.",
            Weight.REVIEW if coarse > len(maxima) / 2 else Weight.REMARK,
            code="coarse_readings",
        )
    if dry := maxima["dry"].sum():
        yield _on_surge(
            f"In {dry} of the {len(maxima)} years the gauge has no values at low water, as when it "
            "dries out. The still-water level does not need them, but the stated mean level is "
            "rough, and a surge that peaks then is missed: `surge: skew` uses high waters alone.",
            Weight.REVIEW if dry > len(maxima) / 2 else Weight.REMARK,
            code="dries_out",
        )
    span = maxima["year"].max() - maxima["year"].min() + 1
    inner = maxima[1:-1]  # the first and last years are cut by the record's ends, not by gaps
    unseen = span - 2 - (inner["observed"] / inner["size"]).sum()
    if unseen > 0.1 * span and not case.has_floods:
        yield Message(
            f"Gaps add up to {unseen:.0f} of the {span} years. Compare the gaps listed in the "
            "report with the region's great storms, and enter any under `floods`.",
            Weight.REMARK,
            code="long_gaps",
        )


def _trend(case: Case) -> Findings:
    trend = case.answer.opinions.trend
    if trend and trend.p_value <= SIGNIFICANT:
        matters = trend.p_value <= STRONG and abs(trend.change) > TREND_MATTERS * case.top["level"]
        yield _on_surge(
            f"The maxima show a trend ({1000 * trend.slope:+.1f} mm a year, p = "
            f"{trend.p_value:.2g}), and the levels assume none. Allowing for it moves the "
            f"{case.name} of {trend.year} by {trend.change:+.2f} m.",
            Weight.REVIEW if matters else Weight.REMARK,
            code="trend",
        )


def _opinions(case: Case) -> Findings:
    table, posterior = case.answer.opinions.table, case.answer.headline.posterior
    # The other methods see no floods, so they are set against the fit to the gauge alone.
    periods = case.recommended["period"].to_numpy()
    low, high = posterior.gauge_only.interval(periods)
    ours = case.answer.headline.levels
    ours = ours.assign(level=ours["without_floods"], low=low, high=high)
    # A real trend sets `trend` apart by design, and has its own finding.
    if methods := disagreements(ours, table[table["method"] != "trend"]):
        last = table.groupby("method")["level"].last()
        levels = " and ".join(f"`{method}` gives {last[method]:.2f} m" for method in methods)
        text = f"A second opinion disagrees: for the {case.name}, {levels}."
        yield _on_surge(f"{text} Compare them in the report.", Weight.REVIEW, code="second_opinion")


def _trial(case: Case) -> Findings:
    top, bayes = case.top, case.answer.headline.levels.iloc[-1]
    if top["estimator"] == "bayes":
        return
    outside = not bayes["low"] <= top["level"] <= bayes["high"]
    yield _on_surge(
        f"`{top['estimator']}` uses neither the screening nor known floods. `recommend: bayes` "
        f"does, and gives {bayes['level']:.2f} m ({bayes['low']:.2f} to {bayes['high']:.2f}).",
        Weight.REVIEW if outside or case.has_floods else Weight.REMARK,
        code="trial_estimator",
    )


CHECKS = (_size, _length, _screening, _storms, _fit, _gaps, _trend, _opinions, _trial)
