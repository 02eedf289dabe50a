"""Checks on the recommended surge, and on the gaps and faults behind both levels."""

import numpy as np
import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.hazard.cyclones.missed import cyclone_clause
from surgemax.hazard.floods.lookup import floods_line
from surgemax.hazard.opinions.second import disagreements
from surgemax.quality.screening.cut_off import broke_off
from surgemax.station.answer.posterior import Posterior, observed_years
from surgemax.station.verdict.case import Case, Findings, dates
from surgemax.station.verdict.trial import SIGNIFICANT, seasonal_caution

# docs/verdict.md states these limits.
FEWEST_YEARS = 8  # with fewer, the level may stand further above the highest surge seen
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
    lost = broke_off(greatest) & np.logical_not(greatest.get("at_ceiling", False))
    cut = greatest[lost & ~greatest["year"].isin(floods.loc[floods["used"], "year"])]
    if len(cut):
        yield Message(
            f"The record breaks off in one of its greatest storms, on {dates(cut['time'])}, so "
            "that peak counts as a lower bound. Look up how high the water rose, and add it: "
            f"{floods_line(sorted(cut['time']))}.",
            Weight.REVIEW,
            concerns,
            code="cut_off_storm",
        )


def misfit(
    check: FitCheck, posterior: Posterior, concerns: Concerns, matters: bool = True
) -> Findings:
    """What the fit check has against a fit. It `matters` if the lesser maxima sway the level."""
    maxima = "water maxima" if concerns == Concerns.WATER else "maxima"
    if check.too_short:
        return
    if check.p_value is None or check.tail_p_value is None:
        text = f"The fit to the {maxima} could not be checked: {check.note}."
        step = "Judge it by the return-level plot, and `exclude` any faults or `accept` this."
        yield Message(f"{text} {step}", Weight.REVIEW, concerns, code="fit_unchecked")
        return
    if check.beyond:
        strong = check.tail_p_value <= STRONG and matters
        fit = "the fit to the gauge alone" if posterior.has_floods else "the fit"
        yield Message(
            f"The largest {maxima} lie beyond {fit} ({', '.join(map(str, check.beyond))}; p = "
            f"{check.tail_p_value:.2g}), so rare storms may be understated. Add earlier `floods` "
            f"or design nearer the upper limit{', and then `accept` this' * strong}.",
            Weight.REVIEW if strong else Weight.REMARK,
            concerns,
            code="heavy_tail",
        )
    if check.p_value <= SIGNIFICANT:
        step = (
            "Look for odd years in the return-level plot, and `exclude` any faults."
            + " If there are none, `accept` this." * (check.p_value <= STRONG)
            if matters
            else "A fit to the greater half alone gives much the same level."
        )
        yield Message(
            f"The {maxima} do not follow a GEV well (p = {check.p_value:.2g}). {step}",
            Weight.REVIEW if check.p_value <= STRONG and matters else Weight.REMARK,
            concerns,
            code="poor_fit",
        )


def wide_interval(case: Case, row: pd.Series, base: float, concerns: Concerns) -> Findings:
    """An upper limit far above the level, both measured from `base`. The interval says so too."""
    if row["high"] - base > WIDE_INTERVAL * (row["level"] - base) > 0:
        level = "still water" if concerns == Concerns.WATER else "surge"
        yield Message(
            f"The record hardly bounds the {case.period}-year {level}: it may be as high as "
            f"{row['high']:.2f} m. Any known `floods` would narrow it.",
            Weight.REMARK,
            concerns,
            code="wide_interval",
        )


def _on_surge(text: str, weight: Weight, code: str) -> Message:
    return Message(text, weight, Concerns.SURGE, code)


