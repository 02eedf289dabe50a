import numpy as np
import pandas as pd
import pytest

from surgemax.extremes.estimators.levels import empty_levels
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.quality.missingness.outages import mostly_brief
from surgemax.quality.missingness.recommendation import recommend, recommended_levels
from surgemax.quality.missingness.trial import TRIAL_COLUMNS


def levels(without=()):
    table = empty_levels(list(ESTIMATORS), [50, 100], "").assign(level=2.0, lower=1.0, upper=3.0)
    table.loc[table["estimator"] == "exposure", ["profile_lower", "profile_upper"]] = 1.5, 4
    table.loc[table["estimator"].isin(without), "level"] = np.nan
    return table


def trial(failed=(), **patterns):
    rows = [
        {
            "pattern": pattern,
            "estimator": name,
            "period": 100,
            "rmse_percent": rmse,
            "failed": 0.2 * (name in failed),
        }
        for pattern, scores in patterns.items()
        for name, rmse in scores.items()
    ]
    return pd.DataFrame(rows, columns=TRIAL_COLUMNS)


BOTH = {
    "own": {"obs": 4, "soft_c": 5, "exposure": 6.5},
    "storm": {"obs": 12, "soft_c": 6, "exposure": 9},
}


@pytest.mark.parametrize(
    ("table", "scores", "storm_p", "expected"),
    [
        (levels(), trial(**BOTH), 0.5, "obs"),
        (levels(), trial(**BOTH), None, "obs"),
        (levels(), trial(**BOTH), 0.01, "soft_c"),
        (levels(), trial(own={"obs": 4, "exposure": 4.9}), 0.5, "exposure"),
        (levels(), trial(failed=["obs"], **BOTH), 0.5, "soft_c"),
        (levels(without=["obs"]), trial(**BOTH), 0.5, "soft_c"),
        (levels(), trial(), 0.5, "exposure"),
        (levels(), trial(), 0.01, "soft_c"),
        (levels(without=ESTIMATORS), trial(), 0.5, None),
    ],
)
def test_the_rule(table, scores, storm_p, expected):
    choice = recommend(table, scores, storm_p, has_gaps=True)
    assert choice.estimator == expected
    assert len(choice.reason.split(". ")) == 2


def test_without_gaps_the_ordinary_fit_will_do():
    assert recommend(levels(), trial(), None, has_gaps=False).estimator == "obs"


def test_the_profile_interval_is_preferred():
    assert recommended_levels(levels(), "exposure")["high"].tolist() == [4, 4]
    assert recommended_levels(levels(), "soft_c")["high"].tolist() == [3, 3]


def test_a_three_hourly_record_is_not_taken_to_have_lost_two_storms_in_three():
    coarse = np.arange(9000) % 3 > 0
    assert mostly_brief(coarse)
    assert not mostly_brief(np.append(coarse, np.ones(9000, dtype=bool)))
    assert recommend(levels(), trial(), None, has_gaps=True, brief_gaps=True).estimator == "obs"
