import numpy as np
import pandas as pd
import pytest

from surgemax import SurgemaxError, fit_gev
from surgemax.config.study import Simulation
from surgemax.extremes.estimators.registry import PAPER_ESTIMATORS
from surgemax.paper.comparison import compare_simulation, published_simulation
from surgemax.paper.simulation import replicates
from surgemax.paper.simulation.coverage import bootstrap_coverage, profile_coverage
from surgemax.paper.simulation.design import PARENTS, Setting, settings_for
from surgemax.paper.simulation.replicates import Replicates, collect_replicates
from surgemax.paper.simulation.summary import count_redraws, summarise

HARD = Setting("beta", "I", 25, 100, 0.8, 0.2)


def test_the_published_cells_are_reproduced():
    grid = Simulation().model_dump()
    results = [
        result
        for blocks in grid["blocks"]
        for result in collect_replicates(
            settings_for("exponential", blocks, grid), 1000, [50], 1, True
        )
    ]
    cells = compare_simulation(summarise(results, [50]))
    assert (len(results), len(cells), cells["stable"].sum()) == (72, 360, 262)
    assert cells.loc[cells["stable"], "agrees"].sum() >= 250


def test_the_published_numbers_were_carried_over_intact(reference):
    known = pd.read_csv(reference / "paper/simulation_tables.csv")
    ours = published_simulation().rename(columns=lambda name: name.removeprefix("published_"))
    pd.testing.assert_frame_equal(ours, known, check_dtype=False)


def test_the_accepted_replicates_are_the_first_in_which_all_five_converge():
    (result,) = collect_replicates([HARD], 150, [50], 1, False)
    drawn = Replicates(HARD, 1).upcoming(result.drawn)
    fits = [
        fit_gev(drawn.maxima, name, drawn.observed, drawn.size, drawn.ecdf)
        for name in PAPER_ESTIMATORS
    ]
    good = np.all([fit.converged for fit in fits], axis=0)
    assert good.sum() == 150 < result.drawn
    assert good[-1]
    assert count_redraws([result])["redraws"].sum() == (~good).sum()
    summary = summarise([result], [50]).set_index("estimator")
    for name, fit in zip(PAPER_ESTIMATORS, fits, strict=True):
        levels, row = fit.return_level(50)[good], summary.loc[name]
        expected = [
            levels.mean(),
            levels.std(ddof=1),
            np.median(levels),
            np.mean((levels - row["truth"]) ** 2) ** 0.5,
        ]
        assert row[["mean", "sd", "median", "rmse"]].tolist() == pytest.approx(expected)
    assert summary.loc["discard", "replicates"] < 150  # its failures cause no redraw


def test_a_setting_does_not_depend_on_its_company_or_the_batch_size(monkeypatch):
    (alone,) = collect_replicates([HARD], 300, [50], 1, True)
    monkeypatch.setattr(replicates, "ROUND_VALUES", 1)
    _, second = collect_replicates([Setting("t", "II", 25, 50, apm=0.05), HARD], 300, [50], 1, True)
    pd.testing.assert_frame_equal(summarise([alone], [50]), summarise([second], [50]), rtol=1e-9)
    assert alone.redraws == second.redraws


def test_a_hopeless_setting_stops_with_a_message():
    with pytest.raises(
        SurgemaxError, match=r"pbm 1\.0.*cannot be filled.*`hard`: no complete block"
    ):
        collect_replicates([Setting("t", "I", 25, 100, 1.0, 0.35)], 10, [50], 1, True)


@pytest.mark.parametrize("parent", PARENTS)
@pytest.mark.parametrize(
    "gaps", [{"scenario": "I", "pbm": 0.5, "pm": 0.2}, {"scenario": "II", "apm": 0.25}]
)
def test_exposure_profile_intervals_cover(parent, gaps):
    table = profile_coverage(Setting(parent, blocks=50, block_size=100, **gaps), 4000, 1).set_index(
        "estimator"
    )
    assert 0.92 <= table.loc["exposure", "coverage"] <= 0.97


def test_a_missing_interval_counts_as_a_miss():
    table = bootstrap_coverage(Setting("t", "I", 50, 100, 1.0, 0.2), 10, 20, 1, False).set_index(
        "estimator"
    )
    assert table.loc["hard", ["coverage", "no_interval"]].tolist() == [0, 1]
    assert table[["coverage", "too_low", "too_high", "no_interval"]].sum(
        axis=1
    ).to_numpy() == pytest.approx(1)
