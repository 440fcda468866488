# dcfd run --profile slurm. Time and memory are the study's `resources`; see docs/clusters.md.
executor: slurm
jobs: 200
retries: 2
latency-wait: 60
local-cores: 2
# Four records share a submission and run side by side.
groups:
  run_time_histories: histories
group-components:
  histories: 4
