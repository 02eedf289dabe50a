import netCDF4
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from surgemax.common.errors import SurgemaxError
from surgemax.hazard.design.ar6 import SHIPPED, shipped_projection
from surgemax.hazard.design.files import read_projection
from surgemax.records.side_files.statements import baselines_said

NEWPORT = (41.505, -71.327)


def read(tmp_path, text, encoding="utf-8", **settings):
    (tmp_path / "rise.csv").write_bytes(text.encode(encoding))
    return read_projection(tmp_path / "rise.csv", NEWPORT, **settings)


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
    assert list(scenarios) == ["SSP2-4.5", "High End"]
    rise = scenarios["SSP2-4.5"].rise([2150], score * np.array([-2, 0.5, 2]))[0]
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
    header, *rows = (reference / "sea_level/noaa_2022.csv").read_text().splitlines(keepends=True)
    text = header.replace("Latitude,Longitude", "Lat,Long") + "".join(rows[:600])
    (tmp_path / "noaa.csv").write_text("A scenario, in words,,\n" * 17 + text)
    noaa = read_projection(tmp_path / "noaa.csv", (21.95, -159.36))
    assert (noaa.baseline, noaa.site) == ((2005, 2005), "the gauge Nawiliwili Bay, 1 km away")
    assert noaa.scenarios["intermediate-low"].rises[2, [0, 4, -1]].tolist() == [0, 0.27, 1.19]
    with pytest.raises(SurgemaxError, match="nearest site is"):
        read_projection(tmp_path / "noaa.csv", (-33.9, 18.4))
    for cut in (text[:-20], text[: text.rindex("\n", 0, -1) + 1]):
        assert refusal(tmp_path, cut).code == "file_damaged"


PLAIN = "year,rise\n2030,0.15\n2120,1.10\n"


def refusal(tmp_path, text, **settings):
    with pytest.raises(SurgemaxError, match=r"rise\.csv") as caught:
        read(tmp_path, text, **settings)
    return caught.value


def last_rises(projection):
    return {
        name: dict(zip(each.quantiles.tolist(), each.rises[:, -1].round(3).tolist(), strict=True))
        for name, each in projection.scenarios.items()
    }


@pytest.mark.parametrize(
    "comment",
    [
        "includes land subsidence of 2 mm/yr",
        "Site: Ft. Myers",
        "Ft. Lauderdale",
        "Sea level rise in Ft. Myers",
        "Sea level rise (Ft Pierce)",
        "Reference: Sweet et al. (2022)",
        "Subsidence, in mm, is included",
        "Rates in mm per year are in the appendix",
        "Values in metres, converted from feet",
        "Rounded to 1 cm; the gauge is 300 feet from the quay",
        "Prepared by M. Foot, in March 2020",
        "Warming is relative to 1850-1900",
        "Columns: year, rise",
        "Land motion values in mm",
        "Values rounded to cm",
        "Client: CM Engineering",
    ],
)
def test_a_comment_moves_neither_unit_nor_baseline(tmp_path, comment):
    for text in (f"# {comment}\n{PLAIN}", f"{PLAIN}# {comment}\n"):
        projection = read(tmp_path, f"# relative to 1995-2014\n{text}")
        assert last_rises(projection) == {"own": {0.5: 1.1}}
        assert projection.baseline == (1995, 2014)


@pytest.mark.parametrize(
    ("text", "units", "metres", "origin"),
    [
        ("# Values in feet. Drawing no. M. 4\nyear,rise\n2120,3.6", None, 1.097, "a line"),
        ("Values in US survey feet\nyear,rise\n2120,3.6", None, 1.097, "a line"),
        ("year,slrft\n2120,3.6", None, 1.097, "the headings"),
        ("Units,ft\nyear,rise\n2120,3.6", None, 1.097, "a line"),
        ("Sea level rise at Newport (cm)\nyear,rise\n2120,110", None, 1.1, "a line"),
        ("year,rise\n2100,14\nAll values are in inches", None, 0.356, "a line"),
        ("year,rise,unit\n2030,15,cm\n2120,3.6,ft", None, 1.097, "the rows"),
        ("year,rise\n2120,110 cm", None, 1.1, "the rows"),
        ("year,rise (inches)\n2100,14", None, 0.356, "the headings"),
        ("year,rise\n,in\n2100,14", None, 0.356, "the headings"),
        ("year,rise in cm relative to 2000\n2120,110", "cm", 1.1, "the headings"),
        ('year,rise_mm\n2030,150\n"2,120","1,100"', None, 1.1, "the headings"),
        ("year;rise_m\n2030;0,150\n2120;1,100", None, 1.1, "the headings"),
        ("# Newport (ft)\nyear,rise\n2120,3.6", "ft", 1.097, "`design.units`"),
    ],
)
def test_where_a_unit_may_come_from(tmp_path, text, units, metres, origin):
    projection = read(tmp_path, f"{text}\n", units=units)
    assert last_rises(projection) == {"own": {0.5: metres}}
    assert projection.units_from.startswith(origin)


