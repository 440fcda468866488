"""What is installed: the files that ship with the package, and the version of the engine."""

from contextlib import suppress
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def root() -> Path:
    """The folder that holds the Snakefile: inside a wheel, or the checkout of an editable install."""
    packed = PACKAGE / "bundled"
    return packed if packed.is_dir() else PACKAGE.parents[1]


@cache
def engine_version(engine: str) -> str:
    """The solver is in a package per platform; openseespy itself only picks one."""
    from importlib.metadata import PackageNotFoundError, version

    for package in ("openseespylinux", "openseespymac", "openseespy") if engine == "opensees" else ():
        with suppress(PackageNotFoundError):
            return f"{package} {version(package)}"
    return engine
