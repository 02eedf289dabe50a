import numpy as np
import pandas as pd
import pytest

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.read import read_gauge


@pytest.fixture(scope="session")
def tide():
    """Make a synthetic tide in whole millimetres, as the series that reading should give."""

    def make(start="2003-01-01", periods=400, freq="h"):
        time = pd.date_range(start, periods=periods, freq=freq, unit="s")
        hours = time.to_numpy().astype("int64") / 3600
        level = np.round(1 + 1.9 * np.sin(2 * np.pi * hours / 12.42), 3) + 0.0
        return pd.DataFrame({"time": time, "level": level})

    return make


@pytest.fixture(scope="session")
def text():
    """Write a series with a header and a row template, in which t is the time and v the level."""

    def make(series, head="time,level", row="{t:%Y-%m-%d %H:%M},{v}"):
        rows = [
            row.format(t=t, v=v, cm=round(100 * v, 1), mm=round(1000 * np.nan_to_num(v)), i=i)
            for i, (t, v) in enumerate(zip(series["time"], series["level"], strict=True))
        ]
        return "\n".join([head, *rows] if head else rows) + "\n"

    return make


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read file contents as one station. The names give no hint of the format."""

    def run(*contents, **options):
        folder = tmp_path_factory.mktemp("gauge")
        paths = [folder / f"part{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_gauge(paths, ReadOptions(**options))

    return run


@pytest.fixture(scope="session")
def refusal(read):
    """Return the message with which file contents are refused, which also has the `code`."""

    def run(*contents, **options):
        with pytest.raises(SurgemaxError) as caught:
            read(*contents, **options)
        return Message(str(caught.value), code=caught.value.code)

    return run


@pytest.fixture(scope="session")
def same():
    """Assert that a record holds exactly a series."""

    def check(record, series):
        expected = series.reset_index(drop=True)
        pd.testing.assert_frame_equal(record.series, expected, rtol=0, atol=1e-12)

    return check
