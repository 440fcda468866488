"""A JSON file in work/ that one stage writes and later ones read, with the type of its content."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Generic

from dcfd.errors import JobError
from dcfd.files.write import atomic
from dcfd.results.codec import Value, decode, encode
from dcfd.results.folder import Folder

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Handoff(Generic[Value]):
    """Where there is one file for each structure or job, `key` is its name."""

    name: str
    kind: type[Value]

    def path(self, folder: Folder, key: str = "") -> Path:
        return folder.work / self.name / f"{key}.json" if key else folder.work / f"{self.name}.json"

    def save(self, folder: Folder, value: Value, key: str = "") -> None:
        write_json(self.path(folder, key), value)
        folder.written.append(self.path(folder, key))

    def load(self, folder: Folder, key: str = "") -> Value:
        path = self.path(folder, key)
        if (value := read_json(path, self.kind)) is None:
            raise unreadable(path, folder)
        return value


def write_json(path: Path, value: object) -> None:
    """Write a value whole, under the stamp of its format."""
    with atomic(path) as temporary:
        temporary.write_text(encode({"format_version": FORMAT_VERSION, "content": value}), encoding="utf-8")


def read_json(path: Path, kind: type[Value]) -> Value | None:
    """None if the file is missing, damaged or of another format."""
    try:
        stamped = json.loads(path.read_bytes())
        return decode(kind, stamped["content"]) if stamped["format_version"] == FORMAT_VERSION else None
    except (FileNotFoundError, TypeError, KeyError, ValueError):
        return None


def unreadable(path: Path, folder: Folder) -> JobError:
    """The error for a file in work/ that cannot be used."""
    return JobError(f"{path} is missing, damaged or of another release; run again, which makes {folder.work} anew")
