"""How much of each month and year a record holds."""

import numpy as np
import pandas as pd


def monthly_completeness(
    observed_times: np.ndarray, years: tuple[int, int] | None = None
) -> pd.DataFrame:
    """`year, month, observed, size` in hours, for `years` or else the record's own years."""
    hours = observed_times.astype("datetime64[h]")
    hours = hours[np.append(True, hours[1:] != hours[:-1])]
    first, last = years or hours[[0, -1]].astype("datetime64[Y]").astype(int) + 1970
    edges = np.arange(f"{first:04d}-01", f"{last + 1:04d}-02", dtype="datetime64[M]")
    months, edges = edges[:-1].astype(int), edges.astype("datetime64[h]")
    return pd.DataFrame(
        {
            "year": months // 12 + 1970,
            "month": months % 12 + 1,
            "observed": np.diff(np.searchsorted(hours, edges)),
            "size": np.diff(edges).astype(int),
        }
    )


def share_missing_by_year(monthly: pd.DataFrame) -> pd.Series:
    """The share of each calendar year's hours that are missing."""
    totals = monthly.groupby("year")[["observed", "size"]].sum()
    return 1 - totals["observed"] / totals["size"]


def gap_counts(maxima: pd.DataFrame) -> dict[str, float | None]:
    """The paper's description of a record, from its maxima. Empty years are not counted."""
    missing = 1 - maxima["observed"] / maxima["size"]
    gapped = missing[missing > 0]
    return {
        "years": len(maxima),
        "years_with_gaps": len(gapped),
        "percent_missing_in_those": float(100 * gapped.mean()) if len(gapped) else None,
    }
