"""Parquet files, written here with synthetic values."""

import gzip

import pandas as pd
import pytest

LAYOUTS = {
    "columns": lambda f: f,
    "index": lambda f: f.set_index("time").rename_axis(None),
    "shuffled": lambda f: f.sample(frac=1, random_state=1),
    "zone": lambda f: f.assign(time=f["time"].dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo")),
    "noisy times": lambda f: f.assign(time=f["time"].dt.as_unit("ns") - pd.Timedelta("3ms")),
    "text": lambda f: f.astype(str),
    "date and clock": lambda f: f.assign(time=f["time"].dt.time, date=f["time"].dt.date),
    "single precision": lambda f: f.astype({"level": "float32"}),
    "other columns": lambda f: f.assign(geometry=b"\xff", tags=[[1]] * len(f), predicted=0.5),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, tide, read, same):
    same(read(LAYOUTS[layout](tide()).to_parquet(row_group_size=150)), tide())


def test_attributes_rows_and_flags_apply(tide, read, same):
    frame = tide().assign(level=(1000 * tide()["level"]).round().astype("Int16"), qc="good")
    frame.loc[3, "level"], frame.loc[4, "qc"] = None, "bad"
    both = pd.concat([frame.assign(kind="observed"), frame.assign(kind="predicted", level=0)])
    both = both.astype({"kind": "category"})
    both.attrs = {"units": "mm", "name": "Cove"}
    record = read(gzip.compress(both.to_parquet(index=False)), rows=["kind=observed"])
    same(record, tide().drop([3, 4]))
    assert record.name == "Cove"


def test_a_damaged_or_empty_file_is_refused(tide, refusal):
    assert "cut short" in refusal(tide().to_parquet()[:-100])
    assert "no data" in refusal(tide()[:0].to_parquet())
