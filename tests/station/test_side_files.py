"""Side files through `surgemax.analyse`, on a synthetic gauge and on Providence."""

import numpy as np
import pandas as pd
import pytest
from support.project import QUICK, sea

import surgemax
from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Weight
from surgemax.config.keywords import Keywords
from surgemax.station.answer.cyclones import find_cyclones
from surgemax.station.answer.design import design_for_rise

PLACE = {"latitude": 41.807, "longitude": -71.401}
BOB = "1991-08-19"


@pytest.fixture(scope="module")
def gauge():
    """It is out while Hurricane Bob passes."""
    series = sea(years=(1989, 2003))
    series["1991-08-18":"1991-08-21"] = np.nan
    return series


@pytest.fixture(scope="module")
def plain(gauge):
    return surgemax.analyse(gauge, **PLACE, **QUICK).stages


def codes(stage):
    return {note.code: note for note in stage.notes}


@pytest.fixture
def design(plain, tmp_path):
    def run(text=None, **more):
        if text:
            (tmp_path / "rise.csv").write_text(text)
            more["projections"] = tmp_path / "rise.csv"
        return design_for_rise(plain.source, plain.water, Keywords(**PLACE, design=more))

    return run


def test_the_table_as_understood_gives_the_same_level_in_any_unit(gauge, design, tmp_path):
    (tmp_path / "cm.csv").write_text("year,rise\n2030,15\n2120,110\n")
    settings = {"projections": tmp_path / "cm.csv", "units": "Centimetres", "baseline": [2000] * 2}
    ours = surgemax.analyse(gauge, **PLACE, design=settings).stages.design
    metres = design("# relative to 2000\nyear,rise\n2030,0.15\n2120,1.10\n")
    pd.testing.assert_frame_equal(ours.levels, metres.levels)
    assert ours.projection.to_numpy().tolist() == [
        ["own", 2030, 0.5, 0.15],
        ["own", 2120, 0.5, 1.1],
    ]
    assert (ours.units, ours.units_from, metres.units_from) == ("cm", "`design.units`", "assumed")
    assert (ours.baseline, ours.baseline_from) == ([2000, 2000], "`design.baseline`")


def test_every_scenario_is_used_or_named(design):
    text = "year,SSP2-4.5,1.5,H++\n2030,0.1,0.2,0.3\n2120,0.8,1.5,2.5\n"
    assert design(text).levels["scenario"].unique().tolist() == ["SSP2-4.5", "1.5", "H++"]
    chosen = design(text, scenarios=["ssp245", 1.5])
    assert chosen.levels["scenario"].unique().tolist() == ["SSP2-4.5", "1.5"]
    assert "H++" in codes(chosen)["scenario_unused"]


def test_a_question_about_the_file_is_a_reason_for_review(design):
    result = design("year,rise\n2030,4\n2100,14\n")
    assert result.levels.empty and result.fault == "rise_implausible"
    assert codes(result)["no_design_level"].weight == Weight.REVIEW


def test_only_the_shipped_rises_are_extended_and_only_to_2150(design, gauge):
    long = design(life=[2030, 2125], scenarios=["ssp245"])
    assert long.future["year"].max() == 2150 and long.extended_after == 2100
    assert "rise_extended" in codes(long)
    own = design("year,rise\n2030,0.1\n2100,0.8\n", life=[2030, 2125])
    assert own.fault == "life_not_covered"
    for key, value in {"life": [2030, 2151], "units": "cm", "period": 0}.items():
        with pytest.raises(SurgemaxError, match=f"design.*{key}"):
            surgemax.analyse(gauge, design={key: value})


def test_an_upper_limit_settles_a_missed_hurricane(gauge, plain):
    assert plain.screened.missed_years == [1991]
    level = float(gauge["1991"].max())
    settled = surgemax.analyse(gauge, **PLACE, **QUICK, floods=[(BOB, [None, level])]).stages
    assert settled.screened.missed_years == []
    for stage in (settled.headline, settled.water):
        record = stage.posterior.record
        assert record.above is None and np.isfinite(record.evidence.high).all()
    assert np.isinf(plain.water.posterior.record.evidence.high).sum() == 1


def test_a_users_tracks_clear_no_year_or_sea_that_they_leave_out(plain, tmp_path):
    def found(latitude, **more):
        rows = (f"X,ZED,2002-09-01 {6 * n:02}:00,{latitude + n},-71.5,90\n" for n in range(4))
        (path := tmp_path / "t.csv").write_text(
            "SID,NAME,ISO_TIME,LAT,LON,USA_WIND\n" + "".join(rows)
        )
        return find_cyclones(plain.source, Keywords(**PLACE, cyclones={"tracks": path}, **more))

    near, far = found(40), found(10)
    assert near.storms["storm"].tolist() == ["X"] and near.unchecked == [*range(1989, 2002), 2003]
    assert "Bob" in codes(near)["tracks_incomplete"]
    assert "tracks_incomplete" not in codes(found(40, floods=[(BOB, [None, 3])]))
    assert codes(far)["tracks_elsewhere"].weight == Weight.REVIEW and len(far.unchecked) == 15
    assert plain.cyclones.unchecked == []


def test_recent_tracks_do_not_clear_providence(providence, reference):
    tracks = {"tracks": reference / "side_files/tracks_2011_2021.csv"}
    found = surgemax.analyse(providence, **PLACE, cyclones=tracks).stages.cyclones
    assert set(range(1938, 2011)) <= set(found.unchecked) and 2011 not in found.unchecked
    assert codes(found)["tracks_incomplete"].weight == Weight.REVIEW
