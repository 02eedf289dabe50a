"""The recommended levels on every real record in the reference folder's `world/`.

Usage: python benchmarks/world.py [ID...]
"""

import sys
from typing import Any

import numpy as np
import pandas as pd
from harness import each_world_record, reference_folder
from world_prior import estimates, log_evidence
from world_unseen import (
    PERIOD,
    Levels,
    Split,
    bayes_levels,
    opinion_levels,
    summarise,
    unseen_scores,
)

import surgemax
from surgemax.common.seeds import generator
from surgemax.extremes.bayesian.priors import coast, surge_prior
from surgemax.hazard.water.datums import datums
from surgemax.station.analysis.result import Analysis

SEED = 1
# No recommended level depends on these, and a grade only through the `lmoments` interval.
QUICK = {
    "gap_trial": {"trials": 2},
    "bootstrap": {"replicates": 200},
    "missingness": {"shuffles": 19},
}
RIGHT = {"fault": ["out"], "tsunami": ["out"], "real": ["in", "cut_off"], "cut_off": ["cut_off"]}
EVENT_REACH = pd.Timedelta(hours=12)
PUBLISHED_LAG = 9  # their mean level is that of about so many years before their last
Measures = dict[str, Any]


def listed(name: str) -> pd.DataFrame:
    return pd.read_csv(reference_folder() / "world" / f"{name}.csv", index_col="id")


def headline(result: Analysis) -> dict[str, Any]:
    row = result.recommended.set_index("period").loc[PERIOD]
    highest, check = result.screened_maxima["maximum"].max(), result.fit_check
    return {
        "name": result.station.name,
        "coast": coast(result.station.latitude, result.station.longitude),
        "years": len(result.screened_maxima),
        "highest": highest,
        **row[["level", "low", "high"]],
        "ratio": row["level"] / highest,
        "verdict": result.verdict.grade,
        "poor fit": check.p_value is not None and check.p_value <= 0.05,
        "beyond the fit": bool(check.beyond),
        "not checked": bool(check.note),
    }


def event_outcome(result: Analysis, time: pd.Timestamp, label: str) -> dict[str, Any]:
    """The highest surge near a labelled event, before and after screening, and its fate."""
    steps, time = result.steps, time.tz_localize(None)
    before, after = (
        table.set_index("time")["surge"][time - EVENT_REACH : time + EVENT_REACH]
        for table in (steps.surge.series, steps.screened.surge)
    )
    maxima = steps.screened.maxima
    if maxima.loc[(maxima["time"] - time).abs() <= EVENT_REACH, "cut_off"].any():
        outcome = "cut_off"
    else:
        outcome = "in" if np.isfinite(after.get(before.idxmax(), np.nan)) else "out"
    right = outcome in RIGHT[label]
    return {"as read": before.max(), "screened": after.max(), "outcome": outcome, "right": right}


def against_published(result: Analysis, published: pd.Series) -> list[dict[str, Any]]:
    mean = datums(result.steps.water.hourly, int(published["last"]) - PUBLISHED_LAG).mean_level
    fit, rows = result.steps.water.posterior.fit, []
    for period in (10, 100):
        theirs, (low, high) = published[f"level_{period}"] - mean, fit.interval(period)
        difference, outside = fit.return_level(period) - theirs, not low <= theirs <= high
        rows.append({"period": period, "difference": difference, "outside": outside})
    return rows


def measure(record: str) -> Measures:
    """Everything about one record, through `surgemax.analyse`."""
    result = surgemax.analyse(reference_folder() / "world" / f"{record}.nc", **QUICK)
    steps, events, published = result.steps, listed("events"), listed("published_water_levels")
    surge, pot = steps.screened.maxima, steps.settings.pot
    water = steps.water.maxima

    def surge_methods(seen: Split, unseen: Split) -> Levels:
        return (
            bayes_levels(seen, steps.headline.prior)
            | bayes_levels(seen, surge_prior(), "bayes with no position")
            | opinion_levels(seen, unseen, steps.screened.surge, pot.per_year, pot.separation)
        )

    def water_methods(seen: Split, unseen: Split) -> Levels:
        return bayes_levels(seen, steps.water.posterior.fit.prior)

    return {
        "headline": headline(result),
        "reasons": sorted(set(result.messages.query("weight in ('review', 'unusable')")["code"])),
        "events": [
            {"id": record, "label": event.label}
            | event_outcome(result, pd.Timestamp(event.time), event.label)
            for event in events[events.index == record].itertuples()
        ],
        "published": against_published(result, published.loc[record])
        if record in published.index
        else [],
        "evidence": {"surge": log_evidence(surge), "water level": log_evidence(water)},
        "unseen": {
            "surge": unseen_scores(surge, surge_methods, generator(SEED, "surge", record)),
            "water level": unseen_scores(water, water_methods, generator(SEED, "water", record)),
        },
    }


def attempt(record: str) -> Measures | str:
    try:
        return measure(record)
    except Exception as error:  # a failure of any kind is a result here
        return f"{type(error).__name__}: {error}"


def show(title: str, table: pd.DataFrame | pd.Series) -> None:
    print(f"\n{title}\n{table.round(3).to_string()}")


def report(outcomes: dict[str, Measures | str]) -> None:
    done = {record: found for record, found in outcomes.items() if not isinstance(found, str)}
    print(f"{len(outcomes) - len(done)} of {len(outcomes)} records failed")
    for record in sorted(outcomes.keys() - done.keys()):
        print(f"  {record}: {outcomes[record]}")
    table = pd.DataFrame([found["headline"] for found in done.values()], list(done))
    show(
        "The 100-year surge over the highest screened one",
        table.nlargest(10, "ratio").loc[:, :"verdict"],
    )
    show("Verdicts", pd.crosstab(table["verdict"], table["years"] >= 30, colnames=["30 years"]))
    reasons = [text for found in done.values() for text in found["reasons"]]
    show("Their reasons", pd.Series(reasons).value_counts())
    show("Fit check at 5%", table.loc[:, "poor fit":].sum())
    if events := [event for found in done.values() for event in found["events"]]:
        right = sum(event["right"] for event in events)
        show(
            f"Model-labelled events: {right} of {len(events)} right",
            pd.DataFrame(events).set_index("id"),
        )
    for quantity in ("surge", "water level"):
        evidence = np.array([found["evidence"][quantity] for found in done.values()])
        show(f"The likeliest prior for {quantity}", estimates(evidence, table["coast"].to_numpy()))
        scores = [s for found in done.values() if (s := found["unseen"][quantity]) is not None]
        if scores:
            show(f"Unseen years of {quantity}, {len(scores)} records", summarise(scores))
    if published := [row for found in done.values() for row in found["published"]]:
        compared = (
            pd.DataFrame(published)
            .groupby("period")
            .agg(
                records=("outside", "size"),
                median_distance=("difference", lambda metres: metres.abs().median()),
                median_difference=("difference", "median"),
                outside_interval=("outside", "sum"),
            )
        )
        show("Water levels less those of Rasmussen et al. (2018), metres", compared)


if __name__ == "__main__":
    report(each_world_record(attempt, sys.argv[1:]))
