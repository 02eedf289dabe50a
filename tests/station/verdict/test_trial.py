import pandas as pd
import pytest

from surgemax.station.verdict.trial import cautions_for

SOUND = {
    "recommended": pd.DataFrame(
        {"period": [100], "interval": "profile likelihood", "bootstrap_failed": 0.2}
    ),
    "maxima": pd.DataFrame({"year": range(1981, 2021), "observed": 90, "size": 100}),
    "flagged": pd.DataFrame({"year": []}),
    "suspicious": pd.DataFrame(
        {"start": pd.to_datetime(["1991-10-30"]), "hours": 3, "surge_before": 1.0}
    ),
    "monthly": pd.DataFrame({"month": range(1, 13), "observed": 90, "size": 100}),
    "trend": {"p_value": 0.5, "slope": 0.002},
}


def test_a_sound_record_has_no_cautions():
    assert cautions_for(**SOUND) == []


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"flagged": pd.DataFrame({"year": [1999]})}, "maxima of 1999"),
        ({"suspicious": SOUND["suspicious"].assign(hours=500)}, "1991-10-30"),
        ({"maxima": SOUND["maxima"].drop([5, 6])}, "In 2 of the 40 years"),
        ({"maxima": SOUND["maxima"][:20]}, "extrapolation from 20 years"),
        ({"monthly": SOUND["monthly"].assign(observed=[0, 10] + [90] * 10)}, "January, February."),
        ({"trend": {"p_value": 0.01, "slope": 0.002}}, "+2.0 mm a year"),
        ({"recommended": SOUND["recommended"].assign(interval="bootstrap")}, "20% of the refits"),
    ],
)
def test_each_weakness_gets_its_sentence(change, text):
    (caution,) = cautions_for(**SOUND | change)
    assert text in caution
