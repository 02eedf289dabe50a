"""Learn the weather prior's constants from long records, and write those that ship with surgemax.

Usage: python tools/learn_weather.py FOLDER [CACHE]

FOLDER holds hourly records `h*.nc`, each with its position. Each long one is screened and fitted
whole. Windows of it are then given a tide and a mean level of their own, as if they were all that
there was, and the whole record's fit is regressed on their signs. CACHE is a folder that keeps the
windows for the next run, and for benchmarks/short_records.py.
"""

import pickle
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.seeds import generator
from surgemax.extremes.bayesian.evidence import evidence_of
from surgemax.extremes.bayesian.posterior import BayesFit, fit_posterior
from surgemax.extremes.bayesian.priors import WeatherPrior, surge_prior, water_prior
from surgemax.extremes.maxima import annual_maxima
from surgemax.extremes.storm_maxima import storm_maxima
from surgemax.hazard.water.mean_curve import datum_shifts
from surgemax.hazard.water.mean_level import follow_mean_level
from surgemax.hazard.weather.days import daily_highs
from surgemax.hazard.weather.length import mean_level_span
from surgemax.hazard.weather.neighbours import at_weather_rate
from surgemax.hazard.weather.relation import COLUMNS, NOISY_SIGNS, SHIPPED, Relation
from surgemax.hazard.weather.signs import signs_of
from surgemax.quality.flags import find_flags
from surgemax.quality.screening.cut_off import cut_off
from surgemax.quality.screening.screen import screen
from surgemax.records.gauges.read import read_gauge
from surgemax.tides.decompose import decompose
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.mean_level import DEFAULT_SPAN
from surgemax.tides.surge import SURGE_MEASURES

QUANTITIES = ("residual", "skew", "water")
SIGNS = {"residual": ["great"], "skew": ["great"], "water": ["above springs", "tides"]}
FEWEST_YEARS = 25  # of values, in a record that is learnt from
WINDOWS = {1: 10, 2: 5, 3: 6, 5: 4, 10: 3, 20: 2}  # how many of each length, spread over a record
COMPLETE = 0.9
RIDGE = 3  # in gauges
SEED = 1
Position = tuple[float, float]


class Stretch(NamedTuple):
    """A record or a window of one, analysed alone. The tables are by quantity."""

    years: int
    days: dict[str, pd.DataFrame]
    maxima: dict[str, pd.DataFrame]
    mean_level: pd.Series  # that of the water level, by day


class Gauge(NamedTuple):
    id: str
    position: Position
    whole: Stretch
    fits: dict[str, BayesFit]  # of the whole record, with no weather prior
    windows: list[Stretch]

    def mean_level_error(self, window: Stretch, quantity: str) -> float:
        """What to add to the window's heights to set them on the long-term mean level."""
        day = window.mean_level.index[-183]  # the middle of its last year
        return (window.mean_level[day] - self.whole.mean_level[day]) * (quantity == "water")


def fit(
    maxima: pd.DataFrame, quantity: str, position: Position, weather: WeatherPrior | None = None
) -> BayesFit:
    prior = (water_prior if quantity == "water" else surge_prior)(*position)
    evidence = evidence_of(*(maxima[name] for name in ("maximum", "observed", "size", "cut_off")))
    return fit_posterior(evidence, weather.on_shape(prior) if weather else prior, weather)


def stretch(hourly: pd.DataFrame, harmonics: Harmonics, span: float) -> Stretch:
    water = follow_mean_level(hourly, harmonics.offset, span)[0]
    series = {name: measure(hourly)["surge"] for name, measure in SURGE_MEASURES.items()}
    times = {"skew": SURGE_MEASURES["skew"](hourly)["time"]}
    series["water"] = water["level"] - water["mean_level"]
    days, maxima = {}, {}
    for quantity, values in series.items():
        columns = times.get(quantity, hourly["time"]).to_numpy(), values.to_numpy()
        table = annual_maxima(*columns)
        table = storm_maxima(
            table, (table["observed"] / table["size"]).to_numpy(), *columns, 1, 0.05
        )[0]
        maxima[quantity] = table.assign(cut_off=cut_off(hourly, table))
        days[quantity] = daily_highs(water if quantity == "water" else hourly, quantity)
    dates = hourly["time"].to_numpy("datetime64[D]")[::24].astype(np.int64)
    mean = pd.Series(water["mean_level"].to_numpy()[::24], dates)
    return Stretch(round(len(hourly) / HOURS_A_YEAR), days, maxima, mean)


def window_rows(record: str, seen: np.ndarray) -> Iterator[slice]:
    """Windows that start on any day of the year, and hold nine tenths of their hours."""
    counts, rng = np.append(0, np.cumsum(seen)), generator(SEED, "windows", record)
    for years, count in WINDOWS.items():
        hours = years * HOURS_A_YEAR
        starts = np.arange(0, len(seen) - hours, 24)
        full = counts[starts + hours] - counts[starts] >= COMPLETE * hours
        if len(starts := starts[full & seen[starts] & seen[starts + hours - 1]]):
            picked = ((np.arange(count) + rng.random(count)) / count * len(starts)).astype(int)
            yield from (slice(start, start + hours) for start in starts[picked])


