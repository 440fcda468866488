"""One module for each Snakemake rule. Its `main` loads what earlier stages saved, calls the code for the job, and
saves the result."""
