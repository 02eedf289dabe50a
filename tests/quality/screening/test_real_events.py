"""Model-labelled events in real records, each screened within the years around it."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from surgemax.extremes.maxima import annual_maxima
from surgemax.quality.flags import find_flags
from surgemax.quality.screening.cut_off import cut_off
from surgemax.quality.screening.screen import screen
from surgemax.records.gauges.read import read_gauge
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge

AROUND, NEAR = pd.Timedelta(days=2 * 365), pd.Timedelta(days=1)
HURRICANES = {
    "gauges/providence_*": ["1944-09-15", "1960-09-12", "1985-09-27", "1991-08-19"],
    "gauges/grand_isle/*": ["2005-08-29", "2005-09-23", "2008-09-01", "2008-09-12", "2012-08-29"],
    "formats/490-01-JAN-2003_slev.csv": ["2003-09-29"],
    "world/h275.nc": ["2003-09-29"],
}


@cache
def record(*files):
    return read_gauge(files).series


def screened_around(series, time):
    """The screening, and the surges near the time before and after it."""
    hourly, harmonics = decompose(series[(series["time"] - time).abs() <= AROUND])
    result = screen(hourly, harmonics, find_flags(hourly))
    surges = (residual_surge(table).set_index("time")["surge"] for table in (hourly, result.hourly))
    return result, *(surge[time - NEAR : time + NEAR] for surge in surges)


@pytest.mark.parametrize("label", ["fault", "tsunami", "real", "cut_off"])
def test_labelled_events(reference, label):
    events = pd.read_csv(reference / "world/events.csv").query("label == @label")
    assert len(events)
    for event in events.itertuples():
        time = pd.Timestamp(event.time).tz_localize(None)
        result, before, after = screened_around(record(reference / f"world/{event.id}.nc"), time)
        if label in ("fault", "tsunami"):
            assert np.isnan(after[time]), event
            assert not after.max() > before[time] / 2, event
        else:
            surge = residual_surge(result.hourly)
            maxima = annual_maxima(surge["time"].to_numpy(), surge["surge"].to_numpy())
            cut = cut_off(result.hourly, maxima)[maxima["time"] == time]
            assert cut.tolist() == [label == "cut_off"], event


@pytest.mark.parametrize("pattern", HURRICANES)
def test_hurricanes_stay_and_are_not_doubted(gauge_files, pattern):
    for day in pd.to_datetime(HURRICANES[pattern]):
        result, before, after = screened_around(record(*gauge_files(pattern)), day + NEAR / 2)
        peak, findings = before.idxmax(), result.findings
        assert after[peak] == pytest.approx(before[peak], abs=0.05), day
        assert findings[(findings["start"] <= peak) & (peak <= findings["end"])].empty, day
