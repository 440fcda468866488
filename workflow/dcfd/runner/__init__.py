"""Starts Snakemake and its jobs: locks, time limits, logs, and what is stale. It knows no engineering."""
