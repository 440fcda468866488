"""The workflow's stages: one module for each Snakemake rule, each with a `main(folder, ...)`."""