def _size(case: Case) -> Findings:
    """Judged at 100 years, whichever periods are asked for."""
    headline, maxima = case.answer.headline, case.answer.screened.maxima
    if case.recommended.empty:
        text = "No estimator could be recommended. Use `recommend: bayes`."
        yield _on_surge(text, Weight.UNUSABLE, code="no_estimator")
    highest = max([*maxima["maximum"], *headline.floods.loc[headline.floods["used"], "low"]])
    fit, rows = headline.posterior.fit, case.recommended.query("period <= 100")
    level = max([fit.return_level(100), *rows["level"]])
    leeway = max(FEWEST_YEARS / observed_years(maxima), 1) ** 0.5
    if level > MOST_OVER_HIGHEST * leeway * highest:
        yield _on_surge(
            f"The 100-year surge is {level / highest:.1f} times the highest screened one, "
            f"{highest:.2f} m. Look for faults among the maxima, or give a longer record.",
            Weight.UNUSABLE,
            code="far_above_record",
        )
    upper = max([fit.interval(100)[1], *rows["high"]])
    if upper > WIDEST_INTERVAL * leeway * level:
        text = f"The record does not bound the 100-year surge: it may be {upper:.2f} m."
        yield _on_surge(f"{text} Add known `floods`.", Weight.UNUSABLE, code="unbounded")
    yield from wide_interval(case, case.top, 0, Concerns.SURGE)


def _length(case: Case) -> Findings:
    if case.bayes["long_extrapolation"]:
        years = observed_years(case.answer.screened.maxima)
        yield Message(
            f"The {case.period}-year levels are a long extrapolation from "
            f"{years:.{1 if years < 10 else 0}f} years' worth of record. The interval and the "
            "predictive level allow for that; `neighbours` or earlier `floods` would narrow them.",
            Weight.REMARK,
            code="long_extrapolation",
        )


def _screening(case: Case) -> Findings:
    screened, row = case.answer.screened, case.bayes
    if (share := screened.hours_removed / screened.hours) > MUCH_REMOVED:
        yield Message(
            f"Screening left out {share:.0%} of the hours as faults. Check the record's "
            "`timezone`, and `exclude` the faulty periods or `keep` the sound ones.",
            Weight.UNUSABLE if share > MOST_REMOVED else Weight.REVIEW,
            code="much_removed",
        )
    if abs(row["unscreened"] / row["level"] - 1) > DOUBT_MATTERS:
        yield _on_surge(
            f"Screening moved the {case.name} from {row['unscreened']:.2f} to "
            f"{row['level']:.2f} m. Look at the plots of what was left out; `keep` restores it.",
            Weight.REMARK,  # only what is sure is left out
            code="screening_matters",
        )


def _doubtful(case: Case) -> Findings:
    screened, row, water_move = case.answer.screened, case.bayes, case.moves.water_without_doubtful
    doubts = screened.findings[screened.findings["action"] == "doubtful"]
    surge_move = row["without_doubtful"] - row["level"]
    if not (abs(surge_move) < 0.005 and water_move is not None and abs(water_move) < 0.005):
        maxima = [screened.maxima, *([case.water.maxima] if case.water else [])]
        peaks = pd.concat(maxima)["time"].to_numpy()
        held = [
            ((start <= peaks) & (peaks <= end)).any()
            for start, end in doubts[["start", "end"]].to_numpy()
        ]
        doubts = (doubts[held] if any(held) else doubts).sort_values("surge", ascending=False)
        when = "".join(
            f", the highest on {time:%Y-%m-%d}{cyclone_clause(screened.cyclones, time, ', when ')}"
            for time in doubts["time"][:1]
        )
        periods = ", ".join(
            f"[{doubt.start:%Y-%m-%dT%H:%M}, {doubt.end:%Y-%m-%dT%H:%M}]"
            for doubt in doubts[:GREATEST_STORMS].itertuples()
        )
        moved = water_move and abs(water_move) >= 0.005
        water = f", and the still water moves by {water_move:+.2f} m" if moved else ""
        matters = case.matters(surge_move) or case.matters(water_move, Concerns.WATER)
        yield Message(
            f"Doubtful values were kept{when}. Without them the {case.name} is "
            f"{row['without_doubtful']:.2f} m{water}. Look at their plots, and put each under "
            f"`keep` or `exclude`: `[{periods}]`.",
            Weight.REVIEW if matters else Weight.REMARK,
            code="doubtful_values",
        )


