"""Fit the synthetic gauge's true surge, which has no gaps."""

from surgemax.extremes.fit import fit_gev
from surgemax.extremes.maxima import annual_maxima
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, run_job, write_json
from surgemax.tides.surge import SURGE_MEASURES


def main(job: Job) -> None:
    surge = SURGE_MEASURES[job.params.surge](read_frame(job.input.complete))
    maxima = annual_maxima(
        surge["time"].to_numpy(), surge["surge"].to_numpy(), job.params.first_month
    )
    maxima = maxima[maxima["observed"] >= 0.99 * maxima["size"]]  # not the part years at the ends
    fit = fit_gev(maxima["maximum"])
    write_frame(job.output.maxima, maxima)
    parameters = {"location": fit.location, "scale": fit.scale, "shape": fit.shape}
    write_json(
        job.output.fit, parameters | {"levels": fit.return_level(job.params.periods).tolist()}
    )


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
