"""Run the stages that `surgemax.station.wiring` gives to the calling rule."""

from surgemax.pipeline.station_job import run_stages, wired_stages

if __name__ == "__main__":
    run_stages(snakemake, wired_stages)  # type: ignore[name-defined]
