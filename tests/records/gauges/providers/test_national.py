"""National agencies' files: real ones, and imitations of the ways in which they vary."""

import argparse
import shlex

import numpy as np
import pandas as pd
import pytest
from support.notes import codes, counted

from surgemax.cli.read import add_read_arguments, options_from
from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.read import read_gauge

# The flags to add, each as the first message spells it, and what the user knows besides.
SETTINGS = {
    "can1998.dtf": (["--level-column 6", "--flag-column 7", "--bad-flag"], "2"),
    "APSevilla.dat": (["--time-format matlab", "--units cm"], ""),
    "Coastal_Authority_MinutV2.csv": (["--overrule units", "--units m"], ""),
    "days_since_1970.csv": (["--time-format 'days since 1970-01-01'"], ""),
}


@pytest.mark.parametrize(
    "name",
    [
        "th1052202.dat",
        "vliz_realtime_h820_20201014.csv",
        "usgs_threemile.rdb",
        "REFMAR_3_BREST_head.txt",
    ],
)
def test_further_samples_need_no_setting_and_no_assumption(name, reference):
    folder = reference / "formats/national"
    expected = pd.read_csv(folder / "still_wrong.csv", index_col="file").loc[name, "hours":]
    record = read_gauge([folder / name])
    time, level = record.series.T.to_numpy()
    found = [len(time), f"{time[0]:%FT%TZ}", f"{time[-1]:%FT%TZ}", level[0], round(level.max(), 3)]
    assert pd.Series(found, expected.index)[expected.notna()].tolist() == expected.dropna().tolist()
    assert [note for note in record.notes if note.startswith("Assumed")] == []


def test_a_real_parquet_file_and_a_real_prediction(reference, same):
    path = reference / "formats/national/abed_obs.parquet"
    stored = pd.read_parquet(path)["bub"].rename("level")
    hourly = stored[stored.index.minute == 0].reset_index().astype({"time": "datetime64[s]"})
    same(read_gauge([path]), hourly)
    with pytest.raises(SurgemaxError, match="holds predicted tide"):
        read_gauge([path.with_name("DOVR_obs1.txt")])


def test_every_sample_reads_as_expected(reference):
    folder = reference / "formats/national"
    parser = argparse.ArgumentParser()
    add_read_arguments(parser)
    for name, expected in pd.read_csv(folder / "expected.csv", index_col="file").iterrows():
        flags, known = SETTINGS.get(name, ([], ""))
        if flags:
            with pytest.raises(SurgemaxError) as first:
                read_gauge([folder / name])
            assert [flag for flag in flags if flag not in str(first.value)] == [], name
        options = options_from(parser.parse_args(shlex.split(" ".join(["f", *flags, known]))))
        time, level = read_gauge([folder / name], options).series.T.to_numpy()
        found = [len(time), f"{time[0]:%FT%TZ}", f"{time[-1]:%FT%TZ}", level[0], level.max()]
        assert found == expected["hours":].tolist(), name


@pytest.fixture
def centimetres(tide):
    """Two days in whole centimetres, as they should be read from a clock `hours` ahead of UTC."""

    def make(hours=0):
        series = tide(periods=48).round({"level": 2})
        time = series["time"] - pd.Timedelta(hours=hours).as_unit("s")
        return [round(100 * level) for level in series["level"]], series.assign(time=time)

    return make


def test_bodc(tide, text, read, same):
    head = (
        "Port:              P0\nSite:              Cove, East\nLatitude:          54.1\n"
        "Longitude:         -0.5\nDatum information: The data refer to Chart Datum (ACD)\n"
        "Parameter code:    ASLVZZ01 = Surface elevation\n"
        "  Cycle    Date      Time      ASLVZZ01     Residual\n"
        " Number yyyy mm dd hh mi ssf           f            f"
    )
    series = tide(periods=200, freq="15min")
    flags = {4: ("", "M", "M"), 8: ("", "N", "N"), 12: ("T", "T", "T"), 16: ("M", "", "")}
    rows = [
        "{:6}) {:%Y/%m/%d %H:%M:%S}{a:1} {:10.4f}{b:1} 0.0100{c}".format(
            i + 1, t, v, **dict(zip("abc", flags.get(i, ("", "", "")), strict=True))
        )
        for i, (t, v) in enumerate(series.to_numpy())
    ]
    improbable = text(tide("2004", 30), head, "{i}) {t:%Y/%m/%d %H:%M:%S} {v}M 0.1M")
    record = read("\n".join([head, *rows]) + "\n" + improbable)
    same(record, series[::4].drop([4, 8, 16]))
    assert (record.name, record.latitude, record.datum) == ("Cove, East", 54.1, "Chart Datum (ACD)")
    assert counted(record.notes, "flagged_kept") == [1]


