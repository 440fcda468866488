"""python -m benchmarks [NAME...]. Exits with 1 if an answer disagrees or a figure passes its guard."""

import compileall
import contextlib
import importlib
import os
import sys
import tempfile
from pathlib import Path

NAMES = (
    "kernels",
    "commands",
    "driver",
    "frames",
    "engines",
    "examples",
    "large",
    "searches",
    "verdicts",
    "losses",
    "selection",
    "sites",
    "campaigns",
)

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS", "RAYON_NUM_THREADS"):
    os.environ[variable] = "1"

# As pip does for a user. With PYTHONDONTWRITEBYTECODE set, every job of an editable install would compile dcfd anew.
compileall.compile_dir(Path(__file__).parents[1] / "workflow/dcfd", quiet=1)

for name in sys.argv[1:] or NAMES:
    module, _, only = name.partition(".")
    for benchmark in importlib.import_module(f"benchmarks.{module}").BENCHMARKS:
        if only in ("", benchmark.__name__):
            print(f"\n{module}.{benchmark.__name__}: {benchmark.__doc__}", flush=True)
            with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
                benchmark()
sys.exit(bool(importlib.import_module("benchmarks.measure").FAILED))
