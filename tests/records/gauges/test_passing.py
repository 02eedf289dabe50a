"""A fault of the machine is never blamed on the file."""

import errno
import gzip
import io
import os
import zipfile
from pathlib import Path

import netCDF4
import openpyxl
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
import pytest

from surgemax.cli.main import main
from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.records.gauges.paths import expand_paths
from surgemax.records.gauges.read import read_gauge
from surgemax.records.gauges.tables import interpret

FAULTS = [
    (MemoryError(), "out_of_memory"),
    (pa.ArrowMemoryError("malloc of size 64 failed"), "out_of_memory"),
    (OSError(errno.ENOMEM, os.strerror(errno.ENOMEM)), "out_of_memory"),
    (PermissionError(errno.EACCES, "Permission denied"), "unreadable"),
    (OSError(errno.EIO, "Input/output error"), "unreadable"),
]
# The step that fails, for each kind of file.
STEPS = {
    "text": (Path, "open"),
    "cells": (pyarrow.csv, "read_csv"),
    "levels": (interpret, "parse_levels"),
    "gzip": (gzip.GzipFile, "read"),
    "zip": (zipfile.ZipFile, "read"),
    "parquet": (pyarrow.parquet.ParquetFile, "read"),
    "netcdf": (netCDF4, "Dataset"),
    "workbook": (openpyxl, "load_workbook"),
}


@pytest.fixture(scope="module")
def files(tide, text, tmp_path_factory):
    series, zipped, book = tide(), io.BytesIO(), io.BytesIO()
    plain = text(series).encode()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("levels.csv", plain)
    series.to_excel(book, index=False)
    path = tmp_path_factory.mktemp("netcdf") / "levels.nc"
    series.set_index("time").to_xarray().to_netcdf(path, format="NETCDF3_CLASSIC")
    return dict.fromkeys(STEPS, plain) | {
        "gzip": gzip.compress(plain),
        "zip": zipped.getvalue(),
        "parquet": series.to_parquet(),
        "netcdf": path.read_bytes(),
        "workbook": book.getvalue(),
    }


def raising(fault):
    def fail(*arguments, **keywords):
        raise fault

    return fail


@pytest.mark.parametrize("kind", STEPS)
@pytest.mark.parametrize(("fault", "code"), FAULTS)
def test_a_passing_fault_names_the_file(files, tmp_path, monkeypatch, kind, fault, code):
    (path := tmp_path / "gauge").write_bytes(files[kind])
    with monkeypatch.context() as patch, pytest.raises(PassingError) as caught:
        patch.setattr(*STEPS[kind], raising(fault))
        read_gauge([path])
    assert caught.value.code == code and str(path) in str(caught.value)
    assert len(read_gauge([path]).series) == 400


@pytest.mark.parametrize("kind", ["gzip", "zip", "parquet", "netcdf", "workbook"])
@pytest.mark.parametrize("kept", [0.01, 0.5, 0.9])
def test_a_file_that_is_cut_short_is_no_passing_fault(files, read, kind, kept):
    with pytest.raises(SurgemaxError) as caught:
        read(files[kind][: int(kept * len(files[kind]))])
    assert type(caught.value) is SurgemaxError and caught.value.code == "damaged"


def test_a_folder_that_may_not_be_listed_is_not_taken_for_an_empty_one(tmp_path, monkeypatch):
    with pytest.raises(SurgemaxError) as caught:
        expand_paths([str(tmp_path / "*.csv")])
    assert type(caught.value) is SurgemaxError and caught.value.code == "no_file"
    with monkeypatch.context() as patch, pytest.raises(PassingError):
        patch.setattr(os, "scandir", raising(PermissionError(errno.EACCES, "Permission denied")))
        expand_paths([str(tmp_path / "*.csv")])


def test_the_command_says_that_memory_ran_out(monkeypatch, capsys):
    monkeypatch.setattr("surgemax.records.catalogue.search.find", raising(MemoryError()))
    assert main(["find", "Dover"]) == 1 and "memory" in capsys.readouterr().err
