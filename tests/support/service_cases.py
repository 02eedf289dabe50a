"""Small synthetic records for the download tests."""

import numpy as np

RECORDS = {"gesla": "saint_john-65-can-meds", "chs": "00065", "noaa": "8454000", "uhslc": "275"}
# The route and part of the address of a service's requests for levels.
LEVEL_REQUESTS = {
    "gesla": ("erddap", "sea_level"),
    "chs": ("chs", "/data"),
    "noaa": ("noaa", "hourly_height"),
    "uhslc": ("uhslc", "/csv/"),
}


def tide(first, last, every=1):
    """Times and millimetre-rounded levels for the calendar years `first` to `last`."""
    times = np.arange(f"{first}-01-01", f"{last + 1}-01-01", every, dtype="datetime64[h]")
    return times, np.round(4 + 3 * np.sin(times.astype(float) * 2 * np.pi / 12.42), 3)


def sparse_tide(first, last):
    """A value every few days: enough where only the bookkeeping is under test."""
    return tide(first, last, every=101)
