"""The year that Figure 6 shows."""

import pandas as pd

from surgemax.errors import SurgemaxError


def example_year(maxima: pd.DataFrame, wanted: int | None) -> int:
    """The wanted year, or else the one with the largest surge among the most complete."""
    if wanted is None:
        share = maxima["observed"] / maxima["size"]
        return int(maxima.loc[maxima["maximum"][share == share.max()].idxmax(), "year"])
    if wanted not in maxima["year"].to_numpy():
        raise SurgemaxError(
            f"`figures.year` is {wanted}, but that year has no maximum at this station. "
            f"Choose one that has, between {maxima['year'].min()} and {maxima['year'].max()}."
        )
    return wanted
