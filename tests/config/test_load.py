import re
from pathlib import Path

import pytest

from surgemax import SurgemaxError
from surgemax.cli.main import main
from surgemax.config.load import load_settings
from surgemax.config.reference import json_schema, key_tables
from surgemax.config.settings import Settings

ROOT = Path(__file__).parents[2]
STATION = "stations:\n  - id: a\n    files: a.csv\n"


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", **overrides):
        (tmp_path / "config.yaml").write_text(text, encoding)
        return load_settings([tmp_path / "config.yaml"], overrides)

    return load


def test_the_papers_config_is_the_default():
    assert load_settings([ROOT / "config.yaml"]) == Settings()


def test_generated_files_are_in_step_with_the_model():
    remedy = "docs/architecture.md says how to regenerate it"
    assert (ROOT / "workflow/schemas/config.schema.json").read_text() == json_schema(), remedy
    assert (ROOT / "docs/configuration.md").read_text().endswith(key_tables()), remedy


def test_lists_replace_and_sections_merge(load):
    settings = load(
        STATION + "simulation: {replicates: 5, blocks: [30]}\ntide:\n", simulation={"replicates": 7}
    )
    assert [station.id for station in settings.stations] == ["a"]
    assert (settings.simulation.replicates, settings.simulation.blocks, settings.simulation.pm) == (
        7,
        [30],
        [0.05, 0.2, 0.35],
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_values_stay_as_typed(load, encoding):
    text = (
        "stations:\n  - &a {id: 007, name: NO, service: chs, record: 00065, timezone: -03:30}\n"
        "  - {<<: *a, id: b, name: Sept-Îles}"
    )
    first, second = load(text, encoding).stations
    assert (first.id, first.name, first.record, first.timezone) == ("007", "NO", "00065", "-03:30")
    assert (second.name, second.record) == ("Sept-Îles", "00065")


def test_excluded_periods_are_inclusive_utc(load):
    (station,) = load(STATION + "    exclude: [[1999-03-01T01:00-04:00, 1999-03-02]]").stations
    assert station.exclude == [("1999-03-01T05:00:00", "1999-03-02T23:59:59")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nsead: 2", "line 2: unknown key `sead`. Did you mean `seed`?"),
        ("sead:", "unknown key `sead`"),
        (
            "bootstrap:\n  zzz: 2",
            "line 2: unknown key `bootstrap.zzz`. The keys here are: replicates.",
        ),
        (
            STATION + "    latitud: 3",
            "line 4: unknown key `stations[1].latitud`. Did you mean `latitude`?",
        ),
        ("seed: 1\nseed: 2", "line 2: `seed` is given twice"),
        ("seed: many", "line 1: `seed`: Input should be a valid integer"),
        ("tide: 3", "`tide` must hold `key: value` lines"),
        ("stations:", "`stations`: Input should be a valid list"),
        ("stations: [{files: a}]", "`stations[1].id` is missing"),
        ("stations: [{id: a}]", "give either `files`, or both `service` and `record`"),
        ("stations: [{id: ../a, files: a}]", "cannot name a folder"),
        ("stations: [{id: a, files: a}, {id: A, files: b}]", "uses the id 'a' twice"),
        ("stations: [{id: a, service: noaa, record: x}]", "is not a noaa record"),
        (STATION + "    years: [2020, 1990]", "the earlier first"),
        (STATION + "    units: yards", "Unknown unit"),
        (STATION + "    exclude: [1999-03-01, 1999-03-02]", "a list of pairs"),
        ("return_periods: [50, 50]", "repeated"),
        ("figures: {station: x}", "no station's id"),
        ("a: [", "not valid YAML"),
        ("- 1", "must hold `key: value` settings"),
    ],
)
def test_mistakes_name_the_place_and_the_remedy(load, text, message):
    with pytest.raises(SurgemaxError, match=re.escape(message)):
        load(text)


def test_init_writes_a_config_whose_comments_are_true_and_never_overwrites(tmp_path, load, capsys):
    assert main(["init", str(tmp_path / "new")]) == 0
    path = tmp_path / "new" / "config.yaml"
    uncommented = re.sub(r"(?m)^( *)# ( *(?:- )?[a-z_]+:)", r"\1\2", path.read_text())
    assert len(load_settings([path]).stations) == 1
    assert len(load(uncommented).stations) == 2
    assert load(uncommented).model_dump(exclude="stations") == Settings().model_dump(
        exclude="stations"
    )
    assert main(["init", str(tmp_path / "new")]) == 1
    assert "exists already" in capsys.readouterr().err