@pytest.mark.parametrize(
    ("line", "years"),
    [
        ("relative to 1995-14", (1995, 2014)),
        ("Baseline period: 1981/00", (1981, 2000)),
        ("Rise above the 1991 to 2009 mean (Sweet et al. 2022)", (1991, 2009)),
        ("From a 1986-2005 baseline", (1986, 2005)),
        ("relative to the tidal epoch 1983-2001", (1983, 2001)),
        ("Baseline: AR6 (1995-2014)", (1995, 2014)),
        ("Baseline,2000", (2000, 2000)),
        ("Reference: UKCP18, 2018", None),
    ],
)
def test_a_baseline_is_plainly_stated(tmp_path, line, years):
    assert read(tmp_path, f"{line}\n{PLAIN}").baseline == years


@given(st.integers(1900, 2030), st.integers(0, 40), st.sampled_from(["-", " - ", " to ", "/"]))
def test_a_short_range_is_the_long_one(first, length, dash):
    for last in (str(first + length), str(first + length)[2:]):
        assert list(baselines_said([f"relative to {first}{dash}{last}"])[0]) == [
            (first, first + length)
        ]


@pytest.mark.parametrize(
    "text",
    [
        "Sea level rise projections - feet\nyear,rise\n2100,1.8",
        "Feet of sea level rise\nyear,rise\n2100,1.8",
        "Units: imperial\nyear,rise\n2100,1.8",
        "year,rise (')\n2100,1.8",
        "year,rise,notes\n2100,1.8,feet",
    ],
)
def test_feet_that_could_pass_for_metres_are_asked_about(tmp_path, text):
    with pytest.raises(SurgemaxError) as caught:
        read(tmp_path, f"{text}\n")
    assert caught.value.code == "unit_unclear"
    assert last_rises(read(tmp_path, f"{text}\n", units="ft")) == {"own": {0.5: 0.549}}


@pytest.mark.parametrize(
    ("rises", "doubted"),
    [((10, -99, 70), True), ((10, 25, 0), True), ((-30, -60, -110), False), ((-9, -20, 30), False)],
)
def test_a_rise_that_turns_into_a_fall_is_doubted_but_uplift_is_not(tmp_path, rises, doubted):
    notes = read(tmp_path, "year,rise_cm\n2030,{}\n2050,{}\n2100,{}\n".format(*rises)).notes
    assert [note.code for note in notes] == ["projection_column_unclear"] * doubted


RANGE = {0.17: 0.4, 0.5: 1.1, 0.83: 2.6}
THREE = [{0.5: rise} for rise in RANGE.values()]


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("lo,rise,hi", {"own": RANGE}),
        ("Lower bound,Best estimate,Upper bound", {"own": RANGE}),
        ("Likely range low,Mean,Likely range high", {"own": RANGE}),
        ("lower (17%),median,upper (83%)", {"own": RANGE}),
        ("17th percentile,50th percentile,83rd percentile", {"own": RANGE}),
        ("0.17,0.5,0.83", {"own": RANGE}),
        ("q17_m,q50_m,q83_m", {"own": RANGE}),
        ("ssp245_17pc,ssp245_50pc,ssp245_83pc", {"ssp245": RANGE}),
        ("RCP8.5 low,RCP8.5,RCP8.5 high", {"RCP8.5": RANGE}),
        ("high_17,high_50,high_83", {"high": RANGE}),
        ("0.5,1.0,1.5", dict(zip(["0.5", "1.0", "1.5"], THREE, strict=True))),
        ("rcp_26,rise_warm,H++", dict(zip(["rcp_26", "warm", "H++"], THREE, strict=True))),
        ("Low,Int-Low,High", dict(zip(["Low", "Int-Low", "High"], THREE, strict=True))),
        ("1.5C,2°C,4C", dict(zip(["1.5C", "2°C", "4C"], THREE, strict=True))),
    ],
)
def test_every_range_and_scenario_in_a_heading_is_used(tmp_path, head, expected):
    assert last_rises(read(tmp_path, f"year,{head}\n2120,0.4,1.1,2.6\n")) == expected


