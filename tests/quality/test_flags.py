from typing import get_args

import numpy as np
import pandas as pd
import pytest

from surgemax.common.seeds import generator
from surgemax.config.base import FlagKind
from surgemax.quality.flags import DETECTORS, find_flags
from surgemax.records.synthetic.gauge import complete_record, observed_record
from surgemax.releases.testing import storm_peaks, with_fault
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge

YEAR = 8766


@pytest.fixture(scope="module")
def sea():
    return complete_record(1, (2001, 2008))


def flags_of(sea, level):
    """The flags after fitting the tide to the levels, with `first` and `last` as rows of `sea`."""
    series = pd.DataFrame({"time": sea["time"], "level": level}).dropna()
    flags = find_flags(decompose(series)[0])
    times = sea["time"]
    return flags.assign(
        first=times.searchsorted(flags["start"]), last=times.searchsorted(flags["end"])
    )


def planted(sea, *faults):
    level = sea["level"].to_numpy()
    for fault in faults:
        level = with_fault(level, *fault)
    return level


def extents(flags):
    return list(zip(flags["kind"], flags["first"], flags["last"], strict=True))


def test_every_kind_has_a_detector():
    assert sorted(DETECTORS) == sorted(get_args(FlagKind))


def test_the_clean_demo_gauge_gives_an_empty_typed_table():
    flags = find_flags(decompose(observed_record(complete_record(1), 1))[0])
    assert flags.empty
    assert flags.dtypes.astype(str).to_dict() == {
        "start": "datetime64[s]",
        "end": "datetime64[s]",
        "kind": "str",
        "size": "float64",
        "detail": "str",
    }


@pytest.mark.parametrize("in_storm", [False, True])
def test_95_percent_of_three_day_clock_errors_are_covered(sea, in_storm):
    rng = generator(1, "clock", in_storm)
    peaks = storm_peaks(residual_surge(sea)["surge"].to_numpy())
    found = []
    for _ in range(5):
        faults = []
        for part in np.array_split(np.arange(100, len(sea)), 16):
            firsts = part[:-200]
            if in_storm:
                firsts = np.intersect1d(firsts, peaks - rng.integers(72))
            faults.append(("clock", rng.choice(firsts), 72, rng.choice([-1, 1])))
        flags = flags_of(sea, planted(sea, *faults))
        assert set(flags["kind"]) == {"clock"}
        for _, first, hours, size in faults:
            covers = flags["first"].between(first - 12, first)
            covers &= flags["last"].between(first + hours - 1, first + hours + 12)
            found.append((covers & np.isclose(flags["size"], size, atol=0.11)).any())
    assert np.mean(found) >= 0.95


@pytest.mark.parametrize(("hours", "size"), [(2000, 1), (100, -5), (100, 4), (30, 1)])
def test_a_clock_error_is_one_flag_of_its_size(sea, hours, size):
    (flag,) = flags_of(sea, planted(sea, ("clock", 20000, hours, size))).itertuples()
    assert (flag.kind, flag.size) == ("clock", pytest.approx(size, abs=0.11))
    assert (flag.first, flag.last) == pytest.approx((20000, 20000 + hours), abs=8)


def test_neighbouring_clock_errors_of_opposite_sign_are_both_found(sea):
    level = planted(sea, ("clock", 20000, 500, 1), ("clock", 20600, 72, -1))
    assert flags_of(sea, level)["size"].round().tolist() == [1, -1]


@pytest.mark.parametrize(("hours", "size"), [(1, 0.5), (1, -0.5), (3, 1.0), (5, -2.0), (1, 99.0)])
def test_spikes_are_flagged_to_the_hour(sea, hours, size):
    firsts = range(1000, len(sea), 7001)
    flags = flags_of(sea, planted(sea, *(("spike", first, hours, size) for first in firsts)))
    assert extents(flags) == [("spike", first, first + hours - 1) for first in firsts]
    assert flags["size"].to_numpy() == pytest.approx(size, abs=0.15)


def test_spikes_are_found_beside_a_gap_and_beside_each_other(sea):
    level = planted(sea, *(("spike", first, 1, 2.0) for first in (999, 5000, 5003)))
    level[1000:1100] = np.nan
    assert extents(flags_of(sea, level)) == [("spike", row, row) for row in (999, 5000, 5003)]


@pytest.mark.parametrize("hours", [4, 12, 500])
def test_flat_lines_are_flagged_to_the_hour(sea, hours):
    firsts = range(1000, len(sea) - hours, 14001)
    flags = flags_of(sea, planted(sea, *(("flat", first, hours, 0) for first in firsts)))
    assert extents(flags) == [("flat", first, first + hours - 1) for first in firsts]


