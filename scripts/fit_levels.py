"""Fit and bootstrap every estimator."""

from functools import partial

from surgemax.errors import SurgemaxError
from surgemax.extremes.estimators import ESTIMATORS
from surgemax.extremes.levels import empty_levels, level_table, parameter_table
from surgemax.extremes.maxima import blocks_of
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, say
from surgemax.pipeline.stage import Account, run_stage
from surgemax.seeds import generator


def main(job: Job) -> Account:
    maxima, params = read_frame(job.input.maxima), job.params
    if len(maxima) < params.fit["min_years"]:
        raise SurgemaxError(
            f"Too few years: the record gives {len(maxima)} annual maxima, and a fit needs "
            f"{params.fit['min_years']} (`fit.min_years`). Supply a longer record."
        )
    blocks, enclose = blocks_of(maxima), params.fit["enclose"]
    fits = parameter_table(blocks, enclose)
    if not fits["converged"].any():
        raise SurgemaxError(
            f"No estimator has a fit to the {len(maxima)} maxima ({fits['reason'][0]}). Supply a "
            "longer record, and check it for faults."
        )
    rng = generator(params.seed, "bootstrap")
    write_frame(job.output.fits, fits)
    write_frame(
        job.output.levels,
        level_table(blocks, params.periods, params.replicates, rng, enclose, partial(say, job)),
    )
    return {
        "notes": [
            f"`{fit.estimator}` has no answer: {fit.reason}."
            for fit in fits.itertuples()
            if not fit.converged
        ]
    }


def write_reasons(job: Job, failure: str) -> None:
    write_frame(job.output.levels, empty_levels(list(ESTIMATORS), job.params.periods, failure))


if __name__ == "__main__":
    run_stage(snakemake, main, write_reasons)  # type: ignore[name-defined]
