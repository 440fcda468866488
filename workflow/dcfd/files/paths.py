"""The files that a user's path stands for."""

import glob
from pathlib import Path


def expand(path: Path) -> list[Path]:
    """What a path names: itself, or the matches of its wildcards."""
    if path.exists():
        return [path]
    # Brackets in the folders that exist are not wildcards.
    base = next(parent for parent in path.parents if parent.exists())
    return sorted(base / match for match in glob.glob(str(path.relative_to(base)), root_dir=base, recursive=True))


def hidden(parts: tuple[str, ...]) -> bool:
    return any(part.startswith((".", "~$")) or part in ("__MACOSX", "Thumbs.db", "desktop.ini") for part in parts)


def files_under(path: Path) -> list[Path]:
    found = []
    for match in expand(path):
        inside = sorted(match.rglob("*")) if match.is_dir() else None
        found += (
            [match]
            if inside is None
            else [p for p in inside if not p.is_dir() and not hidden(p.relative_to(match).parts)]
        )
    return found
