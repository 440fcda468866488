"""The files under a path, whether on disk or in a zip. Nothing is ever unpacked to disk."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from dcfd.errors import InputError
from dcfd.files.paths import hidden
from dcfd.files.text import MAX_FILE_BYTES, read_bytes

MAX_UNZIPPED_BYTES = 8 * 2**30
MAX_MEMBERS = 200_000
MAX_NESTING = 2  # agencies deliver a zip of zips
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError, ValueError)


@dataclass(frozen=True)
class Entry:
    path: Path
    """A zip's member has its name below the zip's."""
    read: Callable[[], bytes]

    @classmethod
    def on_disk(cls, path: Path) -> "Entry":
        return cls(path, partial(read_bytes, path))


def entries_of(path: Path) -> list[Entry]:
    try:
        with path.open("rb") as file:
            zipped = file.read(2) == b"PK"
    except OSError:
        zipped = False  # reading it says why
    if path.suffix.lower() == ".zip" or (zipped and path.suffix.lower() not in (".xlsx", ".xlsm", ".docx")):
        return list(_members(path, path, [MAX_UNZIPPED_BYTES], 1))
    return [Entry.on_disk(path)]


def _members(path: Path, source: Path | io.BytesIO, allowance: list[int], depth: int) -> Iterator[Entry]:
    try:
        archive = zipfile.ZipFile(source)
    except _ZIP_ERRORS as error:
        raise InputError(f"{path}: not a readable zip ({error}); download it again") from None
    members = sorted((member for member in archive.infolist() if not member.is_dir()), key=lambda m: m.filename)
    allowance[0] -= sum(member.file_size for member in members)
    if allowance[0] < 0 or len(members) > MAX_MEMBERS or any(m.file_size > MAX_FILE_BYTES for m in members):
        raise InputError(
            f"{path}: unpacks past the limits of {MAX_FILE_BYTES // 2**20} MB a file, {MAX_UNZIPPED_BYTES // 2**30} GB "
            f"in all or {MAX_MEMBERS:,} files; unpack the records that you need"
        )
    for member in members:
        name = PurePosixPath(member.filename.replace("\\", "/"))
        if name.is_absolute() or ".." in name.parts:
            raise InputError(f"{path}: the member '{member.filename}' points outside the zip; get the zip again")
        if hidden(name.parts):
            continue
        entry = Entry(path / name, partial(_unzip, archive, member, path / name))
        if name.suffix.lower() == ".zip" and depth < MAX_NESTING:
            yield from _members(entry.path, io.BytesIO(entry.read()), allowance, depth + 1)
        else:
            yield entry


def _unzip(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path) -> bytes:
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # a bounded read, in case the stated size is false
    except _ZIP_ERRORS as error:
        raise InputError(f"{path}: cannot be unpacked ({error}); download the zip again") from None