def _storms(case: Case) -> Findings:
    answer = case.answer
    yield from cut_off_storms(answer.screened.maxima, answer.headline.posterior, Concerns.SURGE)
    p_value = case.record.gaps.storms.p_value
    if p_value is not None and p_value <= SIGNIFICANT:
        looked_up = case.has_floods or len(answer.headline.floods)
        worst = case.record.gaps.suspicious.nlargest(GREATEST_STORMS, "surge_before")["start"]
        step = f": {floods_line(sorted(worst))}" if len(worst) else " under `floods`"
        yield Message(
            f"Outages tend to follow high surges (p = {p_value:.2g}), so the gaps may hide storms. "
            + ("Check `floods` for them." if looked_up else f"Look them up, and add them{step}."),
            Weight.REVIEW if p_value <= STRONG and not looked_up else Weight.REMARK,
            code="storm_outages",
        )


def _fit(case: Case) -> Findings:
    yield from misfit(
        case.fit_check,
        case.answer.headline.posterior,
        Concerns.SURGE,
        case.matters(case.moves.surge_on_upper_half),
    )


def _gaps(case: Case) -> Findings:
    short = case.answer.headline.weather  # whose fit has judged the storm season already
    for text in () if short else seasonal_caution(case.record.completeness.table):
        step = "Compare them with the storm season, list missed `floods`, and `accept` this."
        yield Message(f"{text} {step}", Weight.REVIEW, code="seasonal_gaps")
    maxima = case.answer.screened.maxima
    if coarse := maxima["coarse"].sum():
        matters = bool(coarse > len(maxima) / 2) and case.holds != "surge"
        step = " Set `years` to the hourly ones, or add a margin and `accept` this." * matters
        yield Message(
            f"In {coarse} of the {len(maxima)} years the gauge was read only every few hours. They "
            "count as observed, but their peaks are clipped, so the surge may be "
            f"understated.{step}",
            Weight.REVIEW if matters else Weight.REMARK,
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
        matters = trend.p_value <= STRONG and abs(trend.change / case.top["level"]) > TREND_MATTERS
        matters = matters and case.matters(trend.change)
        step = " Set `years` to the recent ones, or add that and `accept` this."
        yield _on_surge(
            f"The maxima show a trend ({1000 * trend.slope:+.1f} mm a year, p = "
            f"{trend.p_value:.2g}), and the levels assume none. Allowing for it moves the "
            f"{case.name} of {trend.year} by {trend.change:+.2f} m.{step if matters else ''}",
            Weight.REVIEW if matters else Weight.REMARK,
            code="trend",
        )


def _opinions(case: Case) -> Findings:
    table, posterior = case.answer.opinions.table, case.answer.headline.posterior
    # The other methods see no floods, so they are set against the fit to the gauge alone.
    level, (low, high) = case.bayes["without_floods"], posterior.gauge_only.interval(case.period)
    ours = pd.DataFrame([{"period": case.period, "level": level, "low": low, "high": high}])
    # A real trend sets `trend` apart by design, and has its own finding.
    if methods := disagreements(ours, table[table["method"] != "trend"]):
        theirs = table[table["period"] == case.period].set_index("method")["level"][methods]
        levels = " and ".join(f"`{method}` gives {theirs[method]:.2f} m" for method in methods)
        # A lower opinion leaves nothing to do: the recommended level is then the safe one.
        higher = bool(theirs.max() > level) and case.matters(theirs.max() - level)
        step = " Judge it by known floods, or design to the higher; then `accept` this." * higher
        yield _on_surge(
            f"A second opinion disagrees: for the {case.name}, {levels}.{step}",
            Weight.REVIEW if higher else Weight.REMARK,
            code="second_opinion",
        )


def _trial(case: Case) -> Findings:
    top, bayes = case.top, case.bayes
    if top["estimator"] == "bayes":
        return
    matters = case.has_floods or not bayes["low"] <= top["level"] <= bayes["high"]
    step = " Use that, or `accept` this." if matters else ""
    yield _on_surge(
        f"`{top['estimator']}` uses neither the screening nor known floods. `recommend: bayes` "
        f"does, and gives {bayes['level']:.2f} m ({bayes['low']:.2f} to "
        f"{bayes['high']:.2f}).{step}",
        Weight.REVIEW if matters else Weight.REMARK,
        code="trial_estimator",
    )


CHECKS = (_size, _length, _screening, _doubtful, _storms, _fit, _gaps, _trend, _opinions, _trial)
