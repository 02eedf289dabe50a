# surgemax run TARGET --profile slurm, on the login node. docs/clusters.md explains the choices.
executor: slurm
jobs: 200
local-cores: 2
latency-wait: 60
# sacct fails where no accounting database answers. squeue needs a MinJobAge of 300 s.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 15

# A station's stages take seconds each, so their rules share a group, and go to the queue as one job.
# Memory is at least twice, and run time (minutes) many times, what docs/clusters.md reports for
# long hourly records and the default studies. Add slurm_account or slurm_partition here if need be.
default-resources:
  mem_mb: 600
  runtime: 2
set-resources:
  read_record:
    mem_mb: 3000 # enough for 150 years of six-minute data
    runtime: 5
  generate_demo:
    mem_mb: 800
  fit_first_tide:
    mem_mb: 800
  fit_tide:
    mem_mb: 800
  examine_gaps:
    mem_mb: 800
  screen_record:
    mem_mb: 2000 # enough for all of IBTrACS as `cyclones.tracks`
  fit_posteriors:
    mem_mb: 1100
  design_for_rise:
    mem_mb: 1100
  review_station:
    mem_mb: 1100
  render_section:
    mem_mb: 1100
  simulate:
    mem_mb: 1000
    runtime: 10
  measure_coverage:
    mem_mb: 1000
    runtime: 30
