"""Loads OpenSeesPy, builds a model in it, and steps it without ever accepting an unconverged step."""

import ctypes
import importlib.util
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from dcfd.errors import JobError
from dcfd.structures.model import Command, Model

TOLERANCE = 1e-8  # m, on the norm of an iteration's displacement increment
ITERATIONS = 12
# The ladder changes the algorithm and the step, and never the tolerance.
FALLBACKS: tuple[tuple[Command, int], ...] = (
    (("KrylovNewton",), 60),
    (("NewtonLineSearch",), 40),
    (("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20), 400),
)
SUBDIVISIONS = 3  # each into quarters


@cache
def engine() -> Any:
    """The openseespy.opensees module."""
    spec = importlib.util.find_spec("openseespylinux")
    for folder in (spec.submodule_search_locations or []) if spec else []:
        # Version 3.7 carries a BLAS but looks only for the system's.
        if (blas := Path(folder, "lib", "libblas.so.3")).exists():
            ctypes.CDLL(str(blas), ctypes.RTLD_GLOBAL)
    import openseespy.opensees as ops

    return ops


def execute(commands: Iterable[Command]) -> None:
    ops = engine()
    for name, *arguments in commands:
        getattr(ops, name)(*arguments)


@contextmanager
def built(model: Model) -> Iterator[Path]:
    """The model under its gravity loads at time zero, and a scratch folder that lasts as long."""
    ops = engine()
    with tempfile.TemporaryDirectory(prefix="dcfd-") as scratch:
        paths = {name: Path(scratch, name) for name in model.files}
        for name, path in paths.items():
            path.write_text(model.files[name], encoding="latin-1")
        ops.wipe()
        try:
            for name, *arguments in model.commands:
                if paths:
                    arguments = [str(paths[a]) if a in paths else a for a in arguments]
                if getattr(ops, name)(*arguments) and name == "analyze":
                    raise JobError("the model's own gravity analysis did not converge")
            ops.loadConst("-time", 0.0)
            ops.wipeAnalysis()
            execute([("numberer", "RCM"), *model.analysis])
            use_newton(model.metre)
            yield Path(scratch)
        finally:
            ops.wipe()


def use_newton(metre: float, algorithm: Command = ("Newton",), iterations: int = ITERATIONS) -> None:
    execute([("test", "NormDispIncr", TOLERANCE / metre, iterations), ("algorithm", *algorithm)])


def rescue(step: Callable[[float], int], size: float, metre: float, depth: int = SUBDIVISIONS) -> bool:
    """Take a step that Newton's method could not: by other algorithms, then in ever smaller parts."""
    try:
        for algorithm, iterations in FALLBACKS:
            use_newton(metre, algorithm, iterations)
            if step(size) == 0:
                return True
    finally:
        use_newton(metre)
    return depth > 0 and all(step(size / 4) == 0 or rescue(step, size / 4, metre, depth - 1) for _ in range(4))
