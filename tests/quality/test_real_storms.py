import pandas as pd
import pytest

from surgemax.quality.flags import find_flags
from surgemax.records.gauges.read import read_gauge
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge

NEAR = pd.Timedelta(days=3)
STORMS = {
    "gauges/providence_*": ["1944-09-15", "1960-09-12", "1985-09-27", "1991-08-19"],
    "gauges/grand_isle/*": ["2005-08-29", "2005-09-23", "2008-09-01", "2008-09-12", "2012-08-29"],
    "formats/490-01-JAN-2003_slev.csv": ["2003-09-29"],
}


@pytest.mark.parametrize("pattern", STORMS)
def test_hurricanes_are_not_flagged(gauge_files, pattern):
    hourly = decompose(read_gauge(gauge_files(pattern)).series)[0]
    flags, surge = find_flags(hourly), residual_surge(hourly).set_index("time")["surge"]
    for day in pd.to_datetime(STORMS[pattern]):
        assert surge[day - NEAR : day + NEAR].max() > 0.6, day
        assert flags[(flags["start"] <= day + NEAR) & (flags["end"] >= day - NEAR)].empty, day
