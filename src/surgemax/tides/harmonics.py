"""Least-squares harmonic analysis and prediction."""

from dataclasses import dataclass

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.tides.astronomy import CONSTITUENTS, phasors, radians_per_hour
from surgemax.tides.normal_equations import normal_equations

RAYLEIGH_CYCLES = 0.95  # just under 1, so that a calendar year resolves the annual constituents
MIN_INDEPENDENT_SHARE = 0.1  # a variance inflation factor of 10


@dataclass(frozen=True)
class Harmonics:
    """A tide: `offset` plus, per constituent, f * amplitude * cos(V + u - phase)."""

    names: tuple[str, ...]
    amplitude: np.ndarray  # in the levels' unit
    phase: np.ndarray  # Greenwich phase lag, degrees
    latitude: float
    offset: float = 0.0

    @property
    def unresolved(self) -> tuple[str, ...]:
        """The standard constituents that this tide lacks."""
        return tuple(name for name in CONSTITUENTS if name not in self.names)

    def predict(self, times: np.ndarray) -> np.ndarray:
        """The tide at UTC `times`."""
        basis = phasors(times, self.names, self.latitude)
        weights = self.amplitude * np.exp(-1j * np.radians(self.phase))
        return self.offset + basis.combine(weights)


def fit_harmonics(times: np.ndarray, levels: np.ndarray, latitude: float) -> Harmonics:
    """Fit the standard constituents that the record can resolve to levels without gaps or trend."""
    gram, moments = normal_equations(phasors(times, CONSTITUENTS, latitude), levels)
    span_hours = (times.max() - times.min()) / np.timedelta64(1, "h")
    kept = _resolvable(gram, span_hours)
    if not kept:
        raise SurgemaxError(
            f"{len(times)} values over {span_hours:.0f} hours resolve no tidal constituent. "
            "Supply a longer hourly record.",
            code="no_constituent",
        )
    columns = _columns(kept)
    solution = np.linalg.solve(gram[np.ix_(columns, columns)], moments[columns])
    cosine, sine = solution[1::2], solution[2::2]
    return Harmonics(
        names=tuple(CONSTITUENTS[index] for index in kept),
        amplitude=np.hypot(cosine, sine),
        phase=np.degrees(np.arctan2(sine, cosine)) % 360,
        latitude=latitude,
        offset=float(solution[0]),
    )


def _columns(constituents: list[int]) -> list[int]:
    """The design's columns: the constant, then a cosine and a sine per constituent."""
    return [0] + [2 * index + part for index in constituents for part in (1, 2)]


def _resolvable(gram: np.ndarray, span_hours: float) -> list[int]:
    """Constituents that pass Rayleigh's criterion and that gaps or aliasing have not confounded."""
    cycles = radians_per_hour(CONSTITUENTS) * span_hours / (2 * np.pi)
    expected = gram[0, 0] / 2  # the sum of squares of a unit wave
    kept: list[int] = []
    for index in range(len(CONSTITUENTS)):
        if np.abs(np.append(cycles[kept], 0.0) - cycles[index]).min() < RAYLEIGH_CYCLES:
            continue
        old, new = _columns(kept), _columns([index])[1:]
        shared = gram[np.ix_(old, new)]
        explained = shared.T @ np.linalg.solve(gram[np.ix_(old, old)], shared)
        independent = np.linalg.eigvalsh(gram[np.ix_(new, new)] - explained)[0]
        if independent >= MIN_INDEPENDENT_SHARE * expected:
            kept.append(index)
    return kept
