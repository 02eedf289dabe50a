"""The 100-year level from a few years of a long record, against that from all of it.

Usage: python benchmarks/short_records.py [CACHE]

The windows are those of tools/learn_weather.py, on the reference folder's `world/`; CACHE keeps
them for the next run. Each region is scored by a prior learnt from the others. Water levels are
compared on the record's datum, so a window's error in mean level counts against it.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from harness import reference_folder

from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.extremes.bayesian.priors import coast
from surgemax.hazard.weather.neighbours import lesson_from_days, mean_level_correction, moved_by
from surgemax.hazard.weather.prior import prior_from_days
from surgemax.hazard.weather.relation import Relation

sys.path.append(str(Path(__file__).parents[1] / "tools"))
from learn_weather import COMPLETE, QUANTITIES, Gauge, Stretch, examples, fit, gauges, learn

PERIOD = 100
Row = dict[str, object]


def region(gauge: Gauge) -> tuple[int, int]:
    """One of 18 boxes: 60 degrees of longitude, north or south of the tropics or within them."""
    latitude, longitude = gauge.position
    return int(longitude % 360 // 60), int(np.digitize(latitude, [-23.5, 23.5]))


def score(found: BayesFit, gauge: Gauge, window: Stretch, quantity: str) -> Row:
    whole, shift = gauge.whole.maxima[quantity], gauge.mean_level_error(window, quantity)
    truth = gauge.fits[quantity].return_level(PERIOD) - shift
    unseen = whole[~whole["year"].isin(window.maxima[quantity]["year"])]
    maxima = unseen["maximum"][unseen["observed"] >= COMPLETE * unseen["size"]].to_numpy() - shift
    level, (low, high) = found.return_level(PERIOD), found.interval(PERIOD)
    predictive, spread = (
        found.predictive_level(PERIOD),
        np.ptp(whole["maximum"].quantile([0.1, 0.9])),
    )
    row = {"error": level - truth, "width": high - low, "held": low <= truth <= high}
    if len(maxima):
        row["passed"] = np.mean(maxima > predictive)
        for name, excess in {
            "loss": maxima - level,
            "predictive loss": maxima - predictive,
        }.items():
            row[name] = np.mean(excess * ((excess > 0) - 1 / PERIOD)) / spread  # pinball
    return row


def trial(found: list[Gauge], quantity: str, pairs: pd.DataFrame) -> Iterator[Row]:
    """A row for each window and method."""
    learnt = [(region(gauge), examples(gauge, quantity)) for gauge in found]
    by_id, relations = {gauge.id: gauge for gauge in found}, {}

    def without(*left_out: Gauge) -> Relation:
        if (regions := frozenset(map(region, left_out))) not in relations:
            relations[regions] = learn(pd.concat(t for r, t in learnt if r not in regions))
        return relations[regions]

    for gauge in found:
        beside = pairs[(pairs["a"] == gauge.id) & pairs["b"].isin(by_id)]
        others = [by_id[name] for name in beside["b"]]
        relation, site = without(gauge, *others), (quantity, *gauge.position)
        for number, window in enumerate(gauge.windows):
            days, maxima = window.days[quantity], window.maxima[quantity]
            weather = prior_from_days(days, *site, relation)
            lessons = [
                lesson_from_days(other.whole.days[quantity], r, days.index, *site, relation)
                for other, r in zip(others, beside["daily_correlation"], strict=True)
            ]
            priors = {"weather": weather}
            if window.years >= 5:
                priors["maxima alone"] = None
            if any(lessons):
                priors["neighbours"] = moved_by(weather, lessons)
            for method, prior in priors.items():
                correction = mean_level_correction(lessons) * (method == "neighbours")
                yield score(
                    fit(maxima, quantity, gauge.position, prior), gauge, window, quantity
                ) | {
                    "id": gauge.id,
                    "window": number,
                    "years": window.years,
                    "method": method,
                    "coast": coast(*gauge.position),
                    "mean level error": gauge.mean_level_error(window, quantity) + correction,
                }


def rmse(errors: pd.Series) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def by_length(rows: pd.DataFrame) -> pd.DataFrame:
    groups = rows.assign(distance=rows["error"].abs()).groupby("years")
    passed = rows.pivot_table("passed", "years", "coast").add_prefix("passed %, ")
    table = {
        "windows": groups.size(),
        "median error": groups["distance"].median(),
        "9 in 10 within": groups["distance"].quantile(0.9),
        "bias": groups["error"].median(),
        "interval": groups["width"].median(),
        "held %": 100 * groups["held"].mean(),
        "passed %": 100 * groups["passed"].mean(),
    }
    return pd.DataFrame(table).join(100 * passed)


def ratios(rows: pd.DataFrame, method: str, reference: str) -> pd.DataFrame:
    """Over the windows that both methods fit."""
    ours, theirs = (
        rows[rows["method"] == m].set_index(["id", "window"]) for m in (method, reference)
    )
    both, table = ours.index.intersection(theirs.index), {}
    for label, years in {
        "1-3": [1, 2, 3],
        **{str(n): [n] for n in sorted(set(rows["years"]))},
    }.items():
        if len(chosen := both[ours.loc[both, "years"].isin(years)]):
            a, b = ours.loc[chosen], theirs.loc[chosen]
            table[label] = {
                "windows": len(a),
                "RMSE": rmse(a["error"]) / rmse(b["error"]),
                **(a[["loss", "predictive loss"]].mean() / b[["loss", "predictive loss"]].mean()),
                "held %": 100 * a["held"].mean(),
                "mean level RMSE, m": rmse(a["mean level error"]),
                "without": rmse(b["mean level error"]),
            }
    return pd.DataFrame(table).T


def report(rows: pd.DataFrame, quantity: str) -> None:
    tables = {
        "with the weather prior, metres": by_length(rows[rows["method"] == "weather"]),
        "from the maxima alone": by_length(rows[rows["method"] == "maxima alone"]),
        "with the weather prior over without": ratios(rows, "weather", "maxima alone"),
        "with neighbours over without": ratios(rows, "neighbours", "weather"),
    }
    for title, table in tables.items():
        if quantity != "water":
            table = table.drop(columns=["mean level RMSE, m", "without"], errors="ignore")
        print(f"\n{quantity}, {title}\n{table.round(3).to_string()}")


def neighbour_pairs() -> pd.DataFrame:
    pairs = pd.read_csv(reference_folder() / "world" / "neighbours.csv")
    return pd.concat([pairs, pairs.rename(columns={"a": "b", "b": "a"})])


def main(cache: Path | None = None) -> None:
    found = list(gauges(reference_folder() / "world", cache))
    print(f"{len(found)} records in {len(set(map(region, found)))} regions")
    for quantity in QUANTITIES:
        report(pd.DataFrame(trial(found, quantity, neighbour_pairs())), quantity)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
