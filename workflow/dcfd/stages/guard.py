"""Keeps two runs out of one results folder, and notices results that were damaged between runs."""

import fcntl
import json
import os
import shutil
import socket
import sys
from pathlib import Path
from typing import IO

from dcfd.errors import JobError
from dcfd.files.write import atomic
from dcfd.results.folder import Folder

_held: list[IO[str]] = []


def _lock(folder: Folder) -> IO[str]:
    """The system drops this lock when its process dies, so unlike Snakemake's it is never left behind."""
    folder.root.mkdir(parents=True, exist_ok=True)
    file = (folder.root / ".lock").open("a+")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.seek(0)
        owner = file.read().strip()
        file.close()
        raise JobError(f"{folder.root} is in use by another run ({owner}); wait for it, or stop it") from None
    except OSError as error:
        print(f"Warning: {folder.root} cannot be locked ({error.strerror}); start one run at a time", file=sys.stderr)
    return file


def hold(folder: Folder) -> None:
    """For the rest of this process."""
    _held.append(file := _lock(folder))
    file.truncate(0)
    print(f"process {os.getpid()} on {socket.gethostname()}", file=file, flush=True)
    _seal_file(folder).unlink(missing_ok=True)


def require_free(folder: Folder) -> None:
    if folder.root.exists():
        _lock(folder).close()


def _seal_file(folder: Folder) -> Path:
    return folder.work / "sizes.json"


def is_up_to_date(folder: Folder) -> bool:
    """Whether every result was made after the one that it rests on.

    A run that is told to stop at some rule ends well too, and leaves earlier verdicts behind.
    """
    chain = [*map(folder.item, ("intensities", "plan", "responses", "fits", "verdicts")), folder.report]
    dates = [path.stat().st_mtime for path in chain if path.exists()]
    return len(dates) == len(chain) and dates == sorted(dates)


def is_sealed(folder: Folder) -> bool:
    return _seal_file(folder).exists()


def seal(folder: Folder) -> None:
    """Note the size of every result of a finished run."""
    results = [
        folder.report,
        folder.datastore,
        *folder.root.glob("tables/*.csv"),
        *folder.work.glob("*.pickle"),
        folder.job_list,
    ]
    sizes = {
        str(path.relative_to(folder.root)): path.stat().st_size
        for path in (*results, *folder.runs.rglob("*.jsonl"))
        if path.exists()
    }
    with atomic(_seal_file(folder)) as temporary:
        temporary.write_text(json.dumps(sizes))


def discard_damaged(folder: Folder) -> list[str]:
    """Snakemake goes by dates, and would take a truncated result for a good one. No time history is removed."""
    try:
        sizes: dict[str, int] = json.loads(_seal_file(folder).read_text())
    except (FileNotFoundError, ValueError):
        return []
    damaged = [
        name for name, size in sizes.items() if not (path := folder.root / name).exists() or path.stat().st_size != size
    ]
    if any(name.endswith(".jsonl") for name in damaged):
        shutil.rmtree(folder.done(""), ignore_errors=True)  # each job then runs only what its journals lack
    if damaged:
        shutil.rmtree(folder.work)
    return damaged
