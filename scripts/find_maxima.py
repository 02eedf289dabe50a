"""Take the annual maxima, and say which years have none."""

from surgemax.errors import SurgemaxError
from surgemax.extremes.maxima import annual_maxima, trim_slivers
from surgemax.missingness.completeness import gap_counts
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage


def main(job: Job) -> Account:
    surge, blocks = read_frame(job.input.surge), job.params.blocks
    every = annual_maxima(
        surge["time"].to_numpy(), surge["surge"].to_numpy(), blocks["first_month"]
    )
    maxima, slivers = trim_slivers(every, blocks["min_end_share"])
    if maxima.empty:
        raise SurgemaxError(
            f"No year is even {blocks['min_end_share']:.0%} complete. Supply a longer record."
        )
    notes = [
        f"Left out {row.year}, at the record's end, which holds {row.observed} of {row.size} "
        "values (`blocks.min_end_share`)."
        for row in slivers.itertuples()
    ]
    if empty := sorted(
        set(range(maxima["year"].min(), maxima["year"].max())) - set(maxima["year"])
    ):
        notes.append(
            f"Years with no values, and so no maximum ({len(empty)}): {', '.join(map(str, empty))}."
        )
    write_frame(job.output.maxima, maxima)
    return {"notes": notes, "counts": gap_counts(maxima)}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
