"""How often Little's test rejects synthetic records with random outages, and with early ones."""

import numpy as np
import pandas as pd

from surgemax.missingness.calibration import calibrated_p_value
from surgemax.missingness.little import little_test
from surgemax.synthetic.gauge import complete_record, observed_record
from surgemax.tides.surge import residual_surge

RUNS = 1000


def rejections(complete: pd.DataFrame, early_only: bool) -> np.ndarray:
    table = pd.DataFrame({"time": np.arange(len(complete), dtype=float), "tide": complete["tide"]})
    surge, rejected = residual_surge(complete)["surge"], []
    for seed in range(RUNS):
        missing = ~complete["time"].isin(observed_record(complete, seed)["time"]).to_numpy()
        if early_only:
            missing[len(missing) // 3 :] = False
        if missing.any():
            plain = little_test(table.assign(surge=surge.mask(missing))).p_value
            calibrated = calibrated_p_value(
                table.to_numpy(), missing, 199, np.random.default_rng(seed)
            )
            rejected.append([plain <= 0.05, calibrated <= 0.05])
    return np.mean(rejected, axis=0)


def main() -> None:
    complete = complete_record(1, (2001, 2020))
    for label, early_only in (("outages all through", False), ("outages in the first third", True)):
        plain, calibrated = rejections(complete, early_only)
        print(
            f"{label}: at the 5% level chi-squared rejects {plain:.1%}, calibrated {calibrated:.1%}"
        )


if __name__ == "__main__":
    main()
