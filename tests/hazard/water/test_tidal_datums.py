"""Synthetic tides with known datums, and then NOAA's published ones."""

import numpy as np
import pandas as pd
import pytest
from support.storms import TIDE, mean_at, stepped, stormy, without

import surgemax
from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Weight
from surgemax.hazard.design.flood_days import DailyHighs, past_flood_days
from surgemax.hazard.water.contradiction import contradictions
from surgemax.hazard.water.datum_names import contradict
from surgemax.hazard.water.tidal_datums import tidal_datums
from surgemax.tides.harmonics import Harmonics

HOURLY = stormy()


def one_year(m2, k1, o1):
    tide = Harmonics(("M2", "K1", "O1"), np.array([m2, k1, o1]), np.array([10, 80, 50.0]), 45)
    times = HOURLY["time"].to_numpy()[:8760]
    heights = tide.predict(times)
    table = pd.DataFrame({"time": times, "level": 3 + heights, "mean_level": 3.0, "tide": heights})
    return table, tide


@pytest.mark.parametrize("amplitudes", [(2, 0.6, 0.4), (0.02, 0.3, 0.2), (0.01, 0.002, 0.001)])
def test_mixed_diurnal_and_tiny_tides_agree_with_a_prediction_by_the_minute(amplitudes):
    hourly, tide = one_year(*amplitudes)
    found = tidal_datums(hourly, tide)
    days = 3 + tide.predict(np.datetime64("1990-01-01T00:00") + np.arange(352 * 1490))
    days = days.reshape(352, -1)
    cycle = 3 + tide.predict(np.arange("1972", "1991", 20, dtype="datetime64[m]"))
    truth = {"MHHW": days.max(axis=1).mean(), "MSL": 3, "MLLW": days.min(axis=1).mean()}
    for name, height in (truth | {"HAT": cycle.max(), "LAT": cycle.min()}).items():
        assert found.height(name) == pytest.approx(height, abs=0.01 * sum(amplitudes)), name
    assert found.epoch == (1990, 1990) and (np.diff(list(found.heights.values())) <= 0).all()


@pytest.mark.parametrize(("epoch", "stated"), [(None, (1996, 2014)), ((1990, 1999), (1990, 1999))])
def test_datums_are_the_epochs_on_the_latest_zero_whatever_the_gaps(epoch, stated):
    hourly = stepped(without(HOURLY, ("1996-03", "1999-09")), "2005", 0.4)
    found = tidal_datums(hourly, TIDE, epoch)
    mean = 0.4 + (mean_at(f"{stated[0]}") + mean_at(f"{stated[1] + 1}")) / 2
    assert found.epoch == stated
    heights = [found.height(name) for name in ("MHW", "MSL", "MLW")]
    assert heights == pytest.approx([mean + 0.5, mean, mean - 0.5], abs=0.003)


@pytest.mark.parametrize("epoch", [(1975, 1993), (1950, 1968), (2030, 2048), (2001, 1995)])
def test_an_epoch_that_the_record_hardly_covers_is_refused(epoch):
    with pytest.raises(SurgemaxError, match="`years`") as error:
        tidal_datums(HOURLY, TIDE, epoch, "years")
    assert error.value.code == "epoch_not_covered"


def test_a_gauge_that_dries_out_has_no_low_datums_but_a_coarse_one_has():
    hourly, tide = one_year(2, 0.3, 0.2)
    whole = tidal_datums(hourly, tide)
    dry = tidal_datums(hourly.assign(level=hourly["level"].where(hourly["level"] > 1.5)), tide)
    assert [note.code for note in dry.notes] == ["low_waters_unseen"]
    assert dry.height("MHHW") == pytest.approx(whole.height("MHHW"), abs=1e-3)
    with pytest.raises(SurgemaxError, match=r"`output_datum`.*MLLW"):
        dry.height("MLLW")
    coarse = tidal_datums(hourly.assign(level=hourly["level"].where(hourly.index % 3 == 0)), tide)
    assert coarse.heights == pytest.approx(whole.heights, abs=1e-3)


def test_with_no_tide_there_is_only_a_mean_level():
    found = tidal_datums(*one_year(0, 0, 0))
    assert pd.Series(found.heights).dropna().to_dict() == {"MSL": 3}
    assert [note.code for note in found.notes] == ["no_tidal_datums"]


@pytest.mark.parametrize("id", ["h253", "h762"])  # two tides a day, and one
def test_datums_and_flood_days_match_noaas(reference, id):
    path = reference / f"world/{id}.nc"
    stages = surgemax.analyse(path, years=[1980, 2020], cyclones={"use": False}).stages
    theirs = pd.read_csv(reference / "datums/noaa_datums.csv", index_col="id").loc[id]
    ours = tidal_datums(stages.water.hourly, stages.screened.harmonics, (1983, 2001))
    for name, tolerance in {"MLLW": 0.03, "MSL": 0.03, "MHHW": 0.03, "HAT": 0.1}.items():
        assert ours.height(name) == pytest.approx(theirs[name], abs=tolerance)
    days = pd.read_csv(reference / "datums/noaa_flood_days.csv", index_col="id").loc[id]
    counts = past_flood_days(DailyHighs.of(stages.water.hourly), {"minor": theirs["minor_flood"]})
    counts, days = (table.query("1990 <= year <= 2018") for table in (counts, days))
    assert counts[["counted", "days"]].sum().to_numpy() == pytest.approx(
        days["days"].sum(), rel=0.1
    )


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("NAVD88", "MLLW", True),
        ("NAVD88", "NGVD 29", True),
        ("mean low water", "mean lower low water", True),
        ("CGVD28", "CGVD2013", True),
        ("mAOD", "Admiralty Chart Datum (ACD)", True),
        ("NAVD88", "station zero", True),
        ("MLLW", "station datum (STND)", True),
        ("IGN69", "zéro hydrographique", True),
        ("mean lower low water", "MLLW", False),
        ("Mean Lower-Low Water (1983-2001)", "mllw", False),
        ("navd88", "NAVD 1988", False),
        ("IGLD85", "IGLD 1985", False),
        ("N.A.P.", "NAP", False),
        ("LAT", "chart datum", False),
        ("CD", "station zero", False),
        ("STND", "station zero", False),
        ("the quay's own", "MLLW", False),
        ("NAVD88", None, False),
    ],
)
def test_two_names_of_a_datum(one, other, expected):
    assert contradict(one, other) == contradict(other, one) == expected


def test_water_must_lie_between_the_surge_on_a_low_tide_and_on_the_highest():
    tide = one_year(0.8, 0.1, 0.1)[0]["tide"].to_numpy()
    periods, surges = [20, 100, 1000, 10_000], [1.0, 1.5, 3.0, 5.2]
    messages = contradictions(periods, surges, [1.7, 3.0, 2.6, 3.7], tide, graded=100)
    assert [message.weight for message in messages] == [Weight.REMARK, Weight.NOTE]
    assert "100-year" in messages[0] and "10,000-year" in messages[1]
    assert {message.code for message in messages} == {"surge_contradicts_water"}
