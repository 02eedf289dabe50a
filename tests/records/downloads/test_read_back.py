"""The kept pieces read back as the series that was served."""

from pathlib import Path

import numpy as np
import pytest
from support.service_cases import RECORDS, tide

from surgemax.records.gauges.read import read_gauge


@pytest.mark.parametrize(
    ("service", "on_erddap"), [*((service, True) for service in RECORDS), ("gesla", False)]
)
def test_pieces_read_back(services, download, service, on_erddap):
    times, levels = tide(2019, 2020)  # a leap year, and an edge of every service's windows
    levels[1000:3000] = np.nan
    services.add(service, RECORDS[service], times, levels, on_erddap=on_erddap)
    files = download(service, (2019, 2020)).files
    series = read_gauge([Path(file) for file in files]).series
    served = ~np.isnan(levels)
    np.testing.assert_array_equal(series["time"].to_numpy(), times[served])
    np.testing.assert_allclose(series["level"], levels[served], atol=1e-9)
