"""Which second opinions really disagree with the recommended levels."""

import pandas as pd


def disagreements(recommended: pd.DataFrame, table: pd.DataFrame) -> list[str]:
    """The methods for which, at some period, neither level lies in the other's 95% interval.

    Both tables have `period, level, low, high`. A missing limit or level rules nothing out.
    """
    ours = recommended[["period", "level", "low", "high"]]
    both = table.merge(ours, on="period", suffixes=("", "_ours"))
    above = (both["level"] > both["high_ours"]) & (both["low"] > both["level_ours"])
    below = (both["level"] < both["low_ours"]) & (both["high"] < both["level_ours"])
    return list(both.loc[above | below, "method"].unique())
