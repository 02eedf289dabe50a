"""Which second opinions really disagree with the recommended levels."""

import pandas as pd

LEAST_DIFFERENCE = (
    0.1  # of the recommended level; long records can tell apart levels that are close
)


def disagreements(recommended: pd.DataFrame, table: pd.DataFrame) -> list[str]:
    """The methods whose level for the longest period is both far and surely not the headline's.

    That is: they differ by over a tenth, and neither lies in the other's 95% interval. Both tables
    have `period, level, low, high`. A missing level or limit rules nothing out.
    """
    if recommended.empty:
        return []
    ours = recommended.iloc[int(recommended["period"].argmax())]
    rows = table[table["period"] == ours["period"]]
    above = (rows["level"] > ours["high"]) & (rows["low"] > ours["level"])
    below = (rows["level"] < ours["low"]) & (rows["high"] < ours["level"])
    far = (rows["level"] - ours["level"]).abs() > LEAST_DIFFERENCE * abs(ours["level"])
    return rows.loc[(above | below) & far, "method"].tolist()
