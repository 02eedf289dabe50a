"""The second opinions against SciPy, on synthetic records."""

import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import brentq, minimize
from scipy.signal import lfilter

from surgemax.config.opinions import Pot
from surgemax.extremes.blocks import as_blocks
from surgemax.extremes.maxima import annual_maxima
from surgemax.extremes.other_methods.drift import BARTLETT, fit_drift
from surgemax.extremes.other_methods.lmoments import fit_lmoments
from surgemax.extremes.other_methods.peaks import Storms
from surgemax.hazard.opinions.second import disagreements, second_opinions

PERIODS = np.array([2, 20, 100])
TIMES = np.arange("1991", "2021", dtype="datetime64[h]").astype("datetime64[s]")
YEARS = len(TIMES) / 8766
CRITICAL = stats.chi2.ppf(0.95, 1)


@pytest.fixture(scope="module")
def surge():
    shocks = np.random.default_rng(0).standard_t(5, len(TIMES))
    return 0.05 * lfilter([1], [1, -0.9], shocks)


@pytest.fixture(scope="module")
def maxima(surge):
    return annual_maxima(TIMES, surge).assign(cut_off=False)


@pytest.fixture(scope="module", params=[False, True], ids=["whole", "highest cut off"])
def case(request, surge, maxima):
    marked = maxima.assign(cut_off=request.param & (maxima["maximum"] == surge.max()))
    return marked, opinions_of(surge, marked)


def opinions_of(surge, maxima, **settings):
    table = pd.DataFrame({"time": TIMES[: len(surge)], "surge": surge})
    rng = np.random.default_rng(0)
    return second_opinions(table, maxima, PERIODS.tolist(), rng, replicates=300, **settings)


def rows_of(opinions, method):
    return opinions.table[opinions.table["method"] == method]


def storm_peaks(surge, threshold, separation=72):
    over = pd.Series(surge)[surge > threshold]
    return over.groupby((over.index.diff() > separation).cumsum()).max().to_numpy()


def lowest(cost, start):
    def finite(point):
        with np.errstate(all="ignore"):
            return np.nan_to_num(cost(*point), nan=1e9, posinf=1e9)

    return minimize(finite, start, method="Nelder-Mead", options={"xatol": 1e-5, "fatol": 1e-7})


def test_pot_is_scipys_pareto_with_a_poisson_rate(surge, case):
    maxima, opinions = case
    excess = storm_peaks(surge, opinions.threshold) - opinions.threshold
    cut = maxima["cut_off"].any() & (excess == excess.max())
    shape, _, scale = stats.genpareto.fit(stats.CensoredData.right_censored(excess, cut), floc=0)
    rate, passing = len(excess) / YEARS, -np.log1p(-1 / PERIODS)
    pot = rows_of(opinions, "pot")
    expected = stats.genpareto.isf(passing / rate, shape, opinions.threshold, scale)
    assert len(excess) == 60
    assert pot["level"].tolist() == pytest.approx(expected, abs=1e-3)
    assert ("1 cut off" in pot["note"].iloc[0]) == cut.any()

    def cost(rate, shape, scale):
        tail = stats.genpareto.logsf(excess, shape, 0, scale)
        peaks = np.where(cut, tail, shape * tail + tail - np.log(scale)).sum()
        return rate * YEARS - len(excess) * np.log(rate) - peaks

    for limit in pot.iloc[-1][["low", "high"]] - opinions.threshold:

        def pinned(rate, shape, limit=limit):
            return cost(rate, shape, limit / stats.genpareto.isf(passing[-1] / rate, shape))

        deviance = 2 * (lowest(pinned, [rate, 0.2]).fun - cost(rate, shape, scale))
        assert deviance == pytest.approx(CRITICAL, abs=1e-3)


