"""How little of a year is still an annual maximum? Real years are cut short, then kept or left out.

Each trial takes 30 complete years of a record in `world/` and cuts one to a stretch at a random
date. The error is that of the 100-year level against the fit to the 30 whole years.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from harness import each_world_record, reference_folder

import surgemax
from surgemax.common.seeds import generator
from surgemax.extremes.bayesian.posterior import fit_bayes

SHARES = (0.001, 0.01, 0.03, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5)
YEARS, TRIALS, HOURS, COMPLETE = 30, 12, 8760, 0.98


def errors(years: list[np.ndarray], rng: np.random.Generator) -> Iterator[dict[str, float]]:
    for _ in range(TRIALS):
        cut, *others = (years[i] for i in rng.choice(len(years), YEARS, replace=False))
        rest = [np.nanmax(year) for year in others]
        whole = fit_bayes([*rest, np.nanmax(cut)]).return_level(100)
        left_out = fit_bayes(rest).return_level(100)
        for share in SHARES:
            stretch = np.roll(cut, rng.integers(HOURS))[: round(share * HOURS)]
            if np.isnan(stretch).all():
                continue
            highest, observed = np.nanmax(stretch), [1] * len(rest) + [share]
            kept = fit_bayes([*rest, highest], observed, 1).return_level(100)
            levels = {
                "kept": kept,
                "left out": left_out,
                "kept if above the median": kept if highest >= np.median(rest) else left_out,
            }
            yield {"share": share} | {name: 100 * (x / whole - 1) for name, x in levels.items()}


def measure(record: str) -> list[dict[str, float | str]]:
    hourly = surgemax.analyse(reference_folder() / "world" / f"{record}.nc").steps.screened.hourly
    water, rows = hourly["level"] - hourly["mean_level"], []
    for quantity, series in {"surge": water - hourly["tide"], "water": water}.items():
        by_year = (year.to_numpy() for _, year in series.groupby(hourly["time"].dt.year))
        years = [year for year in by_year if np.isfinite(year).sum() >= COMPLETE * HOURS]
        if len(years) >= YEARS:
            found = errors(years, generator(1, "short years", record, quantity))
            rows += [row | {"quantity": quantity, "record": record} for row in found]
    return rows


def main() -> None:
    table = pd.DataFrame([row for rows in each_world_record(measure).values() for row in rows])
    print(f"{table['record'].nunique()} records. RMSE of the 100-year level, percent")
    groups = table.drop(columns="record").groupby(["quantity", "share"])
    print(groups.agg(lambda error: np.sqrt(np.mean(error**2))).round(2))


if __name__ == "__main__":
    main()