@pytest.mark.parametrize("size", [0.3, -1.0, 20.0])
def test_a_permanent_step_flags_its_shorter_side(sea, size):
    late = flags_of(sea, planted(sea, ("datum", 50000, len(sea) - 50000, size)))
    early = flags_of(sea, planted(sea, ("datum", 9000, len(sea) - 9000, size)))
    assert extents(late) == [("datum", 50000, len(sea) - 1)]
    assert extents(early) == [("datum", 0, 8999)]
    assert (late["size"][0], early["size"][0]) == pytest.approx((size, -size), abs=0.1)


@pytest.mark.parametrize(
    ("hours", "size"), [(YEAR, 20.0), (YEAR // 2, 20.0), (720, -0.7), (24, 2.0), (6, 3.0)]
)
def test_a_temporary_offset_is_flagged_to_the_hour(sea, hours, size):
    flags = flags_of(sea, planted(sea, ("datum", 30000, hours, size)))
    assert extents(flags) == [("datum", 30000, 30000 + hours - 1)]


@pytest.mark.parametrize("at", range(44000, 56000, 1000))
def test_a_step_hidden_in_a_gap_is_found(sea, at):
    level = planted(sea, ("datum", at, len(sea) - at, 0.4))
    level[at - 1000 : at + 1000] = np.nan
    assert extents(flags_of(sea, level)) == [("datum", at + 1000, len(sea) - 1)]


def test_a_return_to_the_old_datum_for_a_month_is_not_flagged(sea):
    level = planted(sea, ("datum", 50000, len(sea) - 50000, 1.0), ("datum", 62000, 720, -1.0))
    expected = [("datum", 50000, 61999), ("datum", 62720, len(sea) - 1)]
    assert extents(flags_of(sea, level)) == expected


def test_a_step_is_found_in_a_one_year_record(sea):
    year = sea[:YEAR]
    flags = flags_of(year, planted(year, ("datum", 6000, YEAR - 6000, 1.0)))
    assert extents(flags) == [("datum", 6000, YEAR - 1)]


@pytest.mark.parametrize(("rise_hours", "gap_hours"), [(1, 0), (12, 0), (96, 0), (96, 300)])
def test_river_floods_and_seasons_are_not_faults(sea, rise_hours, gap_hours):
    hours = np.arange(len(sea))
    level = sea["level"].to_numpy() + 0.5 * np.sin(2 * np.pi * hours / YEAR) ** 3
    for start, height in [(9000, 2.0), (27000, 3.0), (52000, 1.0)]:
        since = np.maximum(hours - start, 0)
        level += height * np.minimum(since / rise_hours, 1) * np.exp(-since / 600)
        level[start : start + gap_hours] = np.nan
    assert extents(flags_of(sea, level)) == []


def awkward_levels(sea):
    level, hours = sea["level"].to_numpy(), np.arange(len(sea))
    surge = residual_surge(sea)["surge"].to_numpy()
    return {
        "three days": np.where(hours < 72, level, np.nan),
        "two months": np.where(hours < 1440, level, np.nan),
        "three-hourly": np.where(hours % 3 == 0, level, np.nan),
        "six-hourly": np.where(hours % 6 == 0, level, np.nan),
        "micro-tidal, in centimetres": np.round(0.01 * sea["tide"] + 0.5 * surge, 2),
        "mostly missing": np.where(generator(1, "gaps").random(len(sea)) < 0.2, level, np.nan),
        "summers only": np.where(sea["time"].dt.month.between(6, 8), level, np.nan),
    }


@pytest.mark.filterwarnings("error")
def test_awkward_but_clean_records_raise_no_flags(sea):
    found = {name: extents(flags_of(sea, level)) for name, level in awkward_levels(sea).items()}
    assert {name: flags for name, flags in found.items() if flags} == {}


@pytest.mark.parametrize(
    ("record", "fault"),
    [
        ("three-hourly", ("clock", 20001, 240, 3)),
        ("three-hourly", ("spike", 20001, 1, 2.0)),
        ("micro-tidal, in centimetres", ("flat", 20000, 96, 0)),
        ("two months", ("datum", 500, 100, 2.0)),
    ],
)
def test_faults_are_found_in_awkward_records(sea, record, fault):
    level = with_fault(np.array(awkward_levels(sea)[record]), *fault)
    assert flags_of(sea, level)["kind"].tolist() == [fault[0]]


def test_several_faults_come_sorted_on_the_half_hour(sea):
    level = planted(
        sea,
        ("clock", 100, 99, 1),
        ("datum", 900, 99, 3),
        ("spike", 2000, 1, 1),
        ("flat", 3000, 9, 0),
    )
    flags = find_flags(sea.assign(level=level, time=sea["time"] + pd.Timedelta("30min")))
    assert flags["kind"].tolist() == ["clock", "datum", "spike", "flat"]
    assert (flags["start"].dt.minute == 30).all()
