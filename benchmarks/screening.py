"""Misses and false removals of the screening: synthetic faults and storms planted in real records.

Usage: python benchmarks/screening.py [every nth record] [repairs | alarms]

`repairs` plants filled gaps, ceilings and other units instead. `alarms` lists those that are found
in the whole records as they are, and in windows of one to three years.
"""

import sys
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from harness import reference_folder

from surgemax.common.seeds import generator
from surgemax.quality.flags import find_flags
from surgemax.quality.periods import within
from surgemax.quality.repairs.search import find_repairs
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
        moment = hourly["time"].iloc[peak]
        doubted = ((doubts["start"] <= moment) & (moment <= doubts["end"])).any()
        found[name] = "out" if not stays else "doubtful" if doubted else "in"
    return found


def with_lines(
    hourly: pd.DataFrame, rng: np.random.Generator, hours: tuple[int, int], step: float
) -> pd.Series:
    level = hourly["level"].copy()
    for start in rng.integers(10, len(level) - hours[1], 30):
        level[start : start + rng.integers(*hours)] = np.nan
    lines = (level.interpolate(limit_area="inside") / step).round() * step
    return level.fillna(lines).where(hourly["level"].notna())


def with_predictions(
    hourly: pd.DataFrame, rng: np.random.Generator, days: int, step: float, offset: float = 0
) -> pd.Series:
    """A third of the time is a tide fitted to two years, 2% larger and 3 minutes late."""
    other = decompose(hourly[["time", "level"]].dropna()[: 2 * 8766])[1]
    tide = 1.02 * other.predict(hourly["time"].to_numpy() - np.timedelta64(3, "m"))
    predicted = ((tide + hourly["level"].mean() + offset) / step).round() * step
    filled = np.repeat(rng.random(len(tide) // (24 * days) + 1) < 1 / 3, 24 * days)[: len(tide)]
    return hourly["level"].mask(filled & hourly["level"].notna(), predicted)


def with_ceiling(
    hourly: pd.DataFrame, rng: np.random.Generator, days: int, noise: float = 0, share: float = 1
) -> pd.Series:
    """The sensor's limit is passed on so many days, in the first `share` of the record."""
    level = hourly["level"]
    early = level.index < share * len(level)
    top = level[early].groupby(level.index[early] // 24).max().nlargest(days + 1).iloc[-1]
    return level.mask(early & (level > top), (top + rng.normal(0, noise, len(level))).round(3))


def with_unit(
    hourly: pd.DataFrame, rng: np.random.Generator, days: int, factor: float
) -> pd.Series:
    level = hourly["level"]
    rows = level.dropna().index
    first = rng.integers(len(rows) - 24 * days)
    return level.mask(level.index.isin(rows[first : first + 24 * days]), level * factor)


REPAIRS: dict[str, tuple[str, Callable[[pd.DataFrame, np.random.Generator], pd.Series]]] = {
    "Lines, 3-12 hours, to 1 mm": ("straight_fill", partial(with_lines, hours=(3, 13), step=0.001)),
    "Lines, 3-12 hours, all to 1 cm": (
        "straight_fill",
        partial(with_lines, hours=(3, 13), step=0.01),
    ),
    "Lines, 1-10 days": ("straight_fill", partial(with_lines, hours=(24, 240), step=0.001)),
    "Tide, 3 days, to 1 mm": ("tide_fill", partial(with_predictions, days=3, step=0.001)),
    "Tide, 7 days, to 1 mm": ("tide_fill", partial(with_predictions, days=7, step=0.001)),
    "Tide, 7 days, to 1 cm": ("tide_fill", partial(with_predictions, days=7, step=0.01)),
    "Tide, 20 days, to 1 cm, 0.5 m low": (
        "tide_fill",
        partial(with_predictions, days=20, step=0.01, offset=-0.5),
    ),
    "Tide, 60 days, to 0.1 ft": ("tide_fill", partial(with_predictions, days=60, step=0.03048)),
    "Ceiling, passed on 3 days": ("ceiling", partial(with_ceiling, days=3)),
    "Ceiling, 8 days": ("ceiling", partial(with_ceiling, days=8)),
    "Ceiling, 40 days": ("ceiling", partial(with_ceiling, days=40)),
    "Ceiling, 40 days, 3 mm of noise": ("ceiling", partial(with_ceiling, days=40, noise=0.003)),
    "Ceiling, 15 days, first half": ("ceiling", partial(with_ceiling, days=15, share=0.5)),
    "Feet, a month": ("unit", partial(with_unit, days=30, factor=1 / 0.3048)),
    "Feet, a year": ("unit", partial(with_unit, days=365, factor=1 / 0.3048)),
    "Feet, four years": ("unit", partial(with_unit, days=1461, factor=1 / 0.3048)),
    "Converted twice, a year": ("unit", partial(with_unit, days=365, factor=0.3048)),
}


def repairs_in(series: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """`start, end, kind` of what is found in a `time, level` series, and the CPU time taken."""
    hourly = decompose(series.dropna())[0]
    times, level, tide = (hourly[name].to_numpy() for name in ("time", "level", "tide"))
    none, start = np.zeros(len(level), bool), time.process_time()
    found = find_repairs(level, tide, none, none)
    seconds = time.process_time() - start
    rows = [(times[one.first], times[one.last], one.kind) for one in found]
    return pd.DataFrame(rows, columns=["start", "end", "kind"]), seconds


def planted_repairs(paths: list[Path]) -> None:
    rows = []
    for path in paths:
        sound, rng = sound_excerpt(path), generator(1, "repairs", path.stem)
        for name, (kind, plant) in REPAIRS.items():
            hourly = sound.assign(level=sound["level"].round(2)) if "all to 1 cm" in name else sound
            level = plant(hourly, rng)
            found = repairs_in(hourly[["time"]].assign(level=level))[0]
            hit = within(hourly["time"].to_numpy(), found[found["kind"] == kind])
            changed = (level - hourly["level"]).abs() > 0
            taken = hit[level.notna() & ~changed].mean()
            left = max((level - hourly["level"]).abs()[changed & ~hit], default=0)
            rows.append((name, path.stem, hit[changed].mean(), taken, left))
    table = pd.DataFrame(rows, columns=["name", "id", "found", "taken", "left"])
    print(
        "| Planted | Hours found | Records over 90% | Other hours taken | "
        "Greatest error left: median, worst | Least found |\n|---|---|---|---|---|---|"
    )
    for name, one in table.groupby("name", sort=False):
        print(
            f"| {name} | {one['found'].mean():.0%} | {(one['found'] > 0.9).sum()} of {len(one)} | "
            f"{one['taken'].mean():.2%} | {one['left'].median():.2f}, {one['left'].max():.2f} m | "
            f"{' '.join(one.nsmallest(3, 'found')['id'])} |"
        )


def alarms(paths: list[Path]) -> None:
    seconds = hours = windows = 0.0
    only_in_windows: Counter[str] = Counter()
    for path in paths:
        series, rng = read_gauge([path]).series, generator(1, "windows", path.stem)
        found, spent = repairs_in(series)
        seconds += spent
        hours += np.ptp(series["time"].to_numpy()) / np.timedelta64(1, "h")
        for row in found.itertuples():
            print(path.stem, row.kind, row.start, row.end)
        for years in (1, 2, 3):
            window = series[rng.integers(len(series) - years * 8766) :][: years * 8766]
            findings, windows = screened(window).findings, windows + 1
            new = findings[~within(findings["time"].to_numpy(), found)]
            only_in_windows.update({kind for kind, _ in REPAIRS.values()} & set(new["kind"]))
    print(f"{seconds / hours * 80 * 8766:.3f} s of CPU for 80 years")
    print(f"Of {windows:.0f} windows, with a find of their own: {dict(only_in_windows)}")


def planted_faults(paths: list[Path]) -> None:
    tally: Counter[tuple[str, int, str]] = Counter()
    for path in paths:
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


def main() -> None:
    every, part = (sys.argv[1:] or ["1"])[0], "".join(sys.argv[2:])
    paths = sorted((reference_folder() / "world").glob("h*.nc"))[:: int(every)]
    {"": planted_faults, "repairs": planted_repairs, "alarms": alarms}[part](paths)


if __name__ == "__main__":
    main()