@pytest.mark.parametrize(
    "text",
    [
        ",1.5,,H++,\nyear,low,high,low,high\n2030,0,.1,0,.2\n2120,.3,.8,.9,1.9\n",
        "year,1.5,,H++,\n,17%,83%,17%,83%\n2030,0,.1,0,.2\n2120,.3,.8,.9,1.9\n",
        "scenario,year,low,high\n1.5,2030,0,.1\n,2120,.3,.8\nH++,2120,.9,1.9\n",
        "case,percentile,2030,2120\n1.5,17,0,.3\n1.5,83,.1,.8\nH++,17,0,.9\nH++,83,.2,1.9\n",
        "lat,lon,scenario,year,lo,hi\n41.5,-71.3,1.5,2120,.3,.8\n41.5,-71.3,H++,2120,.9,1.9\n"
        "42.4,-71,1.5,2120,.2,.7\n",
    ],
)
def test_each_layout_gives_the_same_scenarios_named_as_typed(tmp_path, text):
    expected = {"1.5": {0.17: 0.3, 0.83: 0.8}, "H++": {0.17: 0.9, 0.83: 1.9}}
    assert last_rises(read(tmp_path, text)) == expected


def test_what_is_not_used_is_named_and_a_lookalike_is_a_reason_for_review(tmp_path):
    head = "year,observed,temperature_rise,ssp245_5pc,ssp245_95pc,comment"
    rows = "1890,-0.1,0,,,old\n2000,0,0.5,,,\n2030,,1.5,0.1,0.2,\n2120,,3,0.4,1.1,\n"
    projection = read(tmp_path, f"{head}\n{rows}")
    assert last_rises(projection) == {"ssp245": {0.05: 0.4, 0.95: 1.1}}
    (note,) = projection.notes
    assert note.code == "projection_unused"
    assert all(words in note for words in ("`observed`, `temperature_rise`, `comment`", "1890"))
    doubt, _ = read(tmp_path, "year,rise,stoom\n2030,0.1,0.2\n2120,1,2\n").notes
    assert doubt.code == "projection_column_unclear" and "`stoom`" in doubt
    doubt, _ = read(tmp_path, "site,year,rise\nA,2030,0.1\nB,2120,1\n").notes
    assert doubt.code == "projection_column_unclear" and "`site`" in doubt


def test_with_years_across_a_rows_label_may_give_its_unit_or_quantile(tmp_path):
    assert last_rises(read(tmp_path, ",2030,2100\nA (ft),0.5,3\n")) == {"A (ft)": {0.5: 0.914}}
    text = "Year,2030,2120\nlow,0,0.4\nmedian,0.1,1.1\nhigh,0.2,2.6\n"
    assert last_rises(read(tmp_path, text)) == {"own": RANGE}


@pytest.mark.parametrize(
    ("text", "units", "code"),
    [
        (f"# Site elevation, in feet\n{PLAIN}", None, "unit_unclear"),
        (f"# Tide gauge data in mm\n{PLAIN}", None, "unit_unclear"),
        ("year,rise,low,high\n2100,about 1,0.5,2\n", None, "not_a_number"),
        (f"# Newport (ft)\n{PLAIN}", None, "unit_unclear"),
        (f"# Values in feet\n# Units: m\n{PLAIN}", None, "unit_unclear"),
        ("# Values in feet\nyear,rise_cm\n2100,80\n", None, "unit_unclear"),
        ("year,rise_cm\n2100,80\n", "mm", "unit_unclear"),
        ("year,rise,unit\n2100,8,mm/yr\n", None, "unit_unclear"),
        ("year,rise,unit\n2050,1,ft\n2075,50,cm\n2100,3,\n", None, "unit_unclear"),
        (f"# relative to 2000\n# baseline 1995-2014\n{PLAIN}", None, "baseline_unclear"),
        (f"# Baseline as in Sweet (2022)\n{PLAIN}", None, "baseline_unclear"),
        ("year,rise\n2030,4\n2050,7\n2100,14\n", None, "rise_implausible"),
        (PLAIN, "cm", "rise_implausible"),
        (f"# Revised relative to the 2019 report\n{PLAIN}", None, "baseline_unclear"),
        ("year,rise,likely\n2100,0.5,0.3 to 0.8\n", None, "range_unclear"),
        ("year,rise,sd\n2100,0.8,0.2\n", None, "range_unclear"),
        ("year,rise,rise\n2100,0.8,1.2\n", None, "columns_ambiguous"),
        ("year,rise (mm/yr)\n2100,8\n", None, "no_rises"),
        ("year,low,high\n2050,0.1,\n2100,0.5,1\n", None, "rises_faulty"),
        ("year,rise,low,high\n2030,0.2,0.1,0.3\n2120,1.1", None, "file_damaged"),
    ],
)
def test_what_is_ambiguous_is_a_question(tmp_path, text, units, code):
    assert refusal(tmp_path, text, units=units).code == code


