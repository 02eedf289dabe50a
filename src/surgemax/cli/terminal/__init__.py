"""What `surgemax run` shows while Snakemake works: progress, warnings, then results or cause."""
