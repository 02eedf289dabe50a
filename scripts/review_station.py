"""Recommend an estimator, and check the maxima against the flags and for a trend."""

from dataclasses import asdict

from surgemax.extremes.events import largest_events
from surgemax.extremes.trend import trend_of
from surgemax.missingness.recommendation import recommend, recommended_levels
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, read_json
from surgemax.pipeline.stage import Account, run_stage
from surgemax.quality.periods import kinds_touching
from surgemax.reporting.cautions import cautions_for

LISTED_SURGES = 10
HALF_CYCLE_HOURS = 6  # a skew surge is stamped at high water but draws on its whole cycle


def main(job: Job) -> Account:
    names = ("surge", "maxima", "levels", "trial", "flags", "suspicious")
    surge, maxima, levels, trial, flags, suspicious = (
        read_frame(job.input[name]) for name in names
    )
    gaps, has_gaps = read_json(job.input.gaps), (maxima["observed"] < maxima["size"]).any()
    choice = recommend(levels, trial, gaps["storms"]["p_value"], has_gaps, gaps["mostly_brief"])
    recommended, trend = recommended_levels(levels, choice.estimator), trend_of(maxima)
    reach = HALF_CYCLE_HOURS if job.params.surge == "skew" else 0
    largest = surge.iloc[
        largest_events(surge["time"].to_numpy(), surge["surge"].to_numpy(), LISTED_SURGES)
    ]
    flagged = maxima.assign(flags=kinds_touching(maxima["time"], flags, reach)).query("flags != ''")
    write_frame(job.output.recommended, recommended)
    write_frame(
        job.output.largest, largest.assign(flags=kinds_touching(largest["time"], flags, reach))
    )
    write_frame(job.output.flagged_maxima, flagged[["year", "maximum", "time", "flags"]])
    return asdict(choice) | {
        "trend": trend,
        "cautions": cautions_for(
            recommended, maxima, flagged, suspicious, read_frame(job.input.completeness), trend
        ),
    }


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