def test_trend_is_a_plain_optimisers(case):
    maxima, opinions = case
    values, cut = maxima["maximum"].to_numpy(), maxima["cut_off"].to_numpy()
    centuries = (maxima["year"].to_numpy() - 2020) / 100

    def cost(location, scale, c, slope):
        steady = values - slope * centuries
        hidden = stats.genextreme.logsf(steady[cut], c, location, scale).sum() if cut.any() else 0
        return stats.genextreme.nnlf((c, location, scale), steady[~cut]) - hidden

    without = lowest(lambda *point: cost(*point, 0), [values.mean(), values.std(), -0.1])
    best = lowest(cost, [*without.x, 0.1])
    steady, expected = (
        stats.genextreme.isf(1 / PERIODS, x[2], *x[:2]) for x in (without.x, best.x)
    )
    rows, deviance = rows_of(opinions, "trend"), 2 * (without.fun - best.fun)
    assert rows["level"].tolist() == pytest.approx(expected, abs=1e-3)
    assert json.loads(json.dumps(asdict(opinions.trend))) == pytest.approx(
        {
            "slope": best.x[3] / 100,
            "p_value": stats.chi2.sf(deviance / (1 + BARTLETT / 30), 1),
            "year": 2020,
            "change": expected[-1] - steady[-1],
        },
        abs=1e-4,
    )
    for limit in rows.iloc[-1][["low", "high"]]:

        def pinned(location, c, slope, limit=limit):
            return cost(location, (limit - location) / stats.genextreme.isf(0.01, c), c, slope)

        deviance = 2 * (lowest(pinned, [best.x[0], -0.1, 0.1]).fun - best.fun)
        assert deviance == pytest.approx(CRITICAL, abs=1e-3)


def lmoment_levels(sample):
    """By SciPy's sample L-moments, and the GEV's from its quantiles."""
    l1, l2, skewness = stats.lmoment(sample, order=[1, 2, 3])
    y = np.linspace(-4, 200, 20_001)
    share, weight = stats.gumbel_r.cdf(y), stats.gumbel_r.pdf(y) * (y[1] - y[0])
    legendre = np.array([share**0, 2 * share - 1, 6 * share * (share - 1) + 1]) * weight

    def moments(shape):
        return legendre @ np.expm1(shape * y) / shape

    shape = brentq(lambda s: moments(s)[2] / moments(s)[1] - skewness, -3, 0.9)
    scale = l2 / moments(shape)[1]
    return stats.genextreme.isf(1 / PERIODS, -shape, l1 - scale * moments(shape)[0], scale)


@pytest.mark.parametrize("shape", [-0.9, -0.2, 0, 0.5])
def test_lmoments_are_scipys(shape):
    sample = stats.genextreme.rvs(-shape, 1000, size=40, random_state=1)
    levels = fit_lmoments(np.insert(sample, 3, np.nan)[None]).return_level(PERIODS)
    assert levels[0] == pytest.approx(lmoment_levels(sample), abs=1e-5)


def test_lmoments_use_nearly_complete_years_and_say_what_they_leave_out(surge, maxima):
    kept = maxima["maximum"] < surge.max()
    gapped = maxima.assign(size=100, observed=np.where(kept, 90, 89), cut_off=maxima.index < 2)
    rows = rows_of(opinions_of(surge, gapped), "lmoments")
    assert rows["level"].tolist() == pytest.approx(lmoment_levels(maxima["maximum"][kept]))
    assert rows["level"].between(rows["low"], rows["high"]).all()
    assert rows["note"].str.contains("29 years.*taken as recorded.*leaves out the highest").all()


def test_lmoments_refuse_what_no_gev_can_match():
    fit = fit_lmoments(np.array([[1, 1, 1, 1], [1, 1, 1, 2], [1, 2, np.nan, np.nan]]))
    assert [reason.split()[2] for reason in fit.reason] == ["two", "is", "three"]
    assert np.isnan(fit.return_level(100)).all()


def test_the_threshold_table_holds_the_fit_that_is_used(surge, case):
    _, opinions = case
    table = opinions.thresholds.set_index("threshold")
    assert table["peaks"].tolist() == [len(storm_peaks(surge, level)) for level in table.index]
    assert table["peaks"].iloc[[0, -1]].tolist() == [240, 15]
    used, columns = rows_of(opinions, "pot").iloc[-1], ["level", "low", "high"]
    assert table.loc[opinions.threshold, columns].tolist() == pytest.approx(used[columns].tolist())


def test_threshold_and_separation_are_settings(surge, maxima):
    opinions = opinions_of(surge, maxima, **Pot(threshold=0.5, separation=500).model_dump())
    assert opinions.threshold == 0.5
    assert opinions.table["note"][0].startswith(f"{len(storm_peaks(surge, 0.5, 500))} peaks over")


def test_storms_are_apart_in_time_whatever_lies_between():
    values = np.zeros(400)
    values[[0, 72, 145, 300]], values[1:70], values[150:290] = [1, 2, 3, 4], np.nan, np.nan
    peaks = Storms.of(TIMES[:400], values, 72).peaks(0.5, TIMES[[0]])
    assert (peaks.values.tolist(), peaks.cut_off.tolist()) == ([2, 3, 4], [True, False, False])


