import numpy as np
import pandas as pd
import pytest
import utide

from surgemax import SurgemaxError
from surgemax.extremes.maxima import annual_maxima
from surgemax.records.gauges.read import read_gauge
from surgemax.records.synthetic.gauge import TIDE, complete_record, observed_record
from surgemax.tides.astronomy import CONSTITUENTS, phasors, radians_per_hour
from surgemax.tides.decompose import decompose, with_gap_rows
from surgemax.tides.normal_equations import normal_equations
from surgemax.tides.surge import residual_surge, skew_surge


@pytest.fixture(scope="module")
def complete():
    return complete_record(0, (2001, 2003))


@pytest.mark.parametrize(
    ("name", "pattern", "latitude"),
    [("providence", "providence_*", 41.807), ("grand_isle", "grand_isle/*.csv", 29.263)],
)
def test_annual_maxima_match_tideharmonics(reference, name, pattern, latitude):
    hourly, _ = decompose(read_gauge(sorted((reference / "gauges").glob(pattern))).series, latitude)
    ours = annual_maxima(hourly["time"].to_numpy(), residual_surge(hourly)["surge"].to_numpy())
    known = pd.read_csv(reference / f"reference/{name}_maxima.csv")
    pd.testing.assert_frame_equal(*(table[["year", "observed", "size"]] for table in (ours, known)))
    error = (ours["maximum"] - known["maximum"]).abs()
    assert error.max() < 0.02
    assert error.median() < 0.005


def test_the_constituents_are_tideharmonics_sixty(reference):
    known = pd.read_csv(reference / "reference/constituents_60.csv")["degrees_per_hour"]
    error = np.abs(np.sort(np.degrees(radians_per_hour(CONSTITUENTS))) - np.sort(known))
    assert (error > 1e-5).sum() == 2  # UTide's nearest to M1 and to OQ2
    assert error.max() < 0.01


def test_agrees_with_utide_across_a_change_of_offset(complete):
    times = complete["time"].to_numpy().copy()
    times[9000:] += np.timedelta64(30, "m")
    options = {"lat": TIDE.latitude, "conf_int": "none", "trend": False, "verbose": False}
    known = utide.solve(
        times,
        TIDE.predict(times),
        constit=list(TIDE.names),
        order_constit=list(TIDE.names),
        **options,
    )
    assert pytest.approx(TIDE.amplitude, abs=2e-4) == known.A
    assert known.g == pytest.approx(TIDE.phase, abs=0.05)


@pytest.mark.parametrize("rows", [slice(0, 100), slice(None), slice(0, None, 3)])
def test_normal_equations_are_the_plain_ones(complete, rows):
    times = complete["time"].to_numpy()[:4000].copy()
    times[2500:] += np.timedelta64(30, "m")
    times = np.delete(times, [700, 1900])[rows]
    basis, levels = (
        phasors(times, CONSTITUENTS[:5], 45),
        np.random.default_rng(0).normal(size=len(times)),
    )
    design = np.column_stack([np.ones(len(times)), basis.at(np.arange(len(times))).view(float)])
    gram, moments = normal_equations(basis, levels)
    np.testing.assert_allclose(gram, design.T @ design, atol=1e-8)
    np.testing.assert_allclose(moments, design.T @ levels, atol=1e-8)


def test_recovers_the_synthetic_surge_through_gaps():
    complete = complete_record(0, (1991, 2010))
    hourly, harmonics = decompose(observed_record(complete, 0), TIDE.latitude)
    both = residual_surge(hourly).merge(residual_surge(complete), on="time").dropna()
    assert (both["surge_x"] - both["surge_y"]).std() < 0.02
    assert not harmonics.unresolved


def test_short_and_coarse_records_drop_what_they_cannot_resolve(complete):
    month = decompose(complete[: 31 * 24])[1]
    assert {"M2", "S2", "N2", "K1", "O1"} <= set(month.names)
    assert {"SA", "K2", "P1"} <= set(month.unresolved)
    coarse = decompose(complete[::3])[1]
    assert "S4" in coarse.unresolved  # two samples a cycle
    assert coarse.amplitude[0] == pytest.approx(3.027, abs=0.01)


def test_the_equator_is_an_ordinary_latitude(complete):
    assert decompose(complete, 0.0)[0]["tide"].notna().all()


@pytest.mark.parametrize(
    ("rows", "level", "code"), [(9000, 2.0, "constant_level"), (5, None, "too_few_hours")]
)
def test_a_series_with_no_tide_is_refused(complete, rows, level, code):
    with pytest.raises(SurgemaxError) as error:
        decompose(complete[:rows].assign(level=level or complete["level"]))
    assert error.value.code == code


def test_gap_rows_keep_every_value_and_its_minute():
    times = pd.to_datetime(["2001-01-01 " + t for t in ("00:00", "00:30", "03:30", "04:00")])
    hourly = with_gap_rows(pd.DataFrame({"time": times, "level": [1.0, 2, 3, 4]}))
    assert hourly["time"].dt.strftime("%H:%M").tolist() == [
        "00:00",
        "00:30",
        "01:30",
        "02:30",
        "03:30",
        "04:00",
    ]
    assert hourly["level"].fillna(0).tolist() == [1, 2, 0, 0, 3, 4]


def test_skew_surge_ignores_a_clock_error_and_sees_a_storm(complete):
    late = complete.assign(level=(complete["mean_level"] + complete["tide"]).shift(1) + 0.3)[1:]
    assert residual_surge(late)["surge"].max() > 1.5
    skew = skew_surge(late.reset_index(drop=True))
    assert skew["surge"].to_numpy() == pytest.approx(0.3, abs=1e-4)
    assert len(skew) == pytest.approx(len(late) / 12.42, abs=2)


def test_a_cycle_without_its_high_water_is_a_gap(complete):
    high = skew_surge(complete)["time"][50]
    skew = skew_surge(complete.assign(level=complete["level"].mask(complete["time"] == high)))
    assert skew.index[skew["surge"].isna()].tolist() == [50]
