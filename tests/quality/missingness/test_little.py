import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from surgemax import SurgemaxError
from surgemax.quality.missingness.calibration import calibrated_p_value, move_outages
from surgemax.quality.missingness.little import little_test


def table(seed=0, rows=300):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(rows, 3)) @ rng.normal(size=(3, 3))
    return pd.DataFrame(values, columns=list("abc")).mask(rng.random((rows, 3)) < [0, 0.2, 0.2])


def test_airquality(reference):
    result = little_test(pd.read_csv(reference / "reference/airquality.csv"))
    assert result.statistic == pytest.approx(35.106, abs=1e-3)
    assert result.degrees_of_freedom == 14
    assert result.p_value == pytest.approx(0.001418, abs=1e-6)


def test_rescaling_a_column_changes_nothing():
    assert little_test(table() * [1e9, 1, 1e-9] + [5e9, 0, 0]).statistic == pytest.approx(
        little_test(table()).statistic
    )


def test_one_incomplete_column_has_a_closed_form():
    data = table().assign(b=lambda t: t["b"].fillna(0))
    design, missing = (
        np.column_stack([np.ones(300), data[["a", "b"]]]),
        data["c"].isna().astype(float),
    )
    fitted = design @ np.linalg.lstsq(design, missing)[0]
    assert little_test(data).statistic == pytest.approx(300 * fitted.var() / missing.var(ddof=0))


def test_what_cannot_be_tested_has_no_p_value():
    result = little_test(table().dropna())
    assert (result.p_value, result.reason) == (None, "not testable: there are no gaps")
    assert little_test(table()[["b"]]).p_value is None


def test_unusable_columns_are_named():
    with pytest.raises(SurgemaxError, match=r"collinear columns: a, twice\."):
        little_test(table().assign(twice=lambda t: 2 * t["a"]))
    with pytest.raises(SurgemaxError, match="constant or empty columns: one"):
        little_test(table().assign(one=1))


def test_moved_outages_stay_whole_and_apart():
    rng = np.random.default_rng(0)
    for _ in range(100):
        starts, lengths = move_outages(np.array([5, 1, 3]), 12, rng)
        assert sorted(lengths) == [1, 3, 5]
        assert 0 <= starts[0] < starts[-1] + lengths[-1] <= 12
        assert (starts[1:] > (starts + lengths)[:-1]).all()


def test_the_calibrated_p_value_holds_its_level_where_chi_squared_does_not():
    rng, hours, runs = np.random.default_rng(0), np.arange(5000.0), 300
    data = pd.DataFrame({"time": hours, "tide": np.sin(hours / 2), "surge": rng.normal(size=5000)})

    def rejections(latest_start, runs):
        rejected = []
        for _ in range(runs):
            missing = np.zeros(5000, dtype=bool)
            for start in rng.integers(latest_start, size=8):
                missing[start : start + rng.integers(1, 150)] = True
            plain = little_test(data.assign(surge=data["surge"].mask(missing))).p_value
            rejected.append([plain, calibrated_p_value(data.to_numpy()[:, :2], missing, 99, rng)])
        return (np.array(rejected) <= 0.05).sum(axis=0)

    plain, calibrated = rejections(5000, runs)
    low, high = binom.interval(0.999, runs, 0.05)
    assert low <= calibrated <= high
    assert plain > runs / 2
    assert rejections(1000, 20)[1] >= 16
