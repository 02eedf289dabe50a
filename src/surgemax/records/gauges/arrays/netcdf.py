"""Open a NetCDF file, version 3 or 4, as CF variables."""

import errno
from functools import partial
from typing import Any

import netCDF4
import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.arrays.cf import cf_readings
from surgemax.records.gauges.arrays.variables import Variable
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.passing import raise_if_passing
from surgemax.records.gauges.readings import Readings

NETCDF = "CF NetCDF"


def read_netcdf(data: bytes, label: str, options: ReadOptions, notes: Notes) -> Readings:
    """Read the file whose bytes are `data`."""
    notes.routine(f"Read {{n}} file(s) as {NETCDF}", code="format")
    try:
        # The library takes a name that looks like an address for one, so it gets no label.
        with netCDF4.Dataset("gauge", memory=data) as dataset:
            dataset.set_auto_maskandscale(False)
            dataset.set_auto_chartostring(False)
            variables = [
                Variable(name, each.dimensions, _attributes(each), partial(_load, each))
                for name, each in dataset.variables.items()
            ]
            return cf_readings(variables, dataset.__dict__, label, NETCDF, options, notes)
    except (OSError, RuntimeError, IndexError, MemoryError) as error:
        # The bytes are in memory, where these two mean that the library read past their end.
        if getattr(error, "errno", None) not in (errno.EPERM, errno.EINVAL):
            raise_if_passing(error, label)
        raise SurgemaxError(
            f"{label} is a NetCDF file that is cut short or damaged ({error}). Download it again.",
            code="damaged",
        ) from error


def _attributes(variable: Any) -> dict[str, Any]:
    """Cells that were never written hold the library's own fill value."""
    fill = variable.get_fill_value() if np.dtype(variable.dtype).itemsize > 1 else None
    return ({} if fill is None else {"_FillValue": fill}) | variable.__dict__


def _load(variable: Any) -> np.ndarray:
    return np.asarray(variable[...])
