"""One module per record format, each with a detector and a reader."""

from types import ModuleType

from dcfd.records.formats import peer

FORMATS: dict[str, ModuleType] = {"PEER AT2": peer}


def detect(text: str) -> ModuleType | None:
    """The format that a file's first lines show it to be."""
    return next((module for module in FORMATS.values() if module.detect(text[:8000])), None)