RESEARCH = "900A Cove               Nowhere             2003 06570S 079510W "
MONTHLY = "900CovFSLRAD  {} TMZONE=GMT    REF={} 60 JAN 03 M 31"


@pytest.mark.parametrize(
    ("head", "hours", "shift"),
    [
        (RESEARCH + "0000 3 00000R MM", 0, 0),
        (RESEARCH + "0055 1 00100R MM", 5.5, 0.1),
        (RESEARCH + "-035 1 00000X MM", -3.5, 0),
        ("900Cove    2003  LAT=06 57.0S  LONG=079 51.0W  TIMEZONE=GMT", 0, 0),
        (MONTHLY.format("LAT=06 57.0S LONG=079 51.0W", "00000"), 0, 0),
        (MONTHLY.format("LAT=06 57. S LONG=079 51  W", "00100"), 0, 0.1),
    ],
)
def test_uhslc_legacy(head, hours, shift, centimetres, read, refusal, same):
    values, series = centimetres(hours)
    cells = [f"{10 * value:5}" for value in values]
    cells[3], cells[4], series.loc[4, "level"] = " 9999", "-1230", -1.23
    rows = [
        f"{head[:9]}  2003 1 {1 + i // 2}{1 + i % 2}{''.join(cells[12 * i :][:12])}"
        for i in range(4)
    ]
    content = "\n".join([head, *rows[:2], head, *rows[2:], "9" * 80])
    record = read(content)
    same(record, series.assign(level=series["level"] + shift).drop(3))
    assert (record.latitude, record.longitude) == (-6.95, -79.85)
    assert record.name == ("Cove" if "Cove" in head else None)
    assert "line 6" in refusal(content[:-100])


def dia(body, period="20030101;0000;20030102;2300;60;min", place="COVE;Cove", what="WATHTE"):
    return (
        f"[W3H]\nPAR;{what};Waterhoogte;J\nEHD;I;cm\nHDH;NAP;Peil\nLOC;{place};P;RD;1;2\n"
        f"[RKS]\nTYD;{period}\n[WRD]\n{body}\n"
    )


def test_dia(centimetres, read, refusal, same):
    values, series = centimetres(1)
    pairs = [f"{value}/0:" for value in values]
    pairs[2], pairs[3] = "999999999/99:", "12/99:"
    regular = dia("".join(pairs[:20]) + "\n" + "".join(pairs[20:]))
    same(read(regular + dia("0/0:" * 48, what="WATHTBRKD")), series.drop([2, 3]))
    listed = [f"200301{1 + i // 24:02};{i % 24:02}00;{pair}" for i, pair in enumerate(pairs)]
    same(read(dia("\n".join(listed), "20030101;0000;20030102;2300")), series.drop([2, 3]))
    assert refusal(dia("".join(pairs[1:]))).code == "damaged"
    assert refusal(dia("0/0:" * 48, what="WATHTBRKD")).code == "not_observations"
    both = dia("5/0:" * 48, place="HEAD;Head") + regular
    assert "--rows station=Head" in refusal(both)
    same(read(both, rows=["station=Cove"]), series.drop([2, 3]))


def test_wia_names_its_quantity_under_another_key(centimetres, read, refusal, same):
    values, series = centimetres(1)
    body = "".join(f"{value}/0:" for value in values)
    content = dia(body).replace("PAR;WATHTE;Waterhoogte;J", "GHD;WATHTE\nPAR;NVT")
    same(read(content), series)
    assert "WATHTBRKD" in refusal(content.replace("WATHTE", "WATHTBRKD"))


