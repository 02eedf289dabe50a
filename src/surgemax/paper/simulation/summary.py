"""Tables of what the replicates show."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.paper.simulation.replicates import Replicates


def summarise(results: Sequence[Replicates], periods: Sequence[float]) -> pd.DataFrame:
    """A row per setting, estimator and period, with what a box plot needs as well.

    `replicates` falls short of the setting's count only for estimators outside the redraw rule.
    """
    rows = []
    for result in results:
        levels = np.concatenate(result.levels)
        for j, (period, truth) in enumerate(
            zip(periods, result.setting.true_levels(periods), strict=True)
        ):
            for i, estimator in enumerate(ESTIMATORS):
                cell = {"estimator": estimator, "period": period, "truth": truth}
                rows.append(asdict(result.setting) | cell | _statistics(levels[:, i, j], truth))
    return pd.DataFrame(rows)


def count_redraws(results: Sequence[Replicates]) -> pd.DataFrame:
    """A row per setting and cause of redrawing; one row with no cause where nothing was redrawn."""
    rows = []
    for result in results:
        causes = [(name, status.reason, n) for (name, status), n in sorted(result.redraws.items())]
        for estimator, reason, count in causes or [("", "", 0)]:
            cause = {
                "drawn": result.drawn,
                "estimator": estimator,
                "reason": reason,
                "redraws": count,
            }
            rows.append(asdict(result.setting) | cause)
    return pd.DataFrame(rows)


def _statistics(levels: np.ndarray, truth: float) -> dict[str, float]:
    fitted = levels[~np.isnan(levels)]
    values = fitted if len(fitted) > 1 else np.full(2, np.nan)
    p05, p25, median, p75, p95 = np.percentile(values, [5, 25, 50, 75, 95])
    return {
        "mean": values.mean(),
        "sd": values.std(ddof=1),
        "median": median,
        "rmse": np.sqrt(np.mean((values - truth) ** 2)),
        "p05": p05,
        "p25": p25,
        "p75": p75,
        "p95": p95,
        "replicates": len(fitted),
    }
