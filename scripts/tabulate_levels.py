"""Table 4 for the paper's estimators, and its like for the others."""

from surgemax.atomic import write_text
from surgemax.extremes.estimators import PAPER_ESTIMATORS
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.listed import listed_stations
from surgemax.reporting.table_levels import levels_csv, levels_latex


def main(job: Job) -> None:
    stations = list(zip(listed_stations(job), map(read_frame, job.input.levels), strict=True))
    for in_paper, tex, csv in (
        (True, job.output.tex, job.output.csv),
        (False, job.output.extra_tex, job.output.extra_csv),
    ):
        chosen = [
            (s, levels[levels["estimator"].isin(PAPER_ESTIMATORS) == in_paper])
            for s, levels in stations
        ]
        write_text(tex, levels_latex(chosen))
        write_frame(csv, levels_csv(chosen))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
