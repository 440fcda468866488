"""python -m benchmarks [NAME...]. Exits with 1 if an answer disagrees or a target is missed."""

import contextlib
import importlib
import os
import sys
import tempfile

NAMES = ("kernels", "commands", "driver", "large", "searches", "verdicts", "losses", "selection", "campaigns")

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS", "RAYON_NUM_THREADS"):
    os.environ[variable] = "1"

for name in sys.argv[1:] or NAMES:
    module, _, only = name.partition(".")
    for benchmark in importlib.import_module(f"benchmarks.{module}").BENCHMARKS:
        if only in ("", benchmark.__name__):
            print(f"\n{module}.{benchmark.__name__}: {benchmark.__doc__}", flush=True)
            with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
                benchmark()
sys.exit(bool(importlib.import_module("benchmarks.measure").MISSED))
