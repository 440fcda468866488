"""`dcfd init`: a new project from a shipped example."""

import os
import re
import shlex
import shutil
from pathlib import Path

from dcfd import bundle
from dcfd.errors import InputError, suggestion


def examples() -> dict[str, Path]:
    studies = sorted((bundle.root() / "config").glob("*.yaml"))
    return {"default" if path.stem == "config" else path.stem: path for path in studies}


def start_project(directory: Path, example: str | None) -> None:
    known, root = examples(), bundle.root()
    if (example := example or "default") not in known:
        raise InputError(f"there is no example '{example}'; {suggestion(example, list(known))}")
    study = known[example]
    named = re.findall(r"\.\./(models/[\w.-]+\w)", study.read_text(encoding="utf-8"))
    shared = (
        "config/study.schema.json",
        "config/frame.schema.json",
        "models/README.md",
        "records/README.md",
        "records/manifest.example.csv",
    )
    copies = {directory / "config/config.yaml": study} | {directory / name: root / name for name in (*named, *shared)}
    if taken := [str(path) for path in copies if os.path.lexists(path)]:
        raise InputError(f"{', '.join(taken)}: already there, and init overwrites nothing; name a new folder")
    try:
        for target, source in copies.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    except OSError as error:
        raise InputError(f"{directory}: cannot be written ({error.strerror}); name another folder") from None
    print(f"Started a project. Next:\n  cd {shlex.quote(str(directory))}\n  dcfd run")
