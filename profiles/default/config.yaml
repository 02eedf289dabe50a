# Snakemake loads this by itself, as it lies beside the Snakefile.
keep-going: true
rerun-incomplete: true # after a kill, the same command goes on
nolock: true # the Snakefile takes a lock that a kill releases
scheduler: greedy # the default solves an integer program each time a job ends
