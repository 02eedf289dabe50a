"""Tables of maxima and dated series, all synthetic, through `block_maxima`."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.notes import codes, counted

from surgemax import SurgemaxError, block_maxima

YEARS = np.arange(1990, 2014)
PEAKS = np.round(900 + 300 * np.random.default_rng(0).gumbel(size=24), 1)
SEEN = np.resize([8760, 6570, 4380], 24)


def rows(head, row):
    cells = enumerate(zip(YEARS, PEAKS, SEEN, strict=True), 1)
    lines = [
        row.format(
            i=i,
            y=y,
            next=y + 1,
            v=v,
            comma=str(v).replace(".", ","),
            n=n,
            lost=8760 - n,
            share=1 - n / 8760,
        )
        for i, (y, v, n) in cells
    ]
    return "\n".join([head, *lines] if head else lines) + "\n"


def series(freq="D", periods=1200, start="2000-01-01", **more):
    times = pd.date_range(start, periods=periods, freq=freq, **more)
    return pd.Series(np.random.default_rng(1).gamma(2, 400, periods).round(1), times, name="flow")


@pytest.fixture
def read(tmp_path):
    def run(content, **keywords):
        (tmp_path / "input").write_text(content)
        return block_maxima(tmp_path / "input", **keywords)

    return run


@pytest.mark.parametrize(
    ("head", "row", "dated"),
    [
        ("", "{v}", False),
        ("Annual peaks\nflow (m3/s)", "{comma}", False),
        ('"","x"', '"{i}",{v}', False),
        ("", "{y},{v}", True),
        ("", "{y} {comma}", True),
        ("", "{i}\t{y}\t{v}", True),
        ("Station,4711\nLatitude,50.2\n\nJahr;HQ", "{y};{comma}", True),
        ("peak,Water year,mean", "{v},{y}/{next},{i}.5", True),
        ("year,observed", "{y},{v}", True),
        ("year,flow", '{y},"{v:,}"', True),
        ("year,month,day,flow", "{y},3,{i},{v}", True),
        ("date,flow", "{y}-03-{i:02},{v}", True),
    ],
)
def test_spellings_of_a_table(read, head, row, dated):
    table = read(rows(head, row))
    assert table["maximum"].tolist() == PEAKS.tolist()
    assert table.drop(columns="maximum").to_dict("list") == ({"year": list(YEARS)} if dated else {})


@pytest.mark.parametrize(
    ("head", "row", "size"),
    [
        ("observed,size", "{n},8760", 8760),
        ("notNA,n", '"{n:,}","8,760"', 8760),
        ("n_missing,block_size", "{lost},8760", 8760),
        ("observed,missing", "{n},{lost}", 8760),
        ("share_missing,size", "{share},8760", 8760),
        ("missing", "{share}", 1),
        ("missing", "{share:.0%}", 1),
    ],
)
def test_spellings_of_the_gaps(read, head, row, size):
    table = read(rows(f"year,max,{head}", f"{{y}},{{v}},{row}"))
    assert (table["size"] == size).all()
    assert table["observed"].to_numpy() == pytest.approx(SEEN * size / 8760)


PLAIN, COUNTED = rows("year,max", "{y},{v}"), rows("year,max,observed,size", "{y},{v},{n},8760")
DAILY = series().to_csv(index_label="date")


@pytest.mark.parametrize(
    ("content", "code", "named"),
    [
        (rows("year,a,b", "{y},{v},{n}"), "unsettled_level_column", "2 ('a') or 3 ('b')"),
        (rows("", "{y},{v},{n},8760"), "unsettled_level_column", "2 or 3"),
        (rows("year,max,missing", "{y},{v},{i}"), "ambiguous_column", "'missing'"),
        (rows("year,max,observed", "{y},{v},{n}"), "ambiguous_column", "'observed'"),
        (rows("year,max,ecdf", "{y},{v},99"), "bad_ecdf", "line 2"),
        (rows("year,max", "{y},{comma}"), "misaligned_row", "line 2"),
        (PLAIN.replace("1995,", "1993,"), "repeated_year", "line 7"),
        (PLAIN.replace("1995,", ","), "bad_year", "line 7"),
        (PLAIN.replace("1995,", "l995,"), "bad_year", "line 7"),
        (COUNTED + COUNTED.partition("\n")[2], "repeated_year", "line 26"),
        (rows("", "{y}"), "unsettled_level_column", "are 1"),
        (COUNTED.replace(",4380,", ",9000,", 1), "bad_count", "line 4"),
        (COUNTED.replace(",4380,", ",,", 1), "bad_count", "line 4"),
        (COUNTED.replace(",4380,", ",0,", 1), "bad_count", "line 4"),
        (DAILY.replace("2000-01-05", "2000-01-04"), "repeated_time", "line 6"),
        (DAILY.replace("2000-01-05", "2000-01-05 07:00"), "irregular_step", "line 6"),
        (DAILY + series("2D", 99, "2004").to_csv(header=False), "irregular_step", "line 1202"),
        (rows("year,flow,day of max", "{y},{v},{n}"), "unsettled_level_column", "2 ('flow') or 3"),
        (rows("year,max,unit", "{y},{v},m").replace(",m\n", ",ft\n", 5), "mixed_units", "'max'"),
        (rows("year,max,unit", "{y},{v},cfs").replace("cfs", "m3/s", 5), "mixed_units", "'max'"),
        ("year,max\n", "no_data", "input"),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_is_named_by_its_line_or_column(read, content, code, named):
    with pytest.raises(SurgemaxError) as caught:
        read(content)
    assert caught.value.code == code and named in str(caught.value)


def test_what_is_left_out_is_said(read):
    content = PLAIN.replace(f"1990,{PEAKS[0]}", "1990,NA").replace(f",{PEAKS[5]}", ",-999")
    table = read(content + "mean,1000.0\n")
    assert table["maximum"].tolist() == np.delete(PEAKS, [0, 5]).tolist()
    notes = table.attrs["notes"]
    assert [counted(notes, code) for code in ("empty_block", "missing_code", "skipped_lines")] == [
        [2],
        [1],
        [1],
    ]


def test_a_record_that_looks_like_a_code_stays():
    table = block_maxima(pd.Series([*np.linspace(30, 80, 20), 99.9]))
    assert table["maximum"].max() == 99.9 and "kept_code" in codes(table.attrs["notes"])


def test_thousands_between_commas_need_no_value_under_a_thousand(read):
    flows = (10 * PEAKS).round().astype(int)
    table = read(
        "year,peak\n" + "".join(f'{y},"{q:,}"\n' for y, q in zip(YEARS, flows, strict=True))
    )
    assert table["maximum"].tolist() == flows.tolist()


def test_in_one_column_a_summary_is_no_maximum_and_a_second_header_hides_none(read):
    column = rows("Max", "{v}")
    assert read(column + "\nMean\n1000\n")["maximum"].tolist() == PEAKS.tolist()
    assert read(column + column)["maximum"].tolist() == 2 * PEAKS.tolist()


@pytest.mark.parametrize(
    ("head", "mark", "code", "observed"),
    [
        ("", "99.99", "missing_code", 1188),
        ("Missing value: 8888\n", "8888", "missing_code", 1188),
        ("", "T", "trace", 1200),
    ],
)
def test_marks_in_a_series_of_rain(read, head, mark, code, observed):
    rain = (series() / 50).round(1)
    is_marked = np.arange(len(rain)) % 100 == 7
    table = read(head + rain.astype(str).mask(is_marked, mark).to_csv(index_label="date"))
    assert table["maximum"].tolist() == rain[~is_marked].resample("YS").max().tolist()
    assert table["observed"].sum() == observed and counted(table.attrs["notes"], code) == [12]


@pytest.mark.parametrize("odd", [[-5], [8888], [5000] * 7])
def test_an_end_that_may_be_a_code_or_a_limit_is_named(odd):
    notes = block_maxima(pd.Series([*PEAKS, *odd])).attrs["notes"]
    assert counted(notes, "kept_code") == [len(odd)]
    assert "kept_code" not in codes(block_maxima(pd.Series(PEAKS)).attrs["notes"])


def test_a_list_of_wet_days_is_not_silently_full_of_gaps():
    rain = series()
    assert "absent_rows" in codes(block_maxima(rain[rain > 600]).attrs["notes"])
    assert "absent_rows" not in codes(block_maxima(rain.drop(rain.index[99:500])).attrs["notes"])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.sampled_from(["6h", "D", "7D", "MS", "ME", "QS"]),
    st.integers(1, 12),
    st.booleans(),
    st.integers(0, 99),
)
def test_blocks_agree_with_pandas(freq, first_month, minima, seed):
    whole = series(freq, 6000 if freq in ("6h", "D") else 400, "1990-02-03")
    rng, margin = np.random.default_rng(seed), pd.Timedelta(days=380)
    inner = whole[whole.index[0] + margin : whole.index[-1] - margin]
    given = inner[rng.random(len(inner)) < 0.8].sample(frac=1, random_state=seed)
    table = block_maxima(given, first_month=first_month, minima=minima).set_index("year")
    seen, size = (
        each.groupby(each.index.year - (each.index.month < first_month)) for each in (given, whole)
    )
    extreme = (seen.min() if minima else seen.max())[table.index]
    assert table["minimum" if minima else "maximum"].tolist() == extreme.tolist()
    assert table["observed"].tolist() == seen.size()[table.index].tolist()
    assert table["size"].tolist() == size.size()[table.index].tolist()
    share = [(given >= x if minima else given <= x).mean() for x in extreme]
    assert table["ecdf"].tolist() == pytest.approx(share)
    assert len(seen) - len(table) == len(counted(table.attrs["notes"], "sliver"))


@pytest.mark.parametrize(
    ("freq", "head", "row"),
    [
        ("D", "", "{t:%d.%m.%Y};{v}"),
        ("D", "", "{t:%Y%m%d} {v}"),
        ("D", "", "{t:%Y %m %d} {v}"),
        ("D", "year,month,day,rain", "{t:%Y,%m,%d},{v}"),
        ("D", "station_id,date,year,discharge,flag", "7,{t:%F},{t:%Y},{v},A"),
        (
            "D",
            "agency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd\n5s\t15s\t20d\t14n\t10s",
            "USGS\t01000001\t{t:%F}\t{v}\tA",
        ),
        ("MS", "month,snow", "{t:%Y-%m},{v}"),
        ("MS", "year,month,snow", "{t:%Y,%m},{v}"),
    ],
)
def test_spellings_of_a_series(read, freq, head, row):
    values = series(freq)
    lines = (row.format(t=t, v=v) for t, v in values.items())
    pd.testing.assert_frame_equal(read("\n".join([head, *lines])), block_maxima(values))


@pytest.mark.parametrize(("freq", "periods", "size"), [("D", 731, 366), ("h", 17544, 8784)])
def test_years_are_local_and_daylight_saving_leaves_the_step_regular(freq, periods, size):
    table = block_maxima(series(freq, periods, tz="America/Halifax"))
    assert table["year"].tolist() == [2000, 2001]
    assert table["observed"].tolist() == table["size"].tolist() and table["size"][0] == size


def test_other_containers_give_the_same_blocks(tmp_path):
    frame = series().rename_axis("time").to_frame()
    frame.to_parquet(tmp_path / "flow.parquet")
    frame.to_excel(tmp_path / "flow.xlsx")
    frame.to_xarray().to_netcdf(tmp_path / "flow.nc")
    for data in [*tmp_path.iterdir(), frame.reset_index(), frame.to_period()]:
        table = block_maxima(data, level_column="flow")
        pd.testing.assert_frame_equal(table, block_maxima(series()))
    assert block_maxima(pd.Series(PEAKS, YEARS))["year"].tolist() == list(YEARS)
