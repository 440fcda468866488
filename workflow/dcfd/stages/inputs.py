"""Tracks the files that a model depends on. Some are known only once its script has run."""

import json
from pathlib import Path
from typing import Any

from dcfd.files.write import atomic, checksum, digest
from dcfd.results.folder import Folder
from dcfd.study.structures import Frame, Script


def checksums(paths: list[Any]) -> dict[str, str | None]:
    """None for a file that was looked for and is not there: its arrival is a change too."""
    return {str(path): checksum(Path(path)) if Path(path).is_file() else None for path in paths if path}


def declared_files(spec: Script | Frame) -> list[Path | None]:
    return [spec.file, spec.components_file, *spec.files] if isinstance(spec, Script) else [spec.file]


def _note(folder: Folder, name: str) -> Path:
    return folder.work / "models" / f"{name}.inputs.json"


def noted_inputs(folder: Folder, name: str) -> dict[str, Any]:
    path = _note(folder, name)
    return json.loads(path.read_text()) if path.exists() else {"token": "", "files": {}}


def inputs_token(folder: Folder, name: str) -> str:
    """Stays the same for as long as the files that the last build read do."""
    noted = noted_inputs(folder, name)
    now = checksums(list(noted["files"]))
    return str(noted["token"]) if now == noted["files"] else digest([noted["token"], now])


def note_inputs(folder: Folder, name: str, spec: Script | Frame, read: list[str]) -> None:
    note = {"token": inputs_token(folder, name), "files": checksums([*declared_files(spec), *read])}
    with atomic(_note(folder, name)) as temporary:
        temporary.write_text(json.dumps(note))
