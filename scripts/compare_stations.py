"""Set the paper's Table 4 and gap counts beside ours."""

import pandas as pd

from surgemax.atomic import write_text
from surgemax.paper.comparison import compare_gaps, compare_levels
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, read_json, run_job
from surgemax.reporting.table_comparison import station_comparison_latex


def main(job: Job) -> None:
    levels, gaps = {}, {}
    for station, ours, account in zip(
        job.params.stations, job.input.levels, job.input.counts, strict=True
    ):
        levels[station["id"]] = compare_levels(station["paper_id"], read_frame(ours))
        gaps[station["id"]] = compare_gaps(
            station["paper_id"], read_json(account).get("counts", {})
        )
    tables = [
        pd.concat(parts, names=["station", None]).reset_index("station") for parts in (levels, gaps)
    ]
    write_frame(job.output.levels, tables[0])
    write_frame(job.output.gaps, tables[1])
    write_text(job.output.tex, station_comparison_latex(*tables))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