@pytest.mark.parametrize("method", ["ANA;F012;Waterhoogte", "WBM;other:F999;Astronomische hoogte"])
def test_dia_predictions_are_not_observations(method, centimetres, read, refusal, same):
    values, series = centimetres(1)
    observed = dia("".join(f"{value}/0:" for value in values))
    predicted = dia("0/0:" * 48).replace("[RKS]", f"{method}\n[RKS]")
    assert refusal(predicted).code == "not_observations"
    same(read(predicted + observed), series)


def test_waterinfo_leaves_out_extremes_and_predictions(tide, text, read, refusal, same):
    head = (
        "GROOTHEID_ CODE;EENHEID_CODE;WAARDEBEPALINGSMETHODE_CODE;WAARNEMINGDATUM;WAARNEMINGTIJD;"
        "NUMERIEKEWAARDE;GROEPERING_CODE\n"
    )

    def rows(series, method, group=""):
        return text(series, "", f"WATHTE;cm;other:{method};{{t:%d-%m-%Y;%H:%M:%S}};{{cm}};{group}")

    local, extremes = tide("2003-01-01 01:00"), tide("2003-01-01 03:00", 60, "372min")
    others = rows(extremes.assign(level=3), "F009", "GETETM2") + rows(extremes, "F010")
    record = read(head + rows(local, "F007") + others + rows(local.assign(level=0), "F012"))
    same(record, local.assign(time=tide()["time"]))
    assert counted(record.notes, "other_rows") == [400, 120]  # predictions, and extremes
    assert "high and low waters" in refusal(head + others)


def rdb(site, series, text, columns):
    """One site's block. `columns` maps a parameter's code and description to its cell."""
    names = [f"7{number}_{key[:5]}" for number, key in enumerate(columns)]
    head = [
        f"#    USGS {site} COVE {site[-1]} NY",
        f"# Data provided for site {site}",
        *(f"#    7{number}    {key}" for number, key in enumerate(columns)),
        "agency_cd\tsite_no\tdatetime\ttz_cd" + "".join(f"\t{n}\t{n}_cd" for n in names),
        "5s\t15s\t20d\t6s" + "\t14n\t10s" * len(names),
    ]
    local = series["time"].dt.tz_localize("UTC").dt.tz_convert("America/New_York")
    row = f"USGS\t{site}\t{{t:%Y-%m-%d %H:%M\t%Z}}\t" + "\t".join(columns.values())
    return text(series.assign(time=local), "\n".join(head), row)


FLOW = {"00060   Discharge, cubic feet per second": "{mm}\tA"}
STAGE = {"00065   Gage height, feet": "{v}\tP:e"}


def test_usgs(tide, text, read, refusal, same):
    series = tide("2003-10-20")
    metres = series.assign(level=0.3048 * series["level"])
    filtered = {"72170   Stage, tidally filtered, above datum, feet": "1\tA"}
    content = rdb("01000001", series, text, FLOW | filtered | STAGE)
    record = read(content)
    same(record, metres)
    assert record.name == "COVE 1 NY"
    assert counted(record.notes, "flagged_kept") == [400, 400]  # provisional, and estimated
    same(read(content.replace("\t", ";")), metres)
    two = content + rdb("01000002", series, text, STAGE | FLOW)
    assert "--rows 'station=COVE 1 NY'" in refusal(two)
    same(read(two, rows=["station=01000002"]), metres)
    acidity = {"00400   pH, water, unfiltered": "{v}\tA"}
    assert refusal(rdb("01000001", series, text, FLOW | acidity)).code == "not_observations"


def test_usgs_with_two_levels(tide, text, read, refusal, same):
    surface = {"62622   Estuary or ocean water surface elevation above NAVD 1988, meters": "{v}\tA"}
    content = rdb("01000001", tide(), text, FLOW | STAGE | surface)
    assert "--level-column 7" in refusal(content)
    record = read(content, level_column="72_62622")
    same(record, tide())
    assert record.datum == "NAVD 1988"


