"""Cut-off storms: annual maxima that are only lower bounds, because the record broke off."""

import numpy as np
import pandas as pd


def cut_off(hourly: pd.DataFrame, maxima: pd.DataFrame) -> np.ndarray:
    """Per row of `maxima`, whether the record breaks off for hours at or near that maximum."""
    times = hourly["time"].to_numpy("datetime64[s]")
    seen = hourly["level"].notna().to_numpy()
    peaks = np.searchsorted(times, maxima["time"].to_numpy("datetime64[s]"))
    return np.array(
        [peak + 6 < len(seen) and not seen[peak + 1 : peak + 7].any() for peak in peaks], bool
    )
