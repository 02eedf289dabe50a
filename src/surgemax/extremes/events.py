"""The largest separate events in a series."""

import numpy as np

EVENT_SEPARATION = np.timedelta64(72, "h")


def largest_events(times: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """Row numbers of up to `count` peaks, highest first, each over three days from a higher one."""
    remaining = np.where(np.isfinite(values), values, -np.inf)
    peaks: list[int] = []
    while len(peaks) < count and remaining[peak := int(remaining.argmax())] > -np.inf:
        peaks.append(peak)
        first = np.searchsorted(times, times[peak] - EVENT_SEPARATION)
        remaining[first : np.searchsorted(times, times[peak] + EVENT_SEPARATION, "right")] = -np.inf
    return np.array(peaks, dtype=int)
