"""Test whether the gaps are random, and whether storms set them off."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from surgemax.missingness.calibration import calibrated_p_value
from surgemax.missingness.little import little_test
from surgemax.missingness.outages import mostly_brief
from surgemax.missingness.storms import storm_outage_test
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage
from surgemax.seeds import generator
from surgemax.tides.surge import residual_surge


def main(job: Job) -> Account:
    hourly, seed = read_frame(job.input.tide), job.params.seed
    surge = residual_surge(hourly)["surge"].to_numpy()
    covariates = pd.DataFrame({"time": np.arange(len(hourly)), "tide": hourly["tide"]})
    little = asdict(little_test(covariates.assign(surge=surge)))
    if not little["reason"]:
        rng = generator(seed, "little")
        little["calibrated_p_value"] = calibrated_p_value(
            covariates.to_numpy(float), np.isnan(surge), job.params.shuffles, rng
        )
    storm_test = storm_outage_test(hourly["time"].to_numpy(), surge, generator(seed, "storms"))
    storms = {
        key: getattr(storm_test, key) for key in ("statistic", "p_value", "outages", "reason")
    }
    columns = [
        "test",
        "statistic",
        "degrees_of_freedom",
        "p_value",
        "calibrated_p_value",
        "outages",
        "reason",
    ]
    write_frame(
        job.output.tests,
        pd.DataFrame(
            [little | {"test": "little"}, storms | {"test": "storm_outages"}], columns=columns
        ),
    )
    write_frame(job.output.suspicious, storm_test.suspicious)
    return {"little": little, "storms": storms, "mostly_brief": mostly_brief(np.isnan(surge))}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
