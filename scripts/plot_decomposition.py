"""Figure 6."""

from surgemax.pipeline.frames import read_frame
from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.listed import listed_stations
from surgemax.reporting.figure_decomposition import decomposition_figure, example_year, one_year
from surgemax.reporting.style import save_figure


def main(job: Job) -> None:
    stations, wanted, example = listed_stations(job), job.params.example, None
    for i, station in enumerate(stations):
        if wanted["station"] in (None, station.id) and len(
            maxima := read_frame(job.input.maxima[i])
        ):
            year = example_year(maxima, wanted["year"])
            hourly, surge = (
                one_year(read_frame(paths[i]), year, job.params.first_month)
                for paths in (job.input.tides, job.input.surges)
            )
            example = station, year, hourly, surge
            break
    save_figure(decomposition_figure(stations, example), job.output)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
