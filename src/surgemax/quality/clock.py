"""Clock errors: stretches where the levels fit the tide far better once it is shifted in time.

A small error leaves a residual that follows the tide's slope. Trying whole shifts, instead of
regressing on that slope, also finds a wrong time zone. Running windows say where to look; each
stretch is then cut to the hour and judged as a whole.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.ndimage import correlate1d, maximum_filter1d, spline_filter1d, uniform_filter1d

from surgemax.quality.fault import Fault, robust_sd
from surgemax.quality.missingness.outages import find_outages
from surgemax.quality.seiche import explained_by_seiche, own_period, seiche_periods


class Criterion(NamedTuple):
    """What a shift must achieve over at least `hours`. A longer stretch needs weaker signs."""

    hours: int
    window: int  # hours of the running window that looks for it
    max_left: float  # share of the residual's sum of squares left after shifting
    min_removed: float  # mean square removed, in variances of the record's residual
    min_shift: float  # hours; a storm moves a shallow-water tide by half an hour for days


class Stretch(NamedTuple):
    """Rows `first` to `last` inclusive, stamped `shift` hours ahead of true time."""

    first: int
    last: int
    shift: float


ENOUGH = (
    Criterion(hours=18, window=18, max_left=0.1, min_removed=25.0, min_shift=0.5),
    Criterion(hours=36, window=48, max_left=0.3, min_removed=4.0, min_shift=1.0),
    Criterion(hours=360, window=360, max_left=0.5, min_removed=1.0, min_shift=0.5),
)
SHIFTS = np.array([sign * hours for hours in (0.5, *range(1, 13)) for sign in (1, -1)])
BLOCK_HOURS = 6
SPLINE_PADDING = 12
CHUNK_HOURS = 2048 * BLOCK_HOURS  # fits the processor's cache
MIN_OBSERVED_SHARE = 0.25  # admits a three-hourly record
MIN_VALUES = 16
WEATHER_HOURS = 25  # a running mean this long holds the weather and almost no tide
HALF_TIDE_HOURS = 6.2  # shifts a whole tide apart look nearly alike
LONGEST_SEICHE_HOURS = 240
FREE_PERIOD_MARGIN = 1.1  # a wave of any period fits even a true clock error slightly better
MIN_NOISE = 0.02  # m
MARGIN_HOURS = 3  # where the tide is level an error does not show, so its edge is uncertain


def find_clock_errors(level: np.ndarray, tide: np.ndarray) -> list[Fault]:
    """Mistimed stretches. `size` is the hours by which the time stamps are ahead of true time."""
    observed = np.flatnonzero(np.isfinite(level))
    if len(observed) < MIN_VALUES:
        return []
    fit = _ShiftFit(level, tide)
    pending = _suspect_rows(fit)
    found = []
    while pending:
        rows = pending.pop()
        stretch = _convincing_stretch(fit, rows)
        if stretch is not None:
            if not _is_seiche(fit, stretch):
                found.append(stretch)
            sides = slice(rows.start, stretch.first), slice(stretch.last + 1, rows.stop)
            pending += [side for side in sides if side.stop - side.start >= MIN_VALUES]
    return [_describe(fit, stretch, observed) for stretch in sorted(found)]


class _ShiftFit:
    """The residual less its weather, beside the residual that each clock error would leave."""

    def __init__(self, level: np.ndarray, tide: np.ndarray) -> None:
        self.seen = np.isfinite(level)
        residual = np.where(self.seen, level - tide, 0.0)
        total = uniform_filter1d(residual, WEATHER_HOURS, mode="constant")
        share = uniform_filter1d(self.seen.astype(float), WEATHER_HOURS, mode="constant")
        self.residual = (residual - total / np.where(self.seen, share, 1.0)) * self.seen
        self.noise = max(MIN_NOISE, robust_sd(self.residual[self.seen]))
        # The tide on whole and half hours, reaching beyond the record, so that a shift is a slice.
        self._tide, self._overhang = tide, int(SHIFTS.max()) + 1
        halves = _half_an_hour_later(tide)
        self._grids = [np.pad(grid, self._overhang, "edge") for grid in (tide, halves)]

    @cached_property
    def seiches(self) -> np.ndarray:
        """The periods of the basin's seiches."""
        return seiche_periods(self.residual)

    def error(self, shift: float, rows: slice) -> np.ndarray:
        """The residual left by a clock that is `shift` hours ahead; 0 in gaps."""
        whole, half = divmod(round(-2 * shift), 2)
        start = self._overhang + whole
        shifted = self._grids[half][start : start + len(self._tide)]
        return (shifted[rows] - self._tide[rows]) * self.seen[rows]

    def gain(self, shift: float, rows: slice) -> np.ndarray:
        """How much of each hour's squared residual the shift removes."""
        error = self.error(shift, rows)
        return error * (2 * self.residual[rows] - error)

    def meets(
        self, evidence: Criterion, squares: np.ndarray, gain: np.ndarray, values: np.ndarray
    ) -> np.ndarray:
        """Whether sums of squares, of gains and of observed values amount to the evidence."""
        return (
            (values >= max(MIN_VALUES, MIN_OBSERVED_SHARE * evidence.hours))
            & (gain >= (1 - evidence.max_left) * squares)
            & (gain >= evidence.min_removed * self.noise**2 * values)
        )


def _half_an_hour_later(tide: np.ndarray) -> np.ndarray:
    """By cubic spline. Mirroring each end through its last point keeps the slope there."""
    padded = np.pad(tide, SPLINE_PADDING, "reflect", reflect_type="odd")
    halves = correlate1d(spline_filter1d(padded), np.array([1, 23, 23, 1]) / 48, origin=-1)
    return halves[SPLINE_PADDING:-SPLINE_PADDING]


