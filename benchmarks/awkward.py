"""Real records made awkward on purpose: how often is the fault noticed, or the answer unmoved?

Each record of `world/` gives its last 30 years, if they hold 20 of data. The changes are synthetic.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from harness import each_world_record, reference_folder
from world import QUICK

import surgemax
from surgemax.extremes.maxima import largest_events

Change = Callable[[pd.Series], pd.Series]


def summer_time(levels: pd.Series) -> pd.Series:
    clock = levels.index.tz_convert("Europe/London").tz_localize(None).tz_localize("UTC")
    return levels.set_axis(clock)[~clock.duplicated()]


def later_half(levels: pd.Series) -> np.ndarray:
    return np.arange(len(levels)) >= len(levels) / 2


def barrier(levels: pd.Series) -> pd.Series:
    """Shut, in the later half, for the tides that pass the level reached twice a year."""
    mean = levels.rolling("1825D", center=True).mean()
    heights = (levels - mean).to_numpy()
    times = levels.index.tz_localize(None).to_numpy()
    limit = heights[largest_events(times, heights, 2 * len(levels) // 8766)[-1]]
    tide = np.cumsum(heights <= 0.4 * limit)
    shut = np.isin(tide, tide[heights > limit]) & (heights > 0.4 * limit) & later_half(levels)
    return levels.mask(
        shut, mean + 0.4 * limit + np.random.default_rng(1).normal(0, 0.02, len(mean))
    )


def damped(levels: pd.Series) -> pd.Series:
    return levels.mask(later_half(levels), levels.mean() + 0.7 * (levels - levels.mean()))


def rising(levels: pd.Series) -> pd.Series:
    return levels + 0.03 * (levels.index - levels.index[0]) / pd.Timedelta(days=365.25)


FAULTS: dict[str, tuple[Change, str]] = {
    "daylight saving": (summer_time, "daylight saving"),
    "upside down": (lambda levels: 10 - levels, "upside down"),
    "barrier": (barrier, "changes its nature"),
    "tide damped by 30%": (damped, "changes its nature"),
    "datum 0.3 m lower": (lambda levels: levels - 0.3 * later_half(levels), "datum steps"),
}


def measure(record: str) -> dict[str, float]:
    whole = surgemax.read(reference_folder() / "world" / f"{record}.nc")
    place = {key: whole.attrs[key] for key in ("latitude", "longitude")}
    levels = pd.Series(whole.to_numpy(), whole.index)[str(whole.index[-1].year - 29) :]
    if len(levels) < 20 * 8766:
        return {}

    def analysed(series: pd.Series) -> surgemax.Analysis:
        return surgemax.analyse(series, **place, **QUICK)

    plain, risen, found = analysed(levels), analysed(rising(levels)), {}
    for name, (change, words) in FAULTS.items():
        found[f"{name}: said as it is"] = words in str(plain.verdict)
        found[f"{name}: noticed"] = words in str(analysed(change(levels)).verdict)
    moved = risen.fit.return_level(100) / plain.fit.return_level(100) - 1
    found["30 mm a year: surge within 1%"] = abs(moved) < 0.01
    # The water level's grade should change, since no projection allows for such a rise.
    found["30 mm a year: same grade of surge"] = risen.verdict.surge == plain.verdict.surge
    return found


if __name__ == "__main__":
    table = pd.DataFrame({id: row for id, row in each_world_record(measure).items() if row}).T
    print(f"Of {len(table)} records\n{table.sum().to_string()}")
    for name, column in table.items():
        odd = column[column == name.endswith("as it is")].index
        print(f"{name}, exceptions: {' '.join(odd)}")
