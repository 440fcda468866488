"""What is stale. This is the whole account; `dcfd run`, `dcfd status` and the Snakefile all use it.

A step that finishes leaves a receipt: digests of the software, of its part of the study, and of every file that it
read or wrote. The step is stale if it has no receipt, if one of those digests is different now, or if a step before it
is stale. Dates play no part.

Snakemake needs to know none of this. Receipts are its rules' outputs, and the stale ones are removed before it looks.

A job of time histories is named by its content, and leaves an empty mark of that name. The mark holds for as long as
the journals do. If one has changed, all marks are removed, and each job then runs only what its journals lack.
"""

import json
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from dcfd.bundle import code_digest, engine_version
from dcfd.files.paths import files_under, hidden
from dcfd.files.write import checksum, digest
from dcfd.results.folder import Folder
from dcfd.results.handoff import read_json, write_json
from dcfd.runner.steps import AIM_SEARCHES, Step, before, settings, steps_of
from dcfd.study.model import Study

Checksums = dict[str, str | None]
"""By path. None stands for a file that was looked for and is not there, since its arrival is a change too."""


@dataclass(frozen=True)
class Receipt:
    software: str
    settings: str
    after: Checksums
    """The receipts of the steps before."""
    read: Checksums
    written: Checksums


@dataclass(frozen=True)
class Account:
    """The stale steps of a study, and why they are."""

    stale: list[Step]
    upgraded: bool
    """Whether dcfd or OpenSees differs from that of a receipt."""
    edited: bool
    """Whether the study or one of its files does."""
    damaged: list[Path]
    """Results that are not as they were left."""

    @property
    def is_current(self) -> bool:
        """Whether a run has nothing to do."""
        return all(step == AIM_SEARCHES for step in self.stale)


def take_account(study: Study, folder: Folder) -> Account:
    """Hold every receipt against the study and the files as they are now. Nothing is changed."""
    stale: dict[Step, None] = {}
    damaged: list[Path] = []
    upgraded = edited = False
    for step in [*steps_of(study), AIM_SEARCHES]:
        if (receipt := receipt_of(step, folder)) is None:
            stale[step] = None
            continue
        changed = [Path(path) for path in (*_changed(receipt.read), *_changed(receipt.written))]
        own = [path for path in changed if path.is_relative_to(folder.root)]
        new_software = receipt.software != _software()
        new_input = len(own) < len(changed) or (not new_software and receipt.settings != settings_digest(step, study))
        earlier = before(step, study)
        superseded = any(one in stale for one in earlier) or receipt.after != _receipts(earlier, folder)
        if new_software or new_input or own or superseded:
            stale[step] = None
        upgraded, edited, damaged = upgraded or new_software, edited or new_input, damaged + own
    return Account(list(stale), upgraded, edited, damaged)


def discard_stale(account: Account, folder: Folder) -> None:
    """Make Snakemake redo what is stale. No time history is removed."""
    if any(path.is_relative_to(folder.runs) for path in account.damaged):
        shutil.rmtree(folder.done(""), ignore_errors=True)
    for step in account.stale:
        step.receipt(folder).unlink(missing_ok=True)


def write_receipt(step: Step, study: Study, folder: Folder, digest_at_start: str) -> None:
    """The settings' digest is taken before the step, so that a file edited meanwhile leaves it stale."""
    receipt = Receipt(
        software=_software(),
        settings=digest_at_start,
        after=_receipts(before(step, study), folder),
        read=checksums(folder.read),
        written=checksums(folder.written),
    )
    write_json(step.receipt(folder), receipt)


def receipt_of(step: Step, folder: Folder) -> Receipt | None:
    """None if the step has not finished."""
    return read_json(step.receipt(folder), Receipt)


def settings_digest(step: Step, study: Study) -> str:
    """Names a step's part of the study, with the content of the files that it names."""
    part = settings(step, study)
    return digest([json.dumps(to_jsonable_python(part)), checksums(named_files(part))])


def checksums(paths: Iterable[Path]) -> Checksums:
    """Of the files as they are now. That of a folder, which a script may list, is of its entries' names."""
    return {str(path): checksum(path) if path.is_file() else _listing(path) for path in paths}


def _listing(folder: Path) -> str | None:
    if not folder.is_dir():
        return None
    names = (entry.name for entry in folder.iterdir())
    return digest(sorted(name for name in names if not hidden((name,)) and name not in ("results", "__pycache__")))


def named_files(section: Any) -> list[Path]:
    """Every file that a part of the study names, with those in its folders."""
    if isinstance(section, Path):
        return files_under(section)
    parts: Iterable[Any] = ()
    if isinstance(section, BaseModel):
        parts = [getattr(section, name) for name in type(section).model_fields]
    elif isinstance(section, dict):
        parts = section.values()
    elif isinstance(section, list | tuple):
        parts = section
    return [path for part in parts for path in named_files(part)]


def _software() -> str:
    return digest([code_digest(), engine_version("opensees")])


def _receipts(steps: list[Step], folder: Folder) -> Checksums:
    return checksums(step.receipt(folder) for step in steps)


def _changed(noted: Checksums) -> list[str]:
    now = checksums(map(Path, noted))
    return [path for path, value in noted.items() if now.get(path) != value]
