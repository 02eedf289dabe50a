"""Small synthetic series that show the missingness scenarios (the paper's Figures 1 and 2)."""

import numpy as np
import pandas as pd

from surgemax.common.seeds import generator
from surgemax.paper.simulation.mechanisms import falling_probability

SHARE_MISSING = 0.25


def scenario_examples(seed: int, length: int = 100) -> pd.DataFrame:
    """One block's `value`s, and per scenario whether each is missing."""
    rng = generator(seed, "figure 1")
    values = rng.exponential(size=length)
    rising = falling_probability(length, SHARE_MISSING)[::-1]  # as drawn in the paper's figure
    return pd.DataFrame(
        {
            "value": values,
            "I": rng.random(length) < SHARE_MISSING,
            "II": rng.random(length) < rising,
            "III": values > np.quantile(values, 1 - SHARE_MISSING),
        }
    )


def block_example(seed: int, blocks: int = 10, block_size: int = 30) -> pd.DataFrame:
    """`block, value, missing` for a series in which higher values go missing more often."""
    rng = generator(seed, "figure 2")
    values = rng.exponential(size=blocks * block_size)
    missing = rng.random(len(values)) < np.minimum(0.1 + 0.12 * values, 0.7)
    return pd.DataFrame(
        {"block": np.arange(len(values)) // block_size + 1, "value": values, "missing": missing}
    )
