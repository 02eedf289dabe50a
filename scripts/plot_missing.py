"""Figure 5."""

from surgemax.missingness.completeness import share_missing_by_year
from surgemax.pipeline.frames import read_frame
from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.listed import listed_stations
from surgemax.reporting.figure_missing import missing_figure
from surgemax.reporting.style import save_figure


def main(job: Job) -> None:
    shares = [share_missing_by_year(read_frame(path)) for path in job.input.completeness]
    save_figure(missing_figure(list(zip(listed_stations(job), shares, strict=True))), job.output)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
