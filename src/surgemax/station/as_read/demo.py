"""The synthetic gauge as a station, and the truth that only it has."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from surgemax.common.messages import Message
from surgemax.extremes.estimators.fit import fit_gev
from surgemax.extremes.maxima import annual_maxima
from surgemax.station.as_read.source import Source
from surgemax.tides.surge import SURGE_MEASURES


@dataclass(frozen=True)
class Truth:
    """The ordinary fit to the true surge, which has no gaps."""

    location: float
    scale: float
    shape: float
    levels: list[float]


def demo_source(seed: int) -> tuple[Source, pd.DataFrame]:
    """The gauge with its outages, and its complete `time, level, mean_level, tide`."""
    from surgemax.records.synthetic import gauge  # loads scipy.signal, which no other stage needs

    complete = gauge.complete_record(seed)
    note = (
        f"This gauge is synthetic, generated from seed {seed}. Its tide and position "
        "are Saint John's (TICON-4, CC BY 4.0), but its surges say nothing about any real place."
    )
    source = Source(
        hourly=gauge.observed_record(complete, seed),
        name="Demo gauge (synthetic)",
        latitude=gauge.LATITUDE,
        longitude=gauge.LONGITUDE,
        synthetic=True,
        notes=[Message(note, code="synthetic")],
    )
    return source, complete


def fit_truth(
    complete: pd.DataFrame, measure: str, first_month: int, periods: Sequence[int]
) -> tuple[Truth, pd.DataFrame]:
    """The fit to the complete series, and its annual maxima."""
    surge = SURGE_MEASURES[measure](complete)
    maxima = annual_maxima(surge["time"].to_numpy(), surge["surge"].to_numpy(), first_month)
    maxima = maxima[maxima["observed"] >= 0.99 * maxima["size"]]  # not the part years at the ends
    fit = fit_gev(maxima["maximum"])
    return Truth(fit.location, fit.scale, fit.shape, fit.return_level(periods).tolist()), maxima
