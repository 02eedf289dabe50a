import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from scipy.stats import genextreme

from surgemax.extremes.bayesian import fit_check
from surgemax.extremes.bayesian.posterior import fit_bayes


def checked(maxima):
    fit = fit_bayes(maxima["maximum"], maxima["observed"], maxima["size"])
    return fit_check.check_fit(maxima, fit, np.random.default_rng(1))


def table(values, share=1.0):
    years = 1950 + np.arange(len(values))
    return pd.DataFrame({"year": years, "maximum": values, "observed": share, "size": 1.0})


def test_p_values_are_uniform_when_the_model_is_true(monkeypatch):
    monkeypatch.setattr(fit_check, "SAMPLES", 99)
    rng = np.random.default_rng(1)
    share = rng.uniform(0.2, 1, 30)
    records = genextreme.ppf(rng.random((100, 30)) ** (1 / share), -0.05)
    checks = [checked(table(values, share)) for values in records]
    for p_values in np.array([(check.p_value, check.tail_p_value) for check in checks]).T:
        assert np.mean(p_values) == pytest.approx(0.5, abs=0.09)  # three standard errors
        assert np.mean(p_values <= 0.05) <= 0.115


def test_storms_of_another_kind_are_named_in_any_unit():
    values = genextreme.ppf((np.arange(60) + 0.5) / 60, 0.1, 1, 0.2)
    assert checked(table(values)).beyond == ()
    values[[20, 40]] = 3.5, 3.9
    check = checked(table(values))
    assert check.beyond == checked(table(1000 * values)).beyond == (1970, 1990)
    assert json.loads(json.dumps(asdict(check)))["beyond"] == [1970, 1990]


def test_a_check_that_cannot_be_made_says_so():
    check = checked(table(1 - np.linspace(0, 1, 40) ** 4))
    assert (check.p_value, check.tail_p_value, check.beyond) == (None, None, ())
    assert "no mode" in check.note


def test_the_hurricanes_at_providence_lie_beyond_its_fit(reference):
    maxima = pd.read_csv(reference / "reference/providence_maxima.csv").query("year <= 2020")
    check = checked(maxima)
    assert check.p_value < 0.05
    assert {1944, 1960, 1985} <= set(check.beyond) <= {1944, 1960, 1985, 1991, 2012}
