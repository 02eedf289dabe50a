import pandas as pd

from surgemax.quality.periods import kinds_touching, without_periods

TIMES = pd.Series(pd.date_range("2001-01-01", periods=6, freq="h", unit="s"))
FLAGS = pd.DataFrame(
    {"start": TIMES[[1, 2]].array, "end": TIMES[[2, 2]].array, "kind": ["flat", "clock"]}
)


def test_both_ends_of_a_period_become_gaps():
    series = without_periods(pd.DataFrame({"time": TIMES, "level": 1.0}), FLAGS)
    assert series["level"].fillna(0).tolist() == [1, 0, 0, 1, 1, 1]


def test_each_time_lists_the_flags_that_touch_it():
    assert kinds_touching(TIMES[:4], FLAGS) == ["", "flat", "clock, flat", ""]
    assert kinds_touching(TIMES[3:5], FLAGS, reach_hours=1) == ["clock, flat", ""]