def test_feet_that_pass_for_metres_and_an_overruled_baseline_are_doubted(tmp_path):
    text = "# relative to 2000\nyear,rise\n2030,0.5\n2120,3.6\n"
    projection = read(tmp_path, text, baseline=(1995, 2014))
    assert [note.code for note in projection.notes] == ["rise_unit_doubtful", "baseline_overruled"]
    assert projection.baseline == (1995, 2014)
    assert not read(tmp_path, text, units="m").notes


def test_knmis_table_and_noaas_netcdf_as_published(reference):
    knmi = read_projection(reference / "side_files/knmi14.csv", NEWPORT, "cm")
    assert last_rises(knmi) == {
        "low": {0.05: 0.277, 0.95: 0.757},
        "high": {0.05: 0.509, 0.95: 0.989},
    }
    ours = read_projection(reference / "sea_level/noaa_2022_local.nc", (41.807, -71.401))
    assert ours.baseline == (2000, 2000) and "Providence" in ours.site
    # NOAA's table has these for 2100, from 2005, and 2 cm from 2000 to 2005.
    medians = [each.median(np.array([2100])).item() for each in ours.scenarios.values()]
    assert medians == pytest.approx(np.array([0.47, 0.66, 1.11, 1.48, 1.90]) + 0.02, abs=0.02)


def ar6_like(path, millimetres, source="", kind="NETCDF4"):
    """A synthetic file of the global mean, in AR6's layout."""
    values = {"quantiles": [0.17, 0.5, 0.83], "years": [2050, 2100], "locations": [-1]}
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.source = source
        for name, each in values.items():
            file.createDimension(name, len(each))
            file.createVariable(name, "f4", name)[:] = each
        for name in ("lat", "lon"):
            file.createVariable(name, "f4", "locations")[:] = 0
        rises = millimetres * np.outer([0.8, 1, 1.3], [0.4, 1])[..., None]
        file.createVariable("sea_level_change", "i2", tuple(values))[:] = rises
    return path


@pytest.mark.parametrize(
    ("name", "millimetres", "source"),
    [
        ("AIS_ssp245", 550, ""),
        ("a", 550, "Generated with files: glaciers-x.nc"),
        ("ssp585", 300, ""),
    ],
)
def test_one_component_of_ar6_is_refused(tmp_path, name, millimetres, source):
    with pytest.raises(SurgemaxError) as caught:
        read_projection(ar6_like(tmp_path / f"{name}.nc", millimetres, source), NEWPORT)
    assert caught.value.code == "rise_component"


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_netcdf_file_that_is_cut_short_is_called_damaged(tmp_path, kind):
    path = ar6_like(tmp_path / "total_ssp245.nc", 550, "x" * 5000, kind)
    assert last_rises(read_projection(path, NEWPORT))["ssp245"][0.5] == 0.55
    whole = path.read_bytes()
    for size in (10, len(whole) // 2, len(whole) - 4):
        path.write_bytes(whole[:size])
        with pytest.raises(SurgemaxError, match="total_ssp245") as caught:
            read_projection(path, NEWPORT)
        assert caught.value.code == "file_damaged"


def test_past_2100_the_local_difference_from_the_global_rise_keeps_its_rate():
    projection = shipped_projection(NEWPORT)
    local = projection.scenarios["ssp245"].median(np.array([2080, 2100, 2150]))
    apart = local - [0.403, 0.556, 0.919]  # AR6's global medians
    assert apart[2] == pytest.approx(apart[1] + 2.5 * (apart[1] - apart[0]))
    assert projection.extended_after == 2100
