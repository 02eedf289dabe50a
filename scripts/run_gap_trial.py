"""Put gaps into the station's complete years and score the estimators."""

import pandas as pd

from surgemax.errors import SurgemaxError
from surgemax.missingness.trial import TRIAL_COLUMNS, gap_trial, trial_ground
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage


def main(job: Job) -> Account:
    surge, params, trial = read_frame(job.input.surge), job.params, job.params.trial
    times, values = surge["time"].to_numpy(), surge["surge"].to_numpy()
    ground = trial_ground(
        times, values, read_frame(job.input.maxima), params.first_month, trial["min_share"]
    )
    table, notes = pd.DataFrame(columns=TRIAL_COLUMNS), []
    try:
        if len(ground.years) < trial["min_years"]:
            raise SurgemaxError(
                f"it needs {trial['min_years']} years at least {trial['min_share']:.0%} complete, "
                f"and the record has {len(ground.years)}"
            )
        table = gap_trial(ground, params.periods, trial["trials"], params.seed, params.enclose)
    except SurgemaxError as obstacle:
        notes.append(f"The gap trial cannot be run: {obstacle}.")
    write_frame(job.output.trial, table)
    return {"notes": notes, "years": len(ground.years)}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
