"""Noise and tsunamis: the surge zigzags, hour after hour, by a good part of a storm's height."""

import numpy as np
from scipy.ndimage import median_filter

from surgemax.screening.finding import Finding, around, clusters
from surgemax.screening.sea import Sea
from surgemax.screening.storms import BACKGROUND_HOURS, MIN_RISE, broad_storms, sparing

MIN_SWING, MIN_PEAK = 0.3, 0.6  # of an ordinary year's worst storm
MIN_SWING_TO_USUAL = 3  # against the swing that one turn in twenty reaches, for seiche-prone ports
MIN_TURNS = 4  # a cyclone and the trough behind it make two
MAX_SPACING_HOURS = 12
MARGIN_HOURS = 6
BODY_VALUES = 9
CALM_HOURS = 24
ONSET_CONTRAST = 5
MAX_EVENT_HOURS = 120  # a storm or a tsunami is over by then; a faulty sensor need not be
MIN_SHARE_OF_EVENT, MIN_SHARE_OF_LASTING = 0.3, 0.55  # of a peak, that its body must make up
MIN_TROUGH_SHARE = 0.25
MAX_BODY_RANGE = 0.5  # of the waves' range; a storm with seiches on it has more  # a tsunami draws the sea down too


def find_noise(sea: Sea) -> list[Finding]:
    """Stretches of repeated large zigzags, less the storms in them."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    if len(rows) < 2 * BODY_VALUES:
        return []
    swing = _swings(sea.surge[rows], rows)
    usual = float(np.quantile(swing[:: 1 + len(swing) // 50_000], 0.97))
    least = max(MIN_SWING * sea.storm, MIN_SWING_TO_USUAL * usual)
    found = []
    # Lesser swings join the large ones up, and take in a tsunami's dying waves.
    lesser = np.flatnonzero(swing >= least / 2)
    hours, large = rows[lesser], np.append(0, np.cumsum(swing[lesser] >= least))
    for turns in clusters(hours, MAX_SPACING_HOURS):
        if len(turns) < MIN_TURNS:
            continue
        start = int(np.searchsorted(hours, turns[0]))
        count = large[start + len(turns)] - large[start]
        if count >= MIN_TURNS or (count >= 2 and len(turns) >= 1.5 * MIN_TURNS):
            stretch = sea.observed(around(slice(turns[0], turns[-1] + 1), MARGIN_HOURS))
            if sea.surge[stretch].max() >= MIN_PEAK * sea.storm:
                found += _judge(sea, stretch)
    return found


def _swings(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """How far each crest or trough stands out from both sides, within two values; else 0."""
    padded = np.pad(values, 2, "edge")
    far_left, left, right, far_right = (padded[start:][: len(values)] for start in (0, 1, 3, 4))
    crest = values - np.maximum(np.minimum(far_left, left), np.minimum(right, far_right))
    trough = np.minimum(np.maximum(far_left, left), np.maximum(right, far_right)) - values
    swing = np.where(values > left, crest * (values >= right), trough * (values <= right))
    swing = np.minimum(swing, np.abs(2 * values - left - right))  # a tide's crest is too round
    swing[2:-2][rows[4:] - rows[:-4] > MAX_SPACING_HOURS] = 0
    return swing


def _body(sea: Sea, rows: slice) -> np.ndarray:
    """A running median, which follows a storm and ignores zigzags."""
    seen = sea.observed(around(rows, BODY_VALUES))
    smooth = median_filter(sea.surge[seen], BODY_VALUES, mode="mirror")
    return np.interp(np.arange(rows.start, rows.stop), seen, smooth)


def _judge(sea: Sea, stretch: np.ndarray) -> list[Finding]:
    first, last = int(stretch[0]), int(stretch[-1])
    values, brief = sea.surge[stretch], last - first <= MAX_EVENT_HOURS
    if _is_tsunami(sea, stretch):
        detail = f"waves {np.ptp(values):.2f} m high start out of a calm and die down"
        return sparing(sea, Finding(first, last, "tsunami", "removed", detail), [])
    detail = f"levels jump to and fro by up to {np.abs(np.diff(values)).max():.2f} m"
    fault = Finding(first, last, "noise", "removed", detail)
    share = MIN_SHARE_OF_EVENT if brief else MIN_SHARE_OF_LASTING
    return sparing(sea, fault, broad_storms(sea, fault.rows, _body(sea, fault.rows), share))


def _is_tsunami(sea: Sea, stretch: np.ndarray) -> bool:
    """A tsunami starts out of a calm, soon draws the sea down as well as up, and dies away."""
    onset = slice(int(stretch[0]), int(stretch[0]) + MARGIN_HOURS)
    calm = sea.surge[sea.observed(slice(max(onset.start - CALM_HOURS, 0), onset.stop - 2))]
    if 2 * len(calm) < CALM_HOURS or stretch[-1] - stretch[0] > 2 * MAX_EVENT_HOURS:
        return False
    waves = sea.surge[stretch] - np.median(calm)
    early, late = (
        part.mean() for part in np.array_split(np.abs(np.diff(waves[MARGIN_HOURS - 2 :])), 2)
    )
    return bool(
        np.median(calm) - sea.median(around(onset, BACKGROUND_HOURS)) < MIN_RISE * sea.storm
        and early > max(late, ONSET_CONTRAST * np.median(np.abs(np.diff(calm))))
        and -waves[: MARGIN_HOURS + CALM_HOURS].min() >= MIN_TROUGH_SHARE * waves.max()
        and np.ptp(_body(sea, slice(onset.start, stretch[-1] + 1))) < MAX_BODY_RANGE * np.ptp(waves)
    )