def test_jma(centimetres, read, refusal, same):
    values, series = centimetres(9)
    cells = [f"{value:3}" for value in values]
    cells[0], cells[30] = "   ", "999"
    content = "".join(f"{''.join(cells[24 * day :][:24])} 3 1 {day + 1}Z9\r\n" for day in (0, 1))
    same(read(content), series.drop([0, 30]))
    assert "line 2" in refusal(content.replace(" 1 2Z9", " 230Z9"))
    assert refusal(content, content.replace("Z9", "TK")).code == "different_stations"


def test_zrxp(tide, text, centimetres, read, same):
    head = (
        "## exported\n#ZRXPVERSION3014.03|*|TZMEZ|*|\n#SANR5|*|SNAMESt. Cove|*|CNAME{}|*|CUNIT{}|*|"
        "\n#RINVAL-777.0|*|LAYOUT(timestamp,value,status,remark)|*|"
    )
    row = '{t:%Y%m%d%H%M%S} {cm} 200 "a remark, 1 2"'
    local = tide("2003-01-01 01:00", 48)
    local.loc[5, "level"] = -7.77
    content = text(local, head.format("WT", "°C"), row) + text(local, head.format("W", "cm"), row)
    record = read(content)
    same(record, local.assign(time=tide(periods=48)["time"]).drop(5))
    assert record.name == "St. Cove"


def test_shom_prefers_validated_rows(tide, text, read, same):
    series, row = tide("2003-02-01", 72), "{t:%d/%m/%Y %H:%M:%S};{v};"
    raw = tide("2003-02-01", 432, "10min")
    raw.loc[:359, "level"] += 0.25
    head = "# Station : COVE\n# Fuseau horaire : UTC\n# Unité : m\n# Date;Valeur;Source"
    parts = [(raw, "1"), (series[:60], "4"), (series[60:].assign(level=5), "6")]
    record = read(head + "\n" + "".join(text(part, "", row + source) for part, source in parts))
    same(record, series)
    assert "less_preferred" in codes(record.notes)


def test_noos(tide, text, read, refusal, same):
    head = (
        "#-----\n# Location    : cove\n# Position    : (3.5,51.25)\n# Source      : observed\n"
        "# Unit        : waterlevel{}\n# Analyse time: most recent\n# Timezone    : MET\n#-----"
    )
    local, row = tide().assign(time=tide("2003-01-01 01:00")["time"]), "{t:%Y%m%d%H%M}   {v}"
    predicted = text(local.assign(level=np.pi), head.format("_astro"), row)
    record = read(predicted + text(local, head.format(""), row))
    same(record, tide())
    assert (record.name, record.latitude, record.longitude) == ("cove", 51.25, 3.5)
    assert "waterlevel_astro" in refusal(predicted)


@pytest.mark.parametrize(
    ("other", "mixed"),
    [
        ("62619   Estuary or ocean water surface elevation above NGVD 1929, feet", True),
        ("62619   Estuary or ocean water surface elevation, feet", True),
        ("00065   Gage height, feet", True),
        ("00065   Gage height, feet, above National Geodetic Vertical Datum of 1929", True),
        ("00065   Gage height, feet, [NAVD88]", False),
    ],
)
def test_usgs_files_on_different_datums(tide, text, read, other, mixed):
    navd = "62620   Estuary or ocean water surface elevation above NAVD 1988, feet"
    parts = [(tide(), navd), (tide("2003-02-01"), other)]
    record = read(*(rdb("01000001", series, text, {said: "{v}\tA"}) for series, said in parts))
    assert ("mixed_datums" in codes(record.notes)) == mixed == (record.datum is None)


@pytest.mark.parametrize("separator", [" ", "\t", ";"])
@pytest.mark.parametrize("step", [1, -1])
def test_norways_keys_on_lines_of_their_own(tide, text, read, same, separator, step):
    series = tide()
    head = "\n".join(["_NAME Vik", "_TIMEZONE 1  (UTC+1)", "_UNIT cm"][::step])
    local = series.assign(time=series["time"] + pd.Timedelta(hours=1))
    same(read(text(local, head, f"{{t:%Y-%m-%d %H:%M}}{separator}{{cm}}")), series)
