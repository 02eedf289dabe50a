"""Parquet files, written here with synthetic values."""

import gzip
import io

import pandas as pd
import pyarrow as pa
import pyarrow.parquet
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
    assert refusal(tide().to_parquet()[:-100]).code == "damaged"
    assert refusal(tide()[:0].to_parquet()).code == "no_data"


def test_columns_of_uuids_and_bytes_are_passed_over(tide, read, same):
    series, stored = tide(), io.BytesIO()
    ids = pa.array([bytes([255 - row % 9] * 16) for row in range(len(series))], pa.binary(16))
    table = pa.table({"key": ids.cast(pa.uuid()), "hash": ids, **series})
    pyarrow.parquet.write_table(table, stored)
    same(read(stored.getvalue()), series)
