"""The checks behind the verdict. Each yields what it finds, with its weight."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

import pandas as pd

from surgemax.extremes.fit_check import FitCheck
from surgemax.opinions.disagreement import disagreements
from surgemax.quality.weather import still_years
from surgemax.reporting.cautions import SIGNIFICANT, seasonal_caution
from surgemax.stages.bundle import Answer, AsRead

# docs/trust.md states these limits, and how often each part fires on real records.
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


class Weight(IntEnum):
    """What a finding does to the verdict."""

    REMARK = 0
    REVIEW = 1
    UNUSABLE = 2


Findings = Iterator[tuple[Weight, str]]


@dataclass(frozen=True, eq=False)
class Case:
    """What the verdict is drawn from. It judges the level of the longest period."""

    recommended: pd.DataFrame
    record: AsRead
    answer: Answer
    fit_check: FitCheck

    @property
    def top(self) -> pd.Series:
        """The recommended row for the longest period."""
        return self.recommended.iloc[-1]

    @property
    def name(self) -> str:
        """What to call that level."""
        return f"{self.top['period']}-year surge"


def _weather(case: Case) -> Findings:
    still = still_years(case.answer.screened.hourly)
    if still.mean() > 0.5:
        yield (
            Weight.UNUSABLE,
            "The record shows next to no weather, so it looks like tide predictions. Give the "
            "observed levels, and check `level_column` and `units`.",
        )
    elif still.any():
        yield (
            Weight.REVIEW,
            f"There is next to no weather in {', '.join(map(str, still.index[still]))}, as if tide "
            "predictions stood in for observations. If so, `exclude` that time.",
        )


def _size(case: Case) -> Findings:
    top, floods = case.top, case.answer.headline.floods
    highest = max([*case.answer.screened.maxima["maximum"], *floods.loc[floods["used"], "low"]])
    if top["period"] <= 100 and top["level"] > MOST_OVER_HIGHEST * highest:
        text = f"The {case.name} is over twice the highest screened one, {highest:.2f} m."
        yield Weight.UNUSABLE, text
    if top["high"] > WIDE_INTERVAL * top["level"]:
        yield (
            Weight.UNUSABLE if top["high"] > WIDEST_INTERVAL * top["level"] else Weight.REVIEW,
            f"The record hardly bounds the {case.name}: it may be as high as {top['high']:.2f} m. "
            "Any known `floods` would narrow it.",
        )


def _length(case: Case) -> Findings:
    maxima = case.answer.screened.maxima
    years = (maxima["observed"] / maxima["size"]).sum()
    if years < FEWEST_YEARS:
        yield Weight.UNUSABLE, f"The screened record adds up to only {years:.1f} years."
    elif case.top["period"] > FARTHEST_EXTRAPOLATION * (years + case.answer.headline.unseen_years):
        text = f"The {case.name} is a long extrapolation from {years:.0f} years' worth of record."
        yield Weight.REVIEW, text


def _screening(case: Case) -> Findings:
    screened, row = case.answer.screened, case.answer.headline.levels.iloc[-1]
    if (share := screened.hours_removed / screened.hours) > MUCH_REMOVED:
        yield (
            Weight.UNUSABLE if share > MOST_REMOVED else Weight.REVIEW,
            f"Screening left out {share:.0%} of the hours as faults. Check the record's time "
            "zone and origin.",
        )
    if abs(row["unscreened"] / row["level"] - 1) > DOUBT_MATTERS:
        yield (
            Weight.REMARK,  # only what is sure is left out
            f"Screening moved the {case.name} from {row['unscreened']:.2f} to "
            f"{row['level']:.2f} m. Look at the plots of what was left out; `keep` restores it.",
        )
    if abs(row["without_doubtful"] / row["level"] - 1) > DOUBT_MATTERS:
        yield (
            Weight.REVIEW,
            f"Doubtful values were kept. Without them the {case.name} is "
            f"{row['without_doubtful']:.2f} m. Settle them with `keep` or `exclude`.",
        )


def _storms(case: Case) -> Findings:
    floods = case.answer.headline.floods
    greatest = case.answer.screened.maxima.nlargest(GREATEST_STORMS, "maximum")
    cut = greatest[greatest["cut_off"] & ~greatest["year"].isin(floods.loc[floods["used"], "year"])]
    if len(cut):
        yield (
            Weight.REVIEW,
            f"The record breaks off in one of its greatest storms, on {_dates(cut['time'])}, so "
            "that peak counts as a lower bound. List its true height under `floods`.",
        )
    p_value = case.record.gaps.storms.p_value
    if p_value is not None and p_value <= SIGNIFICANT:
        yield (
            Weight.REVIEW if p_value <= STRONG and not _has_floods(case) else Weight.REMARK,
            f"Outages tend to follow high surges (p = {p_value:.2g}), so the gaps may hide storms.",
        )


def _fit(case: Case) -> Findings:
    check = case.fit_check
    if check.p_value is None or check.tail_p_value is None:
        yield Weight.REVIEW, f"The fit could not be checked: {check.note}."
        return
    weight = Weight.REVIEW if min(check.p_value, check.tail_p_value) <= STRONG else Weight.REMARK
    sentences = []
    if check.p_value <= SIGNIFICANT:
        sentences.append(f"The maxima do not follow a GEV well (p = {check.p_value:.2g}).")
    if check.beyond:
        fit = "the fit to the gauge alone" if _has_floods(case) else "the fit"
        sentences.append(
            f"The largest maxima lie beyond {fit} ({', '.join(map(str, check.beyond))}; p = "
            f"{check.tail_p_value:.2g}), so rare storms may be understated. Mind the upper limit."
        )
    if sentences:
        yield weight, " ".join(sentences)


def _gaps(case: Case) -> Findings:
    for text in seasonal_caution(case.record.completeness.table):
        yield Weight.REVIEW, text
    maxima = case.answer.screened.maxima
    if coarse := maxima["coarse"].sum():
        yield (
            Weight.REVIEW if coarse > len(maxima) / 2 else Weight.REMARK,
            f"In {coarse} of the {len(maxima)} years the gauge was read only every few hours. They "
            "count as observed, but their peaks are clipped, so the surge may be understated.",
        )
    span = maxima["year"].max() - maxima["year"].min() + 1
    inner = maxima[1:-1]  # the first and last years are cut by the record's ends, not by gaps
    unseen = span - 2 - (inner["observed"] / inner["size"]).sum()
    if unseen > 0.1 * span and not _has_floods(case):
        yield (
            Weight.REMARK,
            f"Gaps add up to {unseen:.0f} of the {span} years. Compare the gaps listed in the "
            "report with the region's great storms, and enter any under `floods`.",
        )


def _trend(case: Case) -> Findings:
    trend = case.answer.opinions.trend
    if trend and trend.p_value <= SIGNIFICANT:
        matters = trend.p_value <= STRONG and abs(trend.change) > TREND_MATTERS * case.top["level"]
        yield (
            Weight.REVIEW if matters else Weight.REMARK,
            f"The maxima show a trend ({1000 * trend.slope:+.1f} mm a year, p = "
            f"{trend.p_value:.2g}), and the levels assume none. Allowing for it moves the "
            f"{case.name} of {trend.year} by {trend.change:+.2f} m.",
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
        yield Weight.REVIEW, f"A second opinion disagrees: for the {case.name}, {levels}."


def _trial(case: Case) -> Findings:
    top, bayes = case.top, case.answer.headline.levels.iloc[-1]
    if top["estimator"] == "bayes":
        return
    outside = not bayes["low"] <= top["level"] <= bayes["high"]
    yield (
        Weight.REVIEW if outside or _has_floods(case) else Weight.REMARK,
        f"`{top['estimator']}` uses neither the screening nor known floods. `recommend: bayes` "
        f"does, and gives {bayes['level']:.2f} m ({bayes['low']:.2f} to {bayes['high']:.2f}).",
    )


def _has_floods(case: Case) -> bool:
    return case.answer.headline.posterior.has_floods


def _dates(times: Iterable[pd.Timestamp]) -> str:
    return " and ".join(f"{time:%Y-%m-%d}" for time in sorted(times))


CHECKS = (_weather, _size, _length, _screening, _storms, _fit, _gaps, _trend, _opinions, _trial)
