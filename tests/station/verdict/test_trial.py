import pandas as pd
import pytest

from surgemax.station.verdict.trial import trial_cautions

SOUND = {
    "recommended": pd.DataFrame(
        {"period": [100], "interval": "profile likelihood", "bootstrap_failed": 0.2}
    ),
    "flagged": pd.DataFrame({"year": []}),
    "suspicious": pd.DataFrame(
        {"start": pd.to_datetime(["1991-10-30"]), "hours": 3, "surge_before": 1.0}
    ),
}


@pytest.mark.parametrize(
    ("change", "codes"),
    [
        ({}, []),
        ({"flagged": pd.DataFrame({"year": [1999]})}, ["flagged_maxima"]),
        ({"suspicious": SOUND["suspicious"].assign(hours=500)}, ["outage_after_surge"]),
        (
            {"recommended": SOUND["recommended"].assign(interval="bootstrap")},
            ["bootstrap_interval"],
        ),
    ],
)
def test_each_weakness_gets_its_caution(change, codes):
    assert [caution.code for caution in trial_cautions(**SOUND | change)] == codes
