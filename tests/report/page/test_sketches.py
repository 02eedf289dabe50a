import numpy as np
import pandas as pd

from surgemax.report.page.sketches import finding_sketches


def test_a_peak_that_two_rules_found_is_shown_once_with_the_longer_period():
    time = pd.date_range("2001-01-01", periods=240, freq="h", unit="s")
    hourly = pd.DataFrame({"time": time, "level": np.arange(240.0), "mean_level": 0.0, "tide": 0.0})
    periods = [(98, 102, 100, 2.0), (72, 120, 100, 2.0), (200, 201, 200, 1.5)]
    findings = pd.DataFrame(
        [(time[a], time[b], time[peak], surge, "removed", "") for a, b, peak, surge in periods],
        columns=["start", "end", "time", "surge", "action", "detail"],
    )
    sketches = finding_sketches(hourly, hourly, findings, pd.DataFrame({"maximum": [1.0]}))
    assert [sketch.overrule for sketch in sketches] == [
        "keep: [[2001-01-04T00:00, 2001-01-06T00:00]]",
        "keep: [[2001-01-09T08:00, 2001-01-09T09:00]]",
    ]
