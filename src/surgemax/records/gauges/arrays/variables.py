"""One array with CF attributes, from NetCDF or xarray: its numbers, texts and times."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.options import setting
from surgemax.records.gauges.readings import to_double, to_seconds
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times.counts import clock_from_counts
from surgemax.records.gauges.times.epochs import JULIAN_DAY_ZERO, NAMED_EPOCHS, epoch_in

_REAL_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")
_PACKING = ("scale_factor", "add_offset")
_COARSEST_TIME = 120  # seconds between neighbouring floats


@dataclass(frozen=True)
class Variable:
    """`load` returns the stored array, with no fill value masked and no scale applied."""

    name: str
    dims: tuple[str, ...]
    attrs: Mapping[str, Any]
    load: Callable[[], np.ndarray]

    @cached_property
    def stored(self) -> np.ndarray:
        """The array, loaded when first needed."""
        return self.load()

    def attr(self, key: str) -> str:
        """An attribute as text, empty if absent."""
        return str(self.attrs.get(key, "")).strip()

    @property
    def description(self) -> str:
        """All that the variable is called, folded."""
        return fold(f"{self.name} {self.attr('standard_name')} {self.attr('long_name')}")

    def numbers(self) -> np.ndarray:
        """The values that the stored ones stand for, with NaN for fill values."""
        values = self._unpacked(self.stored)
        for key in ("_FillValue", "missing_value"):
            for fill in self._numeric(key):
                values[np.isclose(self.stored, fill, rtol=1e-7, atol=0)] = np.nan
        return values

    def valid_range(self) -> tuple[float, float]:
        """The declared limits. CF wants them packed like the data, but writers do not all agree."""
        limits = [-np.inf, np.inf]
        for side, key in enumerate(("valid_min", "valid_max")):
            if len(limit := self._numeric(key)) or len(limit := self._numeric("valid_range")):
                packed = limit.dtype.kind != "f" or self.stored.dtype.kind == "f"
                limits[side] = (self._unpacked(limit) if packed else to_double(limit))[-side]
        return min(limits), max(limits)

    def texts(self) -> list[str]:
        """The entries as text. In a character array the last dimension runs along each."""
        cells = self.stored
        if cells.dtype == "S1" and cells.ndim and cells.size:
            cells = np.ascontiguousarray(cells).view(f"S{cells.shape[-1]}")
        return [_decoded(cell).strip("\0 ") for cell in cells.ravel().tolist()]

    def times(self, label: str) -> tuple[np.ndarray, str | None]:
        """Return clock readings as datetime64[s], and their zone if the units name one."""
        if self.stored.dtype.kind == "M":
            return to_seconds(self.stored), None
        calendar, units = self.attr("calendar").lower(), self.attr("units")
        # With a modern start, "julian" may be a mistake for "standard", 13 days apart.
        if calendar == "julian" and JULIAN_DAY_ZERO in units:
            calendar = "standard"
        epoch = epoch_in(units, calendar.startswith("proleptic")) or NAMED_EPOCHS.get(units.lower())
        if epoch is None or calendar not in _REAL_CALENDARS or self.stored.dtype.kind not in "iuf":
            raise SurgemaxError(
                f"{label}: {self.name!r} has the units {units!r} and the calendar "
                f"{calendar or 'standard'!r}. Times need the standard calendar and units such as "
                f"'hours since 1950-01-01'. Set {setting('time_format')} if the units are wrong.",
                code="bad_time_units",
            )
        counts = self.numbers()
        if self.stored.dtype.kind == "f" and self.stored.dtype.itemsize == 4:
            counts = np.where(np.isnan(counts), np.nan, self.stored.astype(float))
            spacing = np.spacing(np.float32(np.nanmax(np.abs(counts), initial=0))) * epoch.step
            if spacing > _COARSEST_TIME and np.nansum(counts * epoch.step % 1800):
                raise SurgemaxError(
                    f"{label}: {self.name!r} is in single precision, which blurs its times by "
                    f"{spacing / 60:.0f} minutes. Write it again with double-precision times.",
                    code="bad_time_units",
                )
        return clock_from_counts(counts, epoch), epoch.zone

    def _numeric(self, key: str) -> np.ndarray:
        values = np.atleast_1d(self.attrs.get(key, []))
        try:
            return values if values.dtype.kind in "iuf" else values.astype(float)
        except (TypeError, ValueError):
            return np.empty(0)

    def _unpacked(self, stored: np.ndarray) -> np.ndarray:
        if stored.dtype.kind == "i" and self.attr("_Unsigned").lower() == "true":
            stored = stored.astype(f"u{stored.dtype.itemsize}")
        values = np.array(to_double(stored))
        # In single precision a factor of 0.001 is 0.00100000005; its shortest spelling is exact.
        scale, shift = ([float(str(x)) for x in self._numeric(key)] for key in _PACKING)
        if scale or shift:
            values = np.array(np.round(values * [*scale, 1][0] + [*shift, 0][0], 9))
        return values


def _decoded(cell: object) -> str:
    if not isinstance(cell, bytes):
        return str(cell)
    try:
        return cell.decode()
    except UnicodeDecodeError:
        return cell.decode("cp1252", errors="replace")
