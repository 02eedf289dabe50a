import numpy as np
import pytest

from surgemax.common.errors import SurgemaxError
from surgemax.hazard.design.ar6 import SHIPPED, shipped_projection
from surgemax.hazard.design.files import read_projection

NEWPORT = (41.505, -71.327)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "rise.csv").write_bytes(text.encode(encoding))
    return read_projection(tmp_path / "rise.csv", (None, None))


@pytest.mark.parametrize(
    ("text", "encoding", "baseline"),
    [
        ("year,rise\n2100,0.8\n2050,0.25\n", "utf-8-sig", None),
        ("Year;Rise (cm)\r\n2050;25,0\r\n2100;80,0\r\n;\r\n", "cp1252", None),
        ("# Baseline: 1981–2000\nyear\trise_mm\n2050\t250\n2100\t800\n", "utf-16", (1981, 2000)),
        ("relative to 2005, in cm\n\nyear  rise\n2050  25\n2100  80\n", "utf-8", (2005, 2005)),
        ('"year","rise","baseline"\n2050,0.25,1995-2014\n2100,0.8,\n', "utf-8", (1995, 2014)),
    ],
)
def test_a_plain_table_as_people_save_it(tmp_path, text, encoding, baseline):
    projection = read(tmp_path, text, encoding)
    (scenario,) = projection.scenarios.values()
    assert projection.baseline == baseline and scenario.years.tolist() == [2050, 2100]
    assert scenario.rise([2050, 2075], np.array([-2, 2])) == pytest.approx(
        np.array([[0.25] * 2, [0.525] * 2])
    )


@pytest.mark.parametrize(
    ("head", "score"), [("rise_low,rise,rise_high", 0.954), ("p5,p50,p95", 1.645)]
)
def test_a_range_is_linear_in_normal_scores_and_beyond(tmp_path, head, score):
    rows = "SSP2-4.5,2050,0.1,0.2,0.4\nSSP2-4.5,2150,1,2,4\nHigh End,2150,2,3,5\n"
    scenarios = read(tmp_path, f"scenario,year,{head}\n{rows}").scenarios
    assert list(scenarios) == ["ssp245", "high-end"]
    rise = scenarios["ssp245"].rise([2150], score * np.array([-2, 0.5, 2]))[0]
    assert rise == pytest.approx([0, 3, 6], abs=0.002)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time,level\n2020,1\n", "not a known kind"),
        ("year,depth\n2050,1\n", "no column of the rise"),
        ("year,rise\n2050,0.2\n2100,tbc\n", "line 3: `rise` is 'tbc'"),
        ("year,rise\n2050,0.2\n2100,0,8\n", "line 3: more values"),
        ("year,rise\n2050,25\n2100,80\n", "too great for metres"),
        ("year,rise\n2050,0.2\n2050,0.3\n", "two rises for one year"),
        ("year,low,rise,high\n2050,0.3,0.2,0.1\n", "a low rise is above"),
        ("year,rise\n50,0.2\n", "years from 1900"),
    ],
)
def test_a_bad_table_is_refused_with_the_remedy(tmp_path, text, expected):
    with pytest.raises(SurgemaxError, match=expected):
        read(tmp_path, text)


@pytest.mark.parametrize("place", [NEWPORT, (1.44, 125.19), (-16.8, -179.99)])
def test_the_shipped_table_holds_the_official_values(reference, place):
    ours = shipped_projection(place)
    assert SHIPPED.stat().st_size < 2e6
    for name in ("ssp119", "ssp585"):
        theirs = read_projection(reference / f"sea_level/ar6_{name}.nc", place)
        official = theirs.scenarios[name].rises
        np.testing.assert_array_equal(ours.scenarios[name].rises[:, :9], official)
        assert theirs.extended_after is None and official.shape[1] == 9
        assert ours.site.endswith(theirs.site.rpartition(",")[2])


def test_nasas_workbook_and_noaas_table(reference, tmp_path):
    nasa = read_projection(reference / "sea_level/nasa_tool_global.xlsx", NEWPORT)
    assert nasa.is_global and nasa.baseline == (1995, 2014) and len(nasa.scenarios) == 5
    assert nasa.scenarios["ssp119"].median(np.array([2050, 2150])).tolist() == [0.176, 0.569]
    text = (reference / "sea_level/noaa_2022.csv").read_text()
    (tmp_path / "noaa.csv").write_text("A scenario, in words,,\n" * 17 + text)
    noaa = read_projection(tmp_path / "noaa.csv", (21.95, -159.36))
    assert (noaa.baseline, noaa.site) == ((2005, 2005), "the gauge Nawiliwili Bay, 1 km away")
    assert noaa.scenarios["intermediate-low"].rises[2, [0, 4, -1]].tolist() == [0, 0.27, 1.19]
    with pytest.raises(SurgemaxError, match="nearest site is"):
        read_projection(tmp_path / "noaa.csv", (-33.9, 18.4))
