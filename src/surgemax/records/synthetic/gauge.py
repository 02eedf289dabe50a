"""A synthetic gauge whose complete series is known: Bay of Fundy tide, rising sea, storms, gaps."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.seeds import generator
from surgemax.tides.harmonics import Harmonics

LATITUDE, LONGITUDE = 45.25, -66.06
YEARS = (1961, 2020)

# Saint John, New Brunswick, from TICON-4 (CC BY 4.0).
TIDE = Harmonics(
    names=("M2", "N2", "S2", "L2", "K1", "NU2", "K2", "O1"),
    amplitude=np.array([3.027, 0.618, 0.491, 0.162, 0.153, 0.145, 0.137, 0.117]),
    phase=np.array([98.2, 67.5, 137.5, 136.6, 194.5, 73.8, 137.0, 174.8]),
    latitude=LATITUDE,
)
DATUM_TO_MEAN = 4.4  # m
RISE_PER_YEAR = 0.0025  # m
STORMS_PER_YEAR = 18
SHARE_OF_YEARS_WITH_OUTAGES = 0.65


def complete_record(seed: int, years: tuple[int, int] = YEARS) -> pd.DataFrame:
    """`time, level, mean_level, tide` for every hour of the years, with no gaps."""
    rng = generator(seed, "demo", "sea")
    hours = np.arange(f"{years[0]}-01-01", f"{years[1] + 1}-01-01", dtype="datetime64[h]")
    times = hours.astype("datetime64[s]")
    elapsed_years = np.arange(len(times)) / HOURS_A_YEAR
    winter = np.cos(2 * np.pi * (elapsed_years - 0.04))  # 1 in mid-January
    mean = DATUM_TO_MEAN + RISE_PER_YEAR * elapsed_years
    tide = TIDE.predict(times)
    surge = _weather(rng, winter) + _storms(rng, winter) + rng.normal(0, 0.01, len(times))
    level = np.round(mean + tide + surge - surge.mean(), 3)
    return pd.DataFrame({"time": times, "level": level, "mean_level": mean, "tide": tide})


def observed_record(complete: pd.DataFrame, seed: int) -> pd.DataFrame:
    """`time, level` of the hours left by outages of hours to months, unrelated to the weather."""
    rng = generator(seed, "demo", "outages")
    working = np.ones(len(complete), dtype=bool)
    for rows in complete.groupby(complete["time"].dt.year).indices.values():
        if rng.random() < SHARE_OF_YEARS_WITH_OUTAGES:
            for _ in range(1 + rng.poisson(2)):
                length = int(np.exp(rng.uniform(np.log(3), np.log(150 * 24))))
                start = rng.choice(rows)
                working[start : start + length] = False
    return complete.loc[working, ["time", "level"]].reset_index(drop=True)


def _weather(rng: np.random.Generator, winter: np.ndarray) -> np.ndarray:
    """Everyday surge: first-order autoregression with a day's memory, rougher in winter."""
    memory = np.exp(-1 / 30)
    shocks = rng.normal(0, np.sqrt(1 - memory**2), len(winter))
    return (0.08 + 0.025 * winter) * lfilter([1.0], [1.0, -memory], shocks)


def _storms(rng: np.random.Generator, winter: np.ndarray) -> np.ndarray:
    """Bell-shaped surges of about a day, mostly in winter, with generalised Pareto heights."""
    rate = STORMS_PER_YEAR / HOURS_A_YEAR * (1 + 0.8 * winter)
    surge = np.zeros(len(winter))
    for peak in np.flatnonzero(rng.random(len(winter)) < rate).tolist():
        height = 0.15 + 0.16 * np.expm1(0.08 * rng.exponential()) / 0.08
        width = rng.uniform(3, 10)
        rows = np.arange(max(peak - 48, 0), min(peak + 49, len(winter)))
        surge[rows] += height * np.exp(-0.5 * ((rows - peak) / width) ** 2)
    return surge
