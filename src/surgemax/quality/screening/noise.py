"""Noise and tsunamis: the surge zigzags, hour after hour, by much of a storm's height."""

import numpy as np
from scipy.ndimage import median_filter

from surgemax.quality.screening.finding import Finding, around, clusters
from surgemax.quality.screening.sea import Sea, rough_weather
from surgemax.quality.screening.storms import (
    BACKGROUND_HOURS,
    MIN_RISE,
    broad_storms,
    daily_body,
    sparing,
)

MIN_SWING, MIN_PEAK = 0.3, 0.6  # of an ordinary year's worst storm
MIN_SWING_TO_WEATHER = 2
MIN_SWING_TO_USUAL, USUAL_QUANTILE = 3, 0.97  # for records with a noisy era
JOIN_HOURS = 48
MIN_TURNS = 4  # a cyclone and the trough behind it make two
MAX_SPACING_HOURS = 12
MARGIN_HOURS = 6
BODY_VALUES = 9
CALM_HOURS = 24
ONSET_CONTRAST = 5
MAX_EVENT_HOURS = 120  # a storm or a tsunami is over by then; a faulty sensor need not be
MIN_SHARE_OF_EVENT, MIN_SHARE_OF_LASTING = (
    0.3,
    0.55,
)  # of a peak, that the smoothed surge must make up
MIN_TROUGH_SHARE = 0.25
MIN_HEAVE_TO_JUMP = 1.5  # the range of a storm's daily mean, over its greatest jump
MAX_BODY_RANGE = 0.4  # of the waves' range; a storm with seiches on it has more


def find_noise(sea: Sea) -> list[Finding]:
    """Stretches of repeated large zigzags, less the storms in them."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    if len(rows) < 2 * BODY_VALUES:
        return []
    swing = _swings(sea.surge[rows], rows)
    least = max(
        MIN_SWING * sea.storm,
        MIN_SWING_TO_WEATHER * rough_weather(swing),
        MIN_SWING_TO_USUAL * float(np.quantile(swing[:: 1 + len(swing) // 50_000], USUAL_QUANTILE)),
    )
    # Lesser swings join the large ones up, and take in a tsunami's dying waves.
    turns, large = rows[swing >= least / 2], np.zeros(len(sea.surge), bool)
    large[rows] = swing >= least
    bursts = [burst for burst in clusters(turns, MAX_SPACING_HOURS) if _repeats(large[burst])]
    found = []
    for burst in clusters(np.concatenate([turns[:0], *bursts]), JOIN_HOURS):
        stretch = sea.observed(around(slice(burst[0], burst[-1] + 1), MARGIN_HOURS))
        if sea.surge[stretch].max() >= MIN_PEAK * sea.storm:
            found += _judge(sea, stretch)
    return found


def _repeats(large: np.ndarray) -> bool:
    """Whether a burst has enough turns. Lesser ones can stand in for half of the large."""
    if len(large) < MIN_TURNS:
        return False
    return bool(
        large.sum() >= MIN_TURNS or (2 * large.sum() >= MIN_TURNS and len(large) >= 1.5 * MIN_TURNS)
    )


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
    jump = np.abs(np.diff(values)).max()
    # A gale that raises the sea and then drives it out sets it rocking too. Noise has no such body.
    body = daily_body(sea, slice(first, last + 1))
    heave = np.fmax.reduce(body) - np.fmin.reduce(body)
    if brief and heave >= max(sea.storm, MIN_HEAVE_TO_JUMP * jump):
        return []
    detail = f"levels jump to and fro by up to {jump:.2f} m"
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
        and np.ptp(daily_body(sea, slice(onset.start, stretch[-1] + 1))[stretch - onset.start])
        < MAX_BODY_RANGE * np.ptp(waves)
    )