def test_a_gap_is_lost_time_only_if_it_could_hide_a_storm():
    values = 1.0 * (np.arange(8766) % 500 < 12)
    values[1::4] = np.nan
    assert Storms.of(TIMES[:8766], values, 72).peaks(0.5).years == pytest.approx(1, abs=1e-3)
    values[2000 : 2000 + 8766 // 4] = np.nan
    assert Storms.of(TIMES[:8766], values, 72).peaks(0.5).years == pytest.approx(0.75, abs=2e-3)
    single = np.where(np.isnan(values), np.nan, np.arange(8766) % 500 == 0)
    assert Storms.of(TIMES[:8766], single, 72).peaks(0.5).years == pytest.approx(0.5625, abs=1e-3)


def test_a_row_per_tidal_cycle_counts_its_whole_time(surge):
    times = TIMES[0] + np.arange(706) * np.timedelta64(44_714, "s")
    assert Storms.of(times, surge[:706], 72).peaks(0.1).years == pytest.approx(1, abs=1e-3)


def test_rising_coverage_does_not_pass_for_a_trend():
    share = np.linspace(0.5, 1, 30)
    values = np.random.default_rng(0).gumbel(np.log(share), size=(1500, 30))
    fit = fit_drift(as_blocks(values, share, 1)[0], np.arange(-29, 1))
    assert 0.03 <= np.mean(fit.p_value < 0.05) <= 0.07
    assert np.nanmean(fit.slope) == pytest.approx(0, abs=0.002)


def test_units_do_not_matter(surge, maxima, case):
    marked, opinions = case
    scaled = opinions_of(1000 * surge, marked.assign(maximum=1000 * maxima["maximum"]))
    numbers = ["level", "low", "high"]
    np.testing.assert_allclose(scaled.table[numbers], 1000 * opinions.table[numbers], rtol=1e-5)


@pytest.mark.parametrize(
    ("values", "years", "reasons"),
    [
        (np.full(9, np.nan), 0, ["no surge values", "needs 10 years", "needs 10 years"]),
        (np.ones(1), 1, ["needs 10 peaks", "needs 10 years", "needs 10 years"]),
        (np.ones(len(TIMES)), 30, ["needs 10 peaks", "two distinct", "two distinct"]),
        (
            np.arange(len(TIMES)) % 999 / 998 // 1,
            30,
            ["no maximum", "two distinct", "two distinct"],
        ),
    ],
)
def test_what_cannot_be_fitted_is_explained(maxima, values, years, reasons):
    opinions = opinions_of(values, maxima[:years].assign(maximum=1.0))
    assert opinions.table[["level", "low", "high"]].isna().all(axis=None)
    for note, reason in zip(opinions.table["note"], np.repeat(reasons, 3), strict=True):
        assert reason in note
    assert opinions.trend is None


def test_pot_gives_no_level_below_its_threshold_or_above_every_value(surge, maxima):
    rare = rows_of(opinions_of(surge, maxima, per_year=0.6), "pot")
    assert rare["level"].isna().tolist() == [True, False, False]
    assert "below the threshold" in rare["note"].iloc[0]
    none = opinions_of(surge, maxima, threshold=99)
    assert none.table["note"][0] == "needs 10 peaks over 99.000 m, and the record has 0"
    assert none.thresholds["level"].notna().any()


@pytest.mark.parametrize(
    ("level", "low", "high", "disagrees"),
    [
        (3.0, 2.1, 5.0, True),
        (1.5, 1.2, 1.9, True),
        (3.0, 1.9, 5.0, False),
        (2.4, 2.3, 2.5, False),
        (1.85, 1.8, 1.9, False),
        (1.5, 1.2, np.nan, False),
        (np.nan, np.nan, np.nan, False),
    ],
)
def test_a_disagreement_is_large_and_outside_both_intervals(level, low, high, disagrees):
    ours = pd.DataFrame({"period": [100, 2], "level": 2.0, "low": 1.9, "high": 2.5})
    theirs = ours.assign(method="pot", level=[level, 9], low=[low, 8], high=[high, 10])
    assert disagreements(ours, theirs) == ["pot"] * disagrees
    assert disagreements(ours[:0], theirs) == []
