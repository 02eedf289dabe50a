"""Every kind of side file, damaged, and on a machine that fails."""

import bz2
import contextlib
import errno
import gzip
import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from surgemax.common.errors import SurgemaxError
from surgemax.config.floods import read_floods
from surgemax.hazard.cyclones.tracks import read_tracks
from surgemax.hazard.design.files import read_projection

# Synthetic.
KINDS = [
    (
        lambda path: read_projection(path, (None, None)),
        b"# relative to 2000\nscenario,year,rise_cm,low,high\na,2030,15,9,20\na,2120,99,70,160\n",
    ),
    (read_floods, b"name,time,tz,level\n#1,31/08/1954 11:00,EST,4.8\nBob,1991-08-19,,<3.2\n"),
    (
        read_tracks,
        b"SID,ISO_TIME,LAT,LON,USA_WIND\nA,2001-09-01 00:00,20,9,90\nA,2001-09-01 06:00,21,9,90\n",
    ),
    (read_tracks, b"AL012001, A, 1,\n20010901, 0600,  , HU, 30.0N,  70.0W, 100, -999,\n"),
]


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("a.csv"), data)
    return buffer.getvalue()


PACKERS = [lambda data: gzip.compress(data, mtime=0), bz2.compress, zipped]


@pytest.mark.parametrize(("read", "text"), KINDS, ids=range(4))
@given(data=st.data())
def test_no_damage_ends_in_a_traceback(tmp_path_factory, read, text, data):
    whole = data.draw(st.sampled_from([bytes, bytes, bytes, *PACKERS]))(text)
    start, lost = data.draw(st.integers(0, len(whole))), data.draw(st.sampled_from([0, 1, 5, 999]))
    noise = data.draw(st.binary(max_size=3) | st.sampled_from([b'"', b",", b"\n", b"#", b"e99"]))
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(whole[:start] + noise + whole[start + lost :])
    with contextlib.suppress(SurgemaxError):
        read(path)


@pytest.mark.parametrize(("read", "text"), KINDS[:3], ids=range(3))
def test_a_packed_file_is_read_whole_or_refused_by_name(tmp_path, read, text):
    for pack in PACKERS:
        (path := tmp_path / "side").write_bytes(pack(text))
        read(path)
        path.write_bytes(pack(text)[:-30])
        with pytest.raises(SurgemaxError, match=str(path)) as caught:
            read(path)
        assert caught.value.code == "file_damaged"
    with pytest.raises(SurgemaxError) as caught:
        read(tmp_path / "gone")
    assert caught.value.code == "file_missing"


@pytest.mark.parametrize("successes", [0, 1])
@pytest.mark.parametrize(
    "fault", [PermissionError(errno.EACCES, "No"), OSError(errno.EIO, "Disk"), MemoryError()]
)
def test_a_fault_of_the_machine_is_not_called_damage(tmp_path, monkeypatch, fault, successes):
    real = Path.open
    for read, text in KINDS:
        (path := tmp_path / "side").write_bytes(text)
        tries = iter(range(9))

        def failing(self, *arguments, tries=tries, **more):
            if next(tries) >= successes:
                raise fault
            return real(self, *arguments, **more)

        with monkeypatch.context() as patch, pytest.raises(type(fault)):
            patch.setattr(Path, "open", failing)
            read(path)
