"""What is installed: the files that ship with the package, and the version of the engine."""

from contextlib import suppress
from functools import cache
from pathlib import Path

from dcfd.files.write import checksum, digest

PACKAGE = Path(__file__).resolve().parent


def root() -> Path:
    """The folder that holds the Snakefile: inside a wheel, or the checkout of an editable install."""
    packed = PACKAGE / "bundled"
    return packed if packed.is_dir() else PACKAGE.parents[1]


@cache
def code_digest() -> str:
    """Names the installed source, so that any upgrade of dcfd is noticed."""
    files = sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html"))
    return digest([checksum(path) for path in files])


@cache
def engine_version(engine: str) -> str:
    """The solver is in a package per platform; openseespy itself only picks one."""
    from importlib.metadata import PackageNotFoundError, version

    for package in ("openseespylinux", "openseespymac", "openseespywin", "openseespy") if engine == "opensees" else ():
        with suppress(PackageNotFoundError):
            return f"{package} {version(package)}"
    return engine
