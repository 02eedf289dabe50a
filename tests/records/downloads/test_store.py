import hashlib
import json

from support.notes import refused

from surgemax.records.downloads.store import Store

# Written out in full: users' folders hold this form, so it must always load.
FORMAT_1 = {
    "format": 1,
    "key": "2020-01_2020-06",
    "address": "http://127.0.0.1/levels",
    "retrieved": "2026-12-20T00:00:00Z",
    "checked": "2026-12-20T00:00:00Z",
    "file": "levels.json",
    "sha256": hashlib.sha256(b"levels").hexdigest(),
    "years": [2020],
}


def stored(folder, **changes):
    (folder / "sources").mkdir()
    (folder / "levels.json").write_bytes(b"levels")
    (folder / "sources" / "2020-01_2020-06.json").write_text(json.dumps(FORMAT_1 | changes))
    return Store(folder).intact("2020-01_2020-06")


def test_format_1_loads(tmp_path):
    assert stored(tmp_path, added_later=True).years == (2020,)


def test_a_later_format_is_not_overwritten(tmp_path):
    with refused("later_release"):
        stored(tmp_path, format=2)


def test_a_sidecar_cannot_point_outside_its_folder(tmp_path):
    assert stored(tmp_path, file=f"../{tmp_path.name}/levels.json") is None
