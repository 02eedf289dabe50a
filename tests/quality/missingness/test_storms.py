import numpy as np
import pandas as pd
import pytest

from surgemax.common.seeds import generator
from surgemax.quality.missingness.storms import storm_outage_test
from surgemax.records.gauges.read import read_gauge
from surgemax.records.synthetic.gauge import complete_record
from surgemax.releases import testing
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge


@pytest.fixture(scope="module")
def seas():
    tables = [residual_surge(complete_record(seed, (2001, 2003))) for seed in range(25)]
    return [(table["time"].to_numpy(), table["surge"].to_numpy()) for table in tables]


def run(times, surge):
    return storm_outage_test(times, surge, generator(1, "test"))


def rejections(seas, plant, count, runs_each):
    rng = generator(1, plant.__name__)
    return [
        storm_outage_test(times, plant(surge, count, rng), rng).p_value <= 0.05
        for times, surge in seas
        for _ in range(runs_each)
    ]


def test_outages_unrelated_to_storms_are_rejected_at_most_7_percent_of_the_time(seas):
    # Pooled, because a few hundred runs of one pattern cannot tell 5% from 7%.
    rejected = [rejections(seas, plant, 10, 10) for plant in testing.UNRELATED_OUTAGES.values()]
    assert np.mean(rejected) <= 0.07


def test_a_third_of_outages_after_storms_is_detected_80_percent_of_the_time(seas):
    assert np.mean(rejections(seas, testing.storm_outages, 18, 4)) >= 0.8


def test_an_outage_at_the_highest_surge_is_listed(seas):
    times, surge = seas[0][0], seas[0][1].copy()
    peak, height = surge.argmax(), surge.max()
    calm = pd.Series(surge).rolling(24).max().idxmin()
    surge[peak + 1 : peak + 49] = surge[calm + 1 : calm + 9] = np.nan
    result = run(times, surge)
    (row,) = result.suspicious.itertuples()
    assert (row.start, row.end, row.hours) == (times[peak + 1], times[peak + 48], 48)
    assert row.surge_before == height
    assert row.percentile > 99


@pytest.mark.parametrize(("offset", "listed"), [(-25, 0), (-24, 1), (-1, 1), (3, 0)])
def test_only_the_24_hours_before_an_outage_count(seas, offset, listed):
    surge = -np.arange(len(seas[0][0])) * 1e-6
    surge[20000:20003] = np.nan
    surge[20000 + offset] = 5.0
    assert len(run(seas[0][0], surge).suspicious) == listed


def test_a_burst_of_outages_is_tested_once(seas):
    times, surge = seas[0][0], seas[0][1].copy()
    surge[5000:5100:10] = np.nan
    assert run(times, surge).outages == 1


@pytest.mark.parametrize("step", [1, 3])
def test_a_record_without_outages_is_not_testable(seas, step):
    times, surge = seas[0]
    coarse = np.where(np.arange(len(surge)) % step == 0, surge, np.nan)
    result = run(times[: 1 - step or None], coarse[: 1 - step or None])
    assert (result.p_value, result.statistic, result.outages) == (None, None, 0)
    assert "no outages" in result.reason
    assert list(result.suspicious) == ["start", "end", "hours", "surge_before", "percentile"]


def test_a_three_hourly_record_has_its_real_outages_tested(seas):
    times, surge = seas[0]
    coarse = np.where(np.arange(len(surge)) % 3 == 0, surge, np.nan)
    coarse[3000:3003] = coarse[9000:9500] = np.nan
    assert run(times, coarse).outages == 2


def test_a_week_of_data_is_not_testable(seas):
    times, surge = seas[0][0][:168], seas[0][1][:168].copy()
    surge[80:90] = np.nan
    result = run(times, surge)
    assert result.p_value is None
    assert "too few" in result.reason


def test_wachapreague_failed_in_hurricane_irene(reference):
    series = read_gauge([reference / "gauges/wachapreague_8631044.csv.gz"]).series
    table = residual_surge(decompose(series)[0])
    result = run(table["time"].to_numpy(), table["surge"].to_numpy())
    assert "2011-08-27" in result.suspicious["start"].dt.strftime("%F").tolist()