def cut_into_windows(
    record: str, position: Position, hourly: pd.DataFrame, harmonics: Harmonics
) -> Gauge:
    """The windows of a screened record, with its datum steps and clock errors taken out."""
    mean = follow_mean_level(hourly, harmonics.offset, DEFAULT_SPAN)[0]["mean_level"].to_numpy()
    mistiming = hourly["tide"] - harmonics.predict(hourly["time"].to_numpy())
    sound = hourly[["time"]].assign(level=hourly["level"] - datum_shifts(mean) - mistiming)
    windows = []
    for rows in window_rows(record, sound["level"].notna().to_numpy()):
        span = mean_level_span(sound[rows], DEFAULT_SPAN)
        windows.append(stretch(*decompose(sound[rows], position[0], span), span))
    whole = stretch(hourly, harmonics, DEFAULT_SPAN)
    whole = whole._replace(mean_level=whole.mean_level - datum_shifts(mean)[::24])
    fits = {quantity: fit(whole.maxima[quantity], quantity, position) for quantity in QUANTITIES}
    return Gauge(record, position, whole, fits, windows)


def screened(series: pd.DataFrame, latitude: float, span: float) -> tuple[pd.DataFrame, Harmonics]:
    hourly, harmonics = decompose(series, latitude, span)
    screening = screen(hourly, harmonics, find_flags(hourly), span=span)
    return screening.hourly, screening.harmonics


def gauges(folder: Path, cache: Path | None = None) -> Iterator[Gauge]:
    """The folder's long records."""
    for path in sorted(folder.glob("h*.nc")):
        kept = cache / f"{path.stem}.pickle" if cache else None
        if kept and kept.exists():
            record, position, whole, fits, windows = pickle.loads(kept.read_bytes())
            yield Gauge(record, position, Stretch(*whole), fits, [Stretch(*w) for w in windows])
            continue
        record = read_gauge([path])
        if record.series["level"].count() < FEWEST_YEARS * HOURS_A_YEAR:
            continue
        if record.latitude is None or record.longitude is None:
            sys.exit(f"{path} states no position.")
        position = record.latitude, record.longitude
        whole = screened(record.series, record.latitude, DEFAULT_SPAN)
        gauge = cut_into_windows(path.stem, position, *whole)
        if kept:
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_bytes(pickle.dumps(plain(gauge)))
        yield gauge


def plain(gauge: Gauge) -> tuple:
    """As bare tuples, which unpickle whichever script is the main one."""
    return *gauge[:2], tuple(gauge.whole), gauge.fits, list(map(tuple, gauge.windows))


def examples(gauge: Gauge, quantity: str) -> pd.DataFrame:
    """Each window's `signs`, its `weight`, and what the whole record makes of the three."""
    whole, rows = gauge.fits[quantity], []
    level, scale = at_weather_rate(whole)
    for window in gauge.windows:
        signs = signs_of(window.days[quantity], quantity, *gauge.position)
        if signs is None:
            sys.exit(f"{gauge[0]} has a window with no weather.")
        above = (level - gauge.mean_level_error(window, quantity) - signs.base) / signs.size
        weight = 1 / WINDOWS[window.years] / len(WINDOWS)
        rows.append((signs, weight, above, np.log(scale / signs.size), whole.shape))
    return pd.DataFrame(rows, columns=["signs", "weight", "above", "log_scale", "shape"])


def learn(table: pd.DataFrame) -> Relation:
    """Ridge regressions on `examples`, then the spread of what they leave."""
    values, weight = (
        np.array([signs.values for signs in table["signs"]]),
        table["weight"].to_numpy(),
    )
    relation = Relation(values.mean(axis=0), values.std(axis=0), np.empty(0), np.empty(0))
    terms = np.array([relation.terms(signs) for signs in table["signs"]])
    targets = table[["above", "log_scale", "shape"]].to_numpy()
    penalty = RIDGE * np.diag([0, *[1] * values.shape[1], 0, *[0.25] * NOISY_SIGNS])
    weighted = terms.T * weight
    coefficients = np.linalg.solve(weighted @ terms + penalty, weighted @ targets)

    fitted = terms @ coefficients
    errors = (targets - fitted)[:, :2]
    errors[:, 0] /= np.exp(fitted[:, 1])
    terms = np.array([relation.spread_terms(signs) for signs in table["signs"]])
    weighted, log_spreads = terms.T * weight, np.zeros((terms.shape[1], 2))
    for _ in range(50):  # Fisher scoring, for normal errors
        surprise = errors**2 / np.exp(2 * terms @ log_spreads) - 1
        log_spreads += np.linalg.solve(weighted @ terms, weighted @ surprise) / 2
    return relation._replace(coefficients=coefficients, log_spreads=log_spreads)


def as_table(relation: Relation, quantity: str) -> pd.DataFrame:
    signs = ["size", *SIGNS[quantity], "cyclones", "latitude"]
    terms = ["constant", *signs]
    terms += [f"{name} by shortness" for name in terms[: 1 + NOISY_SIGNS]]
    rows = signs, signs, terms, ["constant", "size", "log years"]
    parts = map(pd.DataFrame, relation, rows, map(np.atleast_1d, COLUMNS))
    return pd.concat(parts, axis=1).loc[[*terms, "log years"]]


def main(folder: Path, cache: Path | None = None) -> None:
    found = list(gauges(folder, cache))
    tables = {
        quantity: as_table(learn(pd.concat(examples(g, quantity) for g in found)), quantity)
        for quantity in QUANTITIES
    }
    pd.concat(tables, names=["quantity", "term"]).to_csv(SHIPPED, float_format="%.3f")
    print(f"Learnt {SHIPPED.name} from {len(found)} records")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
