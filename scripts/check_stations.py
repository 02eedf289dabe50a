"""End the run with an error if a station has no results. Everything else is built by now."""

from surgemax.common.atomic import write_text
from surgemax.common.errors import SurgemaxError
from surgemax.pipeline.job import Job, run_job, say
from surgemax.station.outputs.json_files import read_json
from surgemax.station.outputs.layout import RESULTS


def main(job: Job) -> None:
    stations = [read_json(path) for path in job.input.overviews]
    folders = sorted(path.name for path in (RESULTS / "stations").glob("*/"))
    if left := [name for name in folders if name not in job.params.known]:
        say(
            job,
            f"Warning: No longer in the config, and so in no table: {', '.join(left)}. Delete "
            "their folders under results/stations/, or list them again.",
        )
    if failed := [f"- {s['id']}: {s['failure']}" for s in stations if s["failure"]]:
        raise SurgemaxError(
            "\n".join(
                [
                    f"{len(failed)} of {len(stations)} stations have no results; everything else "
                    "was built.",
                    *failed,
                ]
            )
        )
    write_text(job.output.done, "".join(f"{station['id']}\n" for station in stations))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
