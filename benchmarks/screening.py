"""Misses and false removals of the screening: synthetic faults and storms planted in real records.

Usage: python benchmarks/screening.py [every nth record]
"""

import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from harness import reference_folder

from surgemax.common.seeds import generator
from surgemax.quality.flags import find_flags
from surgemax.quality.screening.screen import Screening, screen
from surgemax.quality.screening.sea import storm_size
from surgemax.records.gauges.read import read_gauge
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge

YEARS = 12
HOURS = np.arange(-240, 240)  # each plant's stretch
HEIGHTS = (2, 5)  # in an ordinary year's worst storms
# A plant takes a stretch's levels and tide, a height in metres and a generator.
Plant = Callable[[np.ndarray, np.ndarray, float, np.random.Generator], np.ndarray]


def during(hours: int) -> np.ndarray:
    return (HOURS >= 0) & (hours > HOURS)


def bell(width: float, rng: np.random.Generator) -> np.ndarray:
    """A peak whose width at half height is `width` hours, at any time within the hour."""
    return 0.5 ** ((2 * (HOURS - rng.random()) / width) ** 2)


def ringing(period: float, decay: float, rng: np.random.Generator) -> np.ndarray:
    age = np.maximum(HOURS - rng.random(), 0)
    return np.sin(2 * np.pi * age / period) * np.exp(-age / decay)


def alone(level: np.ndarray, hours: int, height: float) -> np.ndarray:
    return np.where(during(hours), level + height, np.where(np.abs(HOURS) < 100, np.nan, level))


def mistimed(level: np.ndarray, shift: np.ndarray) -> np.ndarray:
    return np.interp(HOURS - shift, HOURS, level)


FAULTS: dict[str, Plant] = {
    "Spike, one value": lambda x, t, h, r: x + h * during(1),
    "Spike, three hours": lambda x, t, h, r: x + h * during(3),
    "Raised datum, 12 hours": lambda x, t, h, r: x + h * during(12),
    "Raised datum, 5 days": lambda x, t, h, r: x + h * during(120),
    "Lone value in a gap": lambda x, t, h, r: alone(x, 1, h),
    "Raised day in a gap": lambda x, t, h, r: alone(x, 24, h),
    "Noise, 3 days": lambda x, t, h, r: x + during(72) * r.normal(0, h / 2, len(x)),
    "Shuffled hours, 3 days": lambda x, t, h, r: np.where(during(72), r.permutation(x), x),
    "No tide, 5 days": lambda x, t, h, r: x - 0.95 * t * during(120),
    "Clock drifts 3 hours in 5 days": lambda x, t, h, r: mistimed(x, during(120) * HOURS / 40),
    "Tsunami": lambda x, t, h, r: x + r.choice([-h, h]) * ringing(r.uniform(0.3, 0.9), 12, r),
}
STORMS: dict[str, Plant] = {
    "Cyclone, 2 hours wide": lambda x, t, h, r: x + h * bell(2, r),
    "Cyclone, 3 hours wide": lambda x, t, h, r: x + h * bell(3, r),
    "Cyclone, 6 hours wide": lambda x, t, h, r: x + h * bell(6, r),
    "Cyclone, 4 hours, then seiches": lambda x, t, h, r: (
        x + h * (bell(4, r) - ringing(5, 12, r) / 3)
    ),
    "Storm, 12 hours, noisy": lambda x, t, h, r: (
        x + h * (bell(12, r) + bell(24, r) * r.normal(0, 0.15, len(x)))
    ),
    "Storm, 8 hours, clock 1 hour out": lambda x, t, h, r: mistimed(
        x + h * bell(8, r), 1.0 * (np.abs(HOURS) < 72)
    ),
    "Storm, 8 hours, raised datum": lambda x, t, h, r: (
        x + h * (bell(8, r) + (np.abs(HOURS) < 100) / 2)
    ),
    "Storm, gauge fails at its peak": lambda x, t, h, r: np.where(
        during(200) & (HOURS > 0), np.nan, x + h * bell(6, r)
    ),
    "Flood that damps the tide": lambda x, t, h, r: (
        x + (h - 0.6 * t * min(1, h / np.ptp(t))) * bell(72, r)
    ),
}


def screened(series: pd.DataFrame) -> Screening:
    hourly, harmonics = decompose(series.dropna())
    return screen(hourly, harmonics, find_flags(hourly))


def sound_excerpt(path: Path) -> pd.DataFrame:
    """The middle years of a record, less its own faults."""
    series = read_gauge([path]).series
    start = max((len(series) - YEARS * 8766) // 2, 0)
    return screened(series[start : start + YEARS * 8766]).hourly


def outcomes(
    hourly: pd.DataFrame, plants: dict[str, Plant], step: int, rng: np.random.Generator
) -> dict[str, str]:
    """Plant one of each in gapless stretches, and see what becomes of its highest surge."""
    level, tide = hourly["level"].to_numpy(copy=True), hourly["tide"].to_numpy()
    predicted = tide + hourly["mean_level"].to_numpy()
    storm, sound = storm_size(level - predicted), level - predicted
    stretches = np.arange(len(level) // len(HOURS) * len(HOURS)).reshape(-1, len(HOURS))[1::3]
    stretches = rng.permutation(stretches[np.isfinite(level[stretches]).all(axis=1)])
    places = dict(zip(plants, stretches, strict=False))
    for name, rows in places.items():
        level[rows] = plants[name](level[rows], tide[rows], storm * rng.uniform(*HEIGHTS), rng)
    level[np.arange(len(level)) % step > 0] = np.nan
    result = screened(pd.DataFrame({"time": hourly["time"], "level": level}))
    left = (
        residual_surge(result.hourly).set_index("time")["surge"].reindex(hourly["time"]).to_numpy()
    )
    doubts = result.findings.query("action == 'doubtful'")
    found = {}
    for name, rows in places.items():
        false = np.nan_to_num((level - predicted - sound)[rows])
        # Only what would make a notable maximum counts.
        notable = rows[(false > storm) & (level[rows] - predicted[rows] > 1.5 * storm)]
        if not len(notable):
            continue
        if plants is STORMS:
            peak = rows[np.where(np.abs(HOURS) <= 2, false, 0).argmax()]
            if peak not in notable:
                continue
            stays = left[peak] > storm / 2
        else:
            peak = notable[np.nan_to_num(left - sound)[notable].argmax()]
            stays = left[peak] - sound[peak] > storm / 2
        time = hourly["time"].iloc[peak]
        doubted = ((doubts["start"] <= time) & (time <= doubts["end"])).any()
        found[name] = "out" if not stays else "doubtful" if doubted else "in"
    return found


def main() -> None:
    paths = sorted((reference_folder() / "world").glob("h*.nc"))
    tally: Counter[tuple[str, int, str]] = Counter()
    for path in paths[:: int(sys.argv[1]) if sys.argv[1:] else 1]:
        hourly, rng = sound_excerpt(path), generator(1, "screening", path.stem)
        for step in (1, 3):
            for plants in (FAULTS, STORMS):
                found = outcomes(hourly, plants, step, rng)
                tally.update((name, step, outcome) for name, outcome in found.items())
    print("| Planted | Hourly: out / doubtful / in | Three-hourly |\n|---|---|---|")
    for name in FAULTS | STORMS:
        cells = (
            " / ".join(str(tally[name, step, end]) for end in ("out", "doubtful", "in"))
            for step in (1, 3)
        )
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
