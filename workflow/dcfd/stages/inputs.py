"""Tracks the files that a stage depends on. Some are known only once a script has run or a manifest is read."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from dcfd.files.paths import files_under
from dcfd.files.write import atomic, checksum, digest
from dcfd.results.folder import Folder
from dcfd.study.model import Study

STUDY, RECORDS = "@study", "@records"  # beside the names of the structures


def checksums(paths: list[Any]) -> dict[str, str | None]:
    """None for a file that was looked for and is not there: its arrival is a change too."""
    return {str(path): checksum(Path(path)) if Path(path).is_file() else None for path in paths if path}


def named_files(section: Any) -> list[Path]:
    """Every path in a part of the study."""
    if isinstance(section, Path):
        return files_under(section)
    parts = section.values() if isinstance(section, dict) else section if isinstance(section, list | tuple) else ()
    if isinstance(section, BaseModel):
        parts = [getattr(section, name) for name in type(section).model_fields]
    return [path for part in parts for path in named_files(part)]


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


def note_inputs(folder: Folder, name: str, read: list[Any]) -> None:
    note = {"token": inputs_token(folder, name), "files": checksums(read)}
    with atomic(_note(folder, name)) as temporary:
        temporary.write_text(json.dumps(note))


def has_changed(study: Study, folder: Folder) -> bool:
    """Whether the study or any of its files differs from what the last run started with."""
    noted = [noted_inputs(folder, name)["files"] for name in (STUDY, RECORDS, *study.buildings)]
    edited = any(checksums(list(files)) != files for files in noted) or checksums(named_files(study)) != noted[0]
    return bool(edited or folder.load("study").model_dump() != study.model_dump())
