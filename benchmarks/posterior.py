"""The Bayesian fit on synthetic maxima with gaps: coverage, a sampler's answer, speed, fit check.

Usage: python benchmarks/posterior.py [coverage | sampler | speed | check]
"""

import sys
import time
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.common.seeds import generator
from surgemax.extremes import gev
from surgemax.extremes.bayesian.fit_check import CAUTION_LEVEL, check_fit
from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.extremes.bayesian.priors import ShapePrior, surge_prior

SEED = 1
LOCATION, SCALE = 1.0, 0.25
COVERAGE_RUNS, CHECK_RUNS = 1000, 400
PERIODS = [20, 50, 100]
PRIORS = {"unknown": surge_prior(), "cyclone": surge_prior(29, -95), "other": surge_prior(52, 4)}


def record(years: int, shape: float, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Maxima and observed shares. Half of the years lose up to 60% of their time."""
    share = np.where(rng.random(years) < 0.5, 1, rng.uniform(0.4, 1, years))
    return gev.from_gumbel(rng.gumbel(size=years) + np.log(share), LOCATION, SCALE, shape), share


def coverage_row(prior: ShapePrior, shape: float, years: int) -> dict[str, float]:
    rng = generator(SEED, "coverage", shape, years)
    truth = gev.from_gumbel(gev.gumbel_variate(100), LOCATION, SCALE, shape)
    fits = (fit_bayes(*record(years, shape, rng), 1, prior=prior) for _ in range(COVERAGE_RUNS))
    level, low, high, predictive = np.transpose(
        [(fit.return_level(100), *fit.interval(100), fit.predictive_level(100)) for fit in fits]
    )
    return {
        "covered %": 100 * np.mean((low <= truth) & (truth <= high)),
        "median error %": 100 * (np.median(level) / truth - 1),
        "predictive passed %": 100 * (1 - gev.cdf(predictive, LOCATION, SCALE, shape).mean()),
    }


def coverage() -> pd.DataFrame:
    """The 100-year level and its 95% interval."""
    settings = product(PRIORS, (-0.1, 0, 0.1, 0.2, 0.4), (20, 60))
    return pd.DataFrame(
        {"coast": name, "shape": shape, "years": years} | coverage_row(PRIORS[name], shape, years)
        for name, shape, years in settings
    )


def sampler() -> pd.DataFrame:
    """Differences from emcee, in percent; the shape's is in hundredths."""
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from support.posterior_oracle import sampled, summary

    names = ("location", "scale", "shape", "level", "low", "high", "predictive")
    rows = []
    for years, shape, unit, cut, steps in (
        (10, 0.1, 1, 0, 20_000),
        (10, 0.4, 1000, 2, 20_000),
        (20, -0.2, 1 / 0.3048, 1, 6000),
        (60, 0.4, 100, 2, 4000),
        (200, -0.1, 0.001, 0, 1000),
        (200, 0.2, 1000, 5, 1000),
    ):
        rng = generator(SEED, "sampler", years, shape)
        maxima, share = record(years, shape, rng)
        cut_off = np.isin(np.arange(years), np.argsort(-maxima)[: 2 * cut : 2])
        ours = summary(fit_bayes(unit * maxima, share, 1, cut_off=cut_off))
        theirs = sampled(unit * maxima, share, cut_off, surge_prior(), 500, steps, rng)
        errors = 100 * (ours - theirs) / np.where(np.equal(names, "shape"), 1, theirs)
        rows.append({"maxima": years, "per metre": unit, "cut off": cut})
        rows[-1].update(zip(names, errors, strict=True))
    return pd.DataFrame(rows)


def table(maxima: np.ndarray, share: np.ndarray) -> pd.DataFrame:
    years = np.arange(len(maxima))
    return pd.DataFrame({"year": years, "maximum": maxima, "observed": share, "size": 1})


def speed() -> pd.DataFrame:
    """CPU milliseconds: a fit with three periods' levels, intervals and predictive levels."""
    rows = []
    for years in (10, 50, 200):
        rng = generator(SEED, "speed", years)
        for _ in range(20):
            maxima, share = record(years, 0.1, rng)
            start = time.process_time()
            fit = fit_bayes(maxima, share, 1, cut_off=maxima == maxima.max())
            fit.return_level(PERIODS), fit.interval(PERIODS), fit.predictive_level(PERIODS)
            fitted = time.process_time()
            check_fit(table(maxima, share), fit, rng)
            rows.append((years, 1000 * (fitted - start), 1000 * (time.process_time() - fitted)))
    times = pd.DataFrame(rows, columns=["maxima", "fit", "fit check"])
    return times.groupby("maxima").agg(["median", "max"]).reset_index()


def check() -> pd.DataFrame:
    """How often the fit check rejects. One year in ten has a cyclone of that mean height."""
    rows = []
    settings = [(-0.2, 0), (0.05, 0), (0.3, 0), (0, 2), (0, 3)]
    for (shape, cyclone), years in product(settings, (20, 75)):
        rng = generator(SEED, "check", shape, years)
        results = []
        for _ in range(CHECK_RUNS):
            maxima, share = record(years, shape, rng)
            struck = rng.random(years) < 0.1 * share
            maxima = np.maximum(maxima, struck * cyclone * rng.gamma(16, 1 / 16, years))
            found = check_fit(table(maxima, share), fit_bayes(maxima, share, 1), rng)
            results.append(
                ((found.p_value or 1) <= CAUTION_LEVEL, bool(found.beyond), bool(found.note))
            )
        rates = zip(
            ("whole %", "tail %", "not made %"), 100 * np.mean(results, axis=0), strict=True
        )
        rows.append({"shape": shape, "cyclone, m": cyclone, "years": years} | dict(rates))
    return pd.DataFrame(rows)


def main() -> None:
    parts = {part.__name__: part for part in (coverage, sampler, speed, check)}
    for name in sys.argv[1:] or parts:
        print(f"\n{parts[name].__doc__}")
        print(parts[name]().round(3).to_string(index=False), flush=True)


if __name__ == "__main__":
    main()
