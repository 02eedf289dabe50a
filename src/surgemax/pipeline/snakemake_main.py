"""`python -m snakemake`, with the start-up that our own processes have."""

import runpy

if __name__ == "__main__":
    import surgemax.pipeline.quick_start  # noqa: F401

    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
