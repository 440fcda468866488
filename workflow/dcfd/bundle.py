"""Finds the workflow files and examples that ship with the package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def root() -> Path:
    """The folder that holds the Snakefile: inside a wheel, or the checkout of an editable install."""
    packed = PACKAGE / "bundled"
    return packed if packed.is_dir() else PACKAGE.parents[1]
