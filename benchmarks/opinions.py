"""The second opinions: what a quarter of the time missing does to them, and real records."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from harness import PROVIDENCE_LATITUDE, providence, reference_folder

import surgemax
from surgemax.common.constants import HOURS_A_YEAR
from surgemax.extremes import gev
from surgemax.extremes.blocks import Blocks
from surgemax.extremes.maxima import annual_maxima, block_years
from surgemax.extremes.other_methods.drift import fit_drift
from surgemax.extremes.other_methods.pareto import fit_pareto
from surgemax.extremes.other_methods.peaks import Storms
from surgemax.hazard.opinions.second import disagreements
from surgemax.records.synthetic.gauge import complete_record
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge

MISSING = 0.25
SEAS = 60  # synthetic records of 50 years
GAPS_PER_SEA = 3
GAPS_AT_PROVIDENCE = 150
GAPS_PER_GAUGE = 4
LONG_YEARS = 30
TREND_RECORDS = 4000
TREND_YEARS = (15, 20, 30, 50, 100)

Sea = tuple[np.ndarray, np.ndarray]
Gaps = Callable[[int, np.random.Generator], np.ndarray]


def outages(rows: int, rng: np.random.Generator) -> np.ndarray:
    """Outages of 3 hours to 150 days, at random dates."""
    missing, untouched = np.zeros(rows, dtype=bool), 1.0
    while untouched > 1 - MISSING:
        length, start = int(np.exp(rng.uniform(np.log(3), np.log(3600)))), rng.integers(rows)
        missing[start : start + length] = True
        untouched *= 1 - length / rows
    return missing


def scattered(rows: int, rng: np.random.Generator) -> np.ndarray:
    """Single hours."""
    return rng.random(rows) < MISSING


def with_gaps(sea: Sea, gaps: Gaps, rng: np.random.Generator) -> Sea:
    return sea[0], np.where(gaps(len(sea[1]), rng), np.nan, sea[1])


def pot_level(sea: Sea) -> float:
    storms = Storms.of(*sea, 72)
    return fit_pareto([storms.peaks(float(storms.thresholds(2)))]).return_level([100])[0, 0]


def pot_bias(seas: list[Sea], gaps: Gaps, repeats: int, rng: np.random.Generator) -> str:
    """The 100-year level against that of the same record without the gaps."""
    gapped = [[pot_level(with_gaps(sea, gaps, rng)) for _ in range(repeats)] for sea in seas]
    errors = np.array(gapped) / [[pot_level(sea)] for sea in seas] - 1
    return f"{errors.mean():+.1%} (SE {errors.std() / errors.size**0.5:.1%})"


def rejections(pool: pd.DataFrame, rng: np.random.Generator) -> str:
    """How often the test rejects at 5% records whose years are drawn at random from the pool."""
    blocks = Blocks(*(pool[name].to_numpy() for name in ("maximum", "observed", "size")))
    shares = []
    for years in TREND_YEARS:
        drawn = blocks.take(rng.integers(len(pool), size=(TREND_RECORDS, years)))
        fit = fit_drift(drawn, np.arange(1 - years, 1))
        shares.append(f"{years} years {np.mean(fit.p_value[fit.at_year.converged] < 0.05):.1%}")
    return ", ".join(shares)


def gev_pool(shape: float, rng: np.random.Generator, years: int = 100_000) -> pd.DataFrame:
    share = rng.uniform(1 - 2 * MISSING, 1, years)
    maxima = gev.from_gumbel(rng.gumbel(size=years) + np.log(share), 1, 0.25, shape)
    return pd.DataFrame({"maximum": maxima, "observed": share, "size": 1})


def as_sea(hourly: pd.DataFrame) -> Sea:
    return hourly["time"].to_numpy(), residual_surge(hourly)["surge"].to_numpy()


def world(rng: np.random.Generator) -> None:
    """Each method's 100-year level as a share of the recommended one, and `pot`'s bias."""
    tables, long = [], []
    for path in sorted((reference_folder() / "world").glob("*.nc")):
        result = surgemax.analyse(path, return_periods=[100])
        table, ours = result.second_opinions, result.recommended
        disagrees = table["method"].isin(disagreements(ours, table))
        tables.append(table.assign(share=table["level"] / ours["level"][0], disagrees=disagrees))
        times, surge = as_sea(result.steps.screened.hourly)
        if np.isfinite(surge).sum() >= LONG_YEARS * HOURS_A_YEAR:
            long.append((times, surge))
    methods = pd.concat(tables).groupby("method")
    summary = methods["share"].describe(percentiles=[0.05, 0.5, 0.95])
    print(summary.assign(disagrees=methods["disagrees"].sum()).round(2))
    for gaps in (outages, scattered):
        bias = pot_bias(long, gaps, GAPS_PER_GAUGE, rng)
        print(f"pot, {len(long)} long records, {gaps.__name__}: bias {bias}")


def trials(rng: np.random.Generator) -> None:
    """On synthetic records and at Providence."""
    stormy = [as_sea(complete_record(seed, (1971, 2020))) for seed in range(SEAS)]
    independent = [(times, rng.exponential(size=len(times))) for times, _ in stormy]
    times, surge = as_sea(decompose(providence(), PROVIDENCE_LATITUDE)[0])
    kept = block_years(times) >= 1957  # after the long gap
    for gaps in (outages, scattered):
        for name, seas, repeats in (
            ("synthetic storms", stormy, GAPS_PER_SEA),
            ("synthetic independent hours", independent, GAPS_PER_SEA),
            ("Providence", [(times[kept], surge[kept])], GAPS_AT_PROVIDENCE),
        ):
            print(f"pot, {name}, {gaps.__name__}: bias {pot_bias(seas, gaps, repeats, rng)}")
        pool = pd.concat(annual_maxima(*with_gaps(sea, gaps, rng)) for sea in stormy)
        print(f"trend, synthetic storms, {gaps.__name__}: rejects {rejections(pool, rng)}")
    for shape in (-0.2, 0.05, 0.3):
        print(
            f"trend, synthetic GEV, shape {shape}: rejects {rejections(gev_pool(shape, rng), rng)}"
        )


if __name__ == "__main__":
    trials(np.random.default_rng(1))
    world(np.random.default_rng(1))