def _suspect_rows(fit: _ShiftFit) -> list[slice]:
    """The rows in or near a window where some shift is evident."""
    squares, values = _block_sums(fit.residual**2), _block_sums(fit.seen)
    chunks = [slice(start, start + CHUNK_HOURS) for start in range(0, len(fit.seen), CHUNK_HOURS)]
    gains = np.hstack([[_block_sums(fit.gain(shift, rows)) for shift in SHIFTS] for rows in chunks])
    suspect = np.zeros(len(squares), dtype=bool)
    for evidence in ENOUGH:
        width = evidence.window // BLOCK_HOURS
        total, counted = _window_sums(squares, width), _window_sums(values, width).round()
        # No shift gains more than there is, so most windows need not be tried.
        blocks = np.flatnonzero(
            maximum_filter1d(fit.meets(evidence, total, total, counted), width + 1)
        )
        gain = np.zeros(len(squares))
        gain[blocks] = _window_sums(gains[:, blocks], width).max(axis=0, initial=0)
        evident = fit.meets(evidence, total, gain, counted)
        suspect |= maximum_filter1d(evident, 2 * width + 1)
    return [
        slice(start * BLOCK_HOURS, min((start + length) * BLOCK_HOURS, len(fit.seen)))
        for start, length in zip(*find_outages(suspect), strict=True)
    ]


def _block_sums(values: np.ndarray) -> np.ndarray:
    if short := -len(values) % BLOCK_HOURS:
        values = np.append(values, np.zeros(short))
    return values.reshape(-1, BLOCK_HOURS) @ np.ones(BLOCK_HOURS)


def _window_sums(values: np.ndarray, width: int) -> np.ndarray:
    return width * uniform_filter1d(values, width, mode="constant")


def _convincing_stretch(fit: _ShiftFit, rows: slice) -> Stretch | None:
    """A rising penalty per hour stops a long, weak drift from hiding a clear error inside it."""
    gains = np.array([fit.gain(shift, rows) for shift in SHIFTS])
    for variances in (0.0, *sorted(evidence.min_removed for evidence in ENOUGH)):
        stretch = _best_stretch(gains - variances * fit.noise**2 * fit.seen[rows], rows)
        if _convincing(fit, stretch):
            return stretch
    return None


def _best_stretch(gains: np.ndarray, rows: slice) -> Stretch:
    """The stretch and shift with the greatest sum of `gains`, which has a row per shift."""
    options = []
    for shift, gain in zip(SHIFTS, gains, strict=True):
        total = np.append(0.0, np.cumsum(gain))
        stop = max(int((total - np.minimum.accumulate(total)).argmax()), 1)
        start = stop - 1 - int(total[:stop][::-1].argmin())
        stretch = Stretch(rows.start + start, rows.start + stop - 1, float(shift))
        options.append((total[stop] - total[start], stretch))
    return max(options)[1]


def _convincing(fit: _ShiftFit, stretch: Stretch) -> bool:
    rows = slice(stretch.first, stretch.last + 1)
    sums = (
        (fit.residual[rows] ** 2).sum(),
        fit.gain(stretch.shift, rows).sum(),
        fit.seen[rows].sum(),
    )
    return any(
        rows.stop - rows.start >= evidence.hours
        and abs(stretch.shift) >= evidence.min_shift
        and fit.meets(evidence, *sums)
        for evidence in ENOUGH
    )


def _is_seiche(fit: _ShiftFit, stretch: Stretch) -> bool:
    """A clock goes wrong and right at once, but a seiche goes on for days."""
    if stretch.last - stretch.first > LONGEST_SEICHE_HOURS:
        return False
    rows = slice(max(stretch.first - WEATHER_HOURS, 0), stretch.last + 1 + WEATHER_HOURS)
    gain = fit.gain(stretch.shift, slice(stretch.first, stretch.last + 1)).sum()
    for part in (rows, slice(stretch.first, rows.stop)):  # it may be set off at a stroke
        residual, seen = fit.residual[part], fit.seen[part]
        if explained_by_seiche(residual, seen, fit.seiches) > gain:
            return True
        # A shift of a whole tide changes only the daily tides, so its own period can tell.
        if abs(stretch.shift) > HALF_TIDE_HOURS:
            wave = explained_by_seiche(residual, seen, own_period(residual, seen))
            if wave > FREE_PERIOD_MARGIN * gain:
                return True
    return False


def _refined_shift(fit: _ShiftFit, stretch: Stretch) -> float:
    """The shift to a tenth of an hour, by regressing what it leaves on the tide's slope."""
    rows, shift = slice(stretch.first, stretch.last + 1), stretch.shift
    left = fit.residual[rows] - fit.error(shift, rows)
    slope = fit.error(shift + 0.5, rows) - fit.error(shift - 0.5, rows)
    return round(shift + float(np.linalg.lstsq(slope[:, None], left)[0][0]), 1)


def _describe(fit: _ShiftFit, stretch: Stretch, observed: np.ndarray) -> Fault:
    reach = [stretch.first - MARGIN_HOURS, stretch.last + MARGIN_HOURS + 1]
    start, stop = np.searchsorted(observed, reach)
    shift = _refined_shift(fit, stretch)
    detail = f"time stamps about {abs(shift):g} h {'ahead of' if shift > 0 else 'behind'} true time"
    if abs(shift) > HALF_TIDE_HOURS:
        detail += " (or a tidal cycle less)"
    return Fault(observed[start], observed[stop - 1], shift, detail)
