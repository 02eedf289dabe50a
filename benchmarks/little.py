"""How often Little's test rejects synthetic 20-year records, for three ways of placing outages."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from surgemax.quality.missingness.calibration import calibrated_p_value
from surgemax.quality.missingness.little import little_test
from surgemax.records.synthetic.gauge import complete_record, observed_record
from surgemax.tides.surge import residual_surge

RUNS = 1000


def scattered(complete: pd.DataFrame, seed: int, share: float = 1) -> np.ndarray:
    """Outages of 3 hours to 150 days, placed independently in the first `share` of the record."""
    rng, missing = np.random.default_rng([seed, 1]), np.zeros(len(complete), dtype=bool)
    for start in rng.integers(int(share * len(missing)), size=int(40 * share)):
        missing[start : start + int(np.exp(rng.uniform(np.log(3), np.log(3600))))] = True
    return missing


def bunched(complete: pd.DataFrame, seed: int) -> np.ndarray:
    """The demo gauge's outages, which come several to a bad year."""
    return ~complete["time"].isin(observed_record(complete, seed)["time"]).to_numpy()


def rejections(complete: pd.DataFrame, outages: Callable[..., np.ndarray]) -> np.ndarray:
    table = pd.DataFrame({"time": np.arange(len(complete), dtype=float), "tide": complete["tide"]})
    surge, p_values = residual_surge(complete)["surge"], []
    for seed in range(RUNS):
        missing, rng = outages(complete, seed), np.random.default_rng(seed)
        plain = little_test(table.assign(surge=surge.mask(missing))).p_value
        p_values.append([plain, calibrated_p_value(table.to_numpy(), missing, 199, rng)])
    return np.mean(np.array(p_values) <= 0.05, axis=0)


def main() -> None:
    complete = complete_record(1, (2001, 2020))
    patterns = {
        "scattered": scattered,
        "bunched": bunched,
        "early": partial(scattered, share=1 / 3),
    }
    for label, outages in patterns.items():
        plain, calibrated = rejections(complete, outages)
        print(
            f"{label}: chi-squared rejects {plain:.1%} at the 5% level, calibrated {calibrated:.1%}"
        )


if __name__ == "__main__":
    main()
