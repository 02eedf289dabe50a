"""Test whether the gaps are random, and whether storms set them off."""

from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from surgemax.common.seeds import generator
from surgemax.quality.missingness.calibration import calibrated_p_value
from surgemax.quality.missingness.little import LittleTest, little_test
from surgemax.quality.missingness.outages import mostly_brief
from surgemax.quality.missingness.storms import storm_outage_test
from surgemax.station.result import Result, stored
from surgemax.tides.surge import residual_surge

TEST_COLUMNS = [
    *("test", "statistic", "degrees_of_freedom", "p_value", "calibrated_p_value"),
    *("outages", "reason"),
]


@dataclass(frozen=True)
class CalibratedLittle(LittleTest):
    """Little's test, with the p-value from moving whole outages."""

    calibrated_p_value: float | None = None


@dataclass(frozen=True)
class StormLink:
    """The storm-outage test. Where it cannot be run, `reason` says why."""

    statistic: float | None
    p_value: float | None
    outages: int
    reason: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Gaps(Result):
    """Both tests, and the outages that followed a high surge."""

    STAGE = "gaps"
    tests: pd.DataFrame = stored("missingness.csv")
    suspicious: pd.DataFrame = stored("suspicious_outages.csv")
    little: CalibratedLittle
    storms: StormLink
    mostly_brief: bool


def examine_gaps(hourly: pd.DataFrame, shuffles: int, seed: int) -> Gaps:
    """Both tests, on the hourly residual."""
    surge = residual_surge(hourly)["surge"].to_numpy()
    covariates = pd.DataFrame({"time": np.arange(len(hourly)), "tide": hourly["tide"]})
    if not hourly["tide"].any():  # a series of surges
        covariates = covariates[["time"]]
    plain, calibrated = little_test(covariates.assign(surge=surge)), None
    if not plain.reason:
        calibrated = calibrated_p_value(
            covariates.to_numpy(float), np.isnan(surge), shuffles, generator(seed, "little")
        )
    little = CalibratedLittle(**asdict(plain), calibrated_p_value=calibrated)
    test = storm_outage_test(hourly["time"].to_numpy(), surge, generator(seed, "storms"))
    storms = StormLink(test.statistic, test.p_value, test.outages, test.reason)
    rows = [asdict(little) | {"test": "little"}, asdict(storms) | {"test": "storm_outages"}]
    return Gaps(
        tests=pd.DataFrame(rows, columns=TEST_COLUMNS),
        suspicious=test.suspicious,
        little=little,
        storms=storms,
        mostly_brief=mostly_brief(np.isnan(surge)),
    )
