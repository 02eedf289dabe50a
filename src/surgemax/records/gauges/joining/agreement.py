"""Files that do not name their station must at least share its tide."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.records.gauges.joining.piece import Piece
from surgemax.records.gauges.joining.station import known_to_match
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import example
from surgemax.tides.astronomy import DEFAULT_LATITUDE, phasors, radians_per_hour

# Constituents that a month of data cannot resolve are inferred from their equilibrium ratios.
_GROUPS = (
    {"M2": 1.0},
    {"S2": 1.0, "K2": 0.272, "T2": 0.058},
    {"N2": 1.0, "NU2": 0.19},
    {"K1": 1.0, "P1": 0.331},
    {"O1": 1.0, "Q1": 0.191},
    {"M4": 1.0},
)
_NAMES = [name for group in _GROUPS for name in group]
_WEIGHTS = np.array([[group.get(name, 0.0) for group in _GROUPS] for name in _NAMES])
_SPEEDS = radians_per_hour([next(iter(group)) for group in _GROUPS])
_WINDOW = np.timedelta64(370, "D")
_FEWEST_HOURS, _FEWEST_IN_LONGER = 48, 330
# A clock that is an hour off is a fault of one station's record, which quality control reports.
_CLOCK_ERRORS = np.linspace(-1.1, 1.1, 23)  # hours
# On stretches of 17 days to a year from 128 real records, these limits refused 1,513 of 1,524 pairs
# from different stations and 5 of 3,978 consecutive pairs from one. They were set on those pairs.
_DIFFERENT = 0.2  # of the tide's size
_ALIKE = 0.12
_NOISE_ALLOWANCE = 8.0  # standard errors of white noise; surges are far from white


@dataclass(frozen=True)
class Mismatch:
    """Root-mean-square differences between two fitted tides, as shares of their size."""

    as_stamped: float
    at_best_clock: float
    noise: float


def check_tides(pieces: list[Piece], notes: Notes) -> None:
    """Compare each file with the next in time, near their join: harbours change over decades."""
    filled = [piece for piece in pieces if not np.isnan(piece.level).all()]
    filled.sort(key=lambda piece: piece.time.min())
    for one, other in pairwise(filled):
        if known_to_match(one.station, other.station):
            continue
        named_apart = bool(one.heading and other.heading and one.heading != other.heading)
        join = min(one.time.max(), other.time.min())
        found = mismatch(_hours_near(one, join), _hours_near(other, other.time.min()))
        differs = found and found.as_stamped > _DIFFERENT + found.noise
        if found and differs and found.at_best_clock > _ALIKE + found.noise:
            raise _not_one_station(one, other, f"their tides differ by {found.as_stamped:.0%}")
        if named_apart:
            headings = f"their levels are headed {one.heading!r} and {other.heading!r}"
            if not found or max(found.as_stamped, found.noise / 2) > _ALIKE:
                raise _not_one_station(one, other, f"{headings}, and no shared tide shows")
            notes.add(
                f"Joined files whose tides agree, although {headings}", code="joined_headings"
            )
        elif differs:
            sentence = "Check the station and the time zone of {n} file(s) whose tide comes earlier"
            doubt = Message(
                f"{sentence} or later than in the file before",
                Weight.REVIEW,
                code="files_out_of_phase",
            )
            notes.add(doubt, first=other.station.label)


def mismatch(*series: tuple[np.ndarray, np.ndarray]) -> Mismatch | None:
    """Compare the tides of two (times, levels) over the shorter one; None if too short to tell."""
    short, long = sorted(series, key=lambda each: len(each[0]))
    if len(short[0]) < _FEWEST_HOURS or len(long[0]) < _FEWEST_IN_LONGER:
        return None
    (basis, own, own_noise), (_, other, other_noise) = _fit(*short), _fit(*long)
    tide = (basis @ own).real
    shifted = (basis @ (other[:, None] * np.exp(1j * np.outer(_SPEEDS, _CLOCK_ERRORS)))).real
    size = max(tide.std(), shifted[:, len(_CLOCK_ERRORS) // 2].std(), 1e-3)
    differences = (shifted - tide[:, None]).std(axis=0) / size
    noise = _NOISE_ALLOWANCE * np.hypot(own_noise, other_noise) / size
    return Mismatch(differences[len(_CLOCK_ERRORS) // 2], differences.min(), noise)


def _hours_near(piece: Piece, moment: np.datetime64) -> tuple[np.ndarray, np.ndarray]:
    """One reading an hour, from up to a year of valid ones nearest to `moment`."""
    valid = ~np.isnan(piece.level)
    time, level = piece.time[valid], piece.level[valid]
    distance = np.abs(time - moment)
    near = np.flatnonzero(distance <= distance.min() + _WINDOW)
    rows = near[np.unique(time[near].astype("datetime64[h]"), return_index=True)[1]]
    return time[rows].astype("datetime64[m]"), level[rows]


def _fit(time: np.ndarray, level: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """Return the complex basis, its coefficients, and the fitted tide's standard error."""
    basis = phasors(time, _NAMES, DEFAULT_LATITUDE).at(np.arange(len(time))) @ _WEIGHTS
    design = np.column_stack([basis.real, -basis.imag, level])
    # Without their daily means, surges and datum shifts hardly disturb the fit.
    _, starts, sizes = np.unique(time.astype("M8[D]"), return_index=True, return_counts=True)
    design -= np.repeat(np.add.reduceat(design, starts) / sizes[:, None], sizes, axis=0)
    gram = design.T @ design
    solution = np.linalg.lstsq(gram[:-1, :-1], gram[:-1, -1], rcond=1e-8)[0]
    residual = (design[:, -1] - design[:, :-1] @ solution).std()
    cosines, sines = np.split(solution, 2)
    return basis, cosines + 1j * sines, residual * np.sqrt(len(_GROUPS) / len(time))


def _not_one_station(one: Piece, other: Piece, reason: str) -> SurgemaxError:
    return SurgemaxError(
        f"{one.station.label} and {other.station.label} do not seem to be from one station: "
        f"{reason}. Give the files of one station at a time, in one time zone and unit. If they "
        f"are, add {example('overrule', 'station')} (`overrule`).",
        code="different_stations",
    )
