import numpy as np
import pytest
from scipy.signal import lfilter

from surgemax.quality.contents import seems_to_hold
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.read import read_gauge
from surgemax.records.synthetic.gauge import complete_record
from surgemax.tides.decompose import decompose

SEA = complete_record(1, (2001, 2003))
SURGE = SEA["level"] - SEA["mean_level"] - SEA["tide"]
RNG = np.random.default_rng(1)
RAIN = np.where(RNG.random(len(SEA)) < 0.08, RNG.exponential(1, len(SEA)), 0)
SERIES = {
    "a tidal sea about zero": (SURGE + SEA["tide"], "water"),
    "a sea with a faint tide": (SURGE + 0.02 * SEA["tide"], "water"),
    "a lake": (SURGE + 174, "water"),
    "residuals": (SURGE + 0.05, "surge"),
    "rain": (RAIN, "rainfall"),
    "a river": (5 + 20 * lfilter([0.1], [1, -0.98], RAIN) ** 2, "flow"),
}


@pytest.mark.parametrize("name", SERIES)
def test_synthetic_series(name):
    level, expected = SERIES[name]
    assert seems_to_hold(*decompose(SEA[["time"]].assign(level=level))) == expected


@pytest.mark.parametrize("years", [1, 10])
def test_the_baltic_about_its_mean_is_water_and_a_hindcast_is_surge(reference, years):
    baltic = read_gauge([reference / "world/h826.nc"]).series[-years * 8766 :]
    baltic = baltic.assign(level=baltic["level"] - baltic["level"].mean())
    assert seems_to_hold(*decompose(baltic)) == "water"
    path, options = (
        reference / "hindcast/hebrides_3h.csv.gz",
        ReadOptions(level_column="residual_m"),
    )
    assert seems_to_hold(*decompose(read_gauge([path], options).series[: years * 2922])) == "surge"
