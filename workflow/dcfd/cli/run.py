"""`dcfd run`: starts Snakemake, shows its progress, and reports how it ended."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from dcfd import bundle
from dcfd.cli.output import print_verdicts
from dcfd.errors import InputError, JobError
from dcfd.files.document import read_document
from dcfd.results.folder import Folder
from dcfd.stages import guard
from dcfd.stages.logs import failures

if TYPE_CHECKING:  # Pydantic is imported only once Snakemake has been started
    from dcfd.study.model import Study

# With these, Snakemake stops short of the verdicts, and those on disk may be an earlier study's.
_TARGETED = {"--until", "-U", "--omit-from", "-O", "--unlock", "--touch", "-t", "--summary", "-S"}


def run_study(path: Path, cores: int | None, dry_run: bool, profile: str | None, extra: list[str]) -> int:
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(bundle.root() / "Snakefile")]
    command += ["--config", f"study={json.dumps(str(path.absolute()), ensure_ascii=False)}"]
    shipped = bundle.root() / "workflow" / "profiles" / (profile or "")
    command += (
        ["--profile", str(shipped) if shipped.is_dir() and not Path(profile).exists() else profile] if profile else []
    )
    command += ["--cores", str(cores or "all")] if cores or not profile else []
    command += ["--keep-going", "--rerun-incomplete", "--nolock", "--scheduler", "greedy", *extra]
    if dry_run or {"-n", "--dry-run", "--dryrun"} & set(extra):
        _checked(path)
        return min(subprocess.call([*command, "--dry-run"]), 1)

    if folder := _named_folder(path):
        guard.require_free(folder)
        if damaged := guard.discard_damaged(folder):
            print(f"Changed or missing since the last run, and made again: {', '.join(damaged[:5])}", file=sys.stderr)
    # Snakemake takes seconds to start and validates the study itself, so we validate meanwhile.
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as job:
        try:
            study = _checked(path)
            folder = Folder.of(study.name)
            log = _new_log(folder)
        except InputError:
            job.kill()
            raise
        started = log.stat().st_mtime
        _follow(_copied(job.stdout or (), log, echo=bool(extra)))
    if job.returncode:
        return _explain(folder, log, started)
    from dcfd.stages.inputs import has_changed

    if not _TARGETED & set(extra) and guard.is_up_to_date(folder) and not has_changed(study, folder):
        print_verdicts(folder)
        print(f"\nReport: {folder.report}")
    elif not extra:
        raise JobError(
            f"the results in {folder.root} are not those of the study as it is now; if a file changed during the run, "
            f"run again, and otherwise delete {folder.work}, which holds no time history"
        )
    return 0


def _named_folder(path: Path) -> Folder | None:
    """From the name alone, which is quick. Whatever is wrong with the study is reported by its validation."""
    name = str(read_document(path).data.get("name", "")) if path.is_file() else ""
    return Folder.of(name) if re.fullmatch(r"\w[\w .+-]*", name) else None


def _checked(path: Path) -> "Study":
    from dcfd.stages.validate import checked_study

    return checked_study(path)


def _new_log(folder: Folder) -> Path:
    log = folder.logs / "snakemake.txt"
    try:
        folder.logs.mkdir(parents=True, exist_ok=True)
        log.write_text("")
    except OSError as error:
        raise InputError(f"{folder.root}: cannot be written ({error.strerror}); run from another folder") from None
    return log


def _copied(lines: Iterable[str], log: Path, echo: bool) -> Iterator[str]:
    with log.open("a", buffering=1) as file:
        for line in lines:
            file.write(line)
            if echo:
                print(line, end="", file=sys.stderr)
            yield line


def _follow(lines: Iterable[str]) -> None:
    """A bar on a terminal, and otherwise a line for every tenth of the jobs."""
    counts = ((int(m[1]), int(m[2])) for line in lines if (m := re.match(r"(\d+) of (\d+) steps", line)))
    if not os.isatty(2):
        shown = -1
        for done, total in counts:
            if shown != (shown := 10 * done // total):
                print(f"{done} of {total} jobs done", file=sys.stderr)
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("Jobs", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("", total=None)
        for done, total in counts:
            progress.update(task, completed=done, total=total)


def _explain(folder: Folder, log: Path, started: float) -> int:
    failed = failures(folder.logs, started)
    if problems := [problem for failure in failed for problem in failure.problems]:
        raise InputError(*dict.fromkeys(problems))
    for failure in failed[:20]:
        print(f"Failed: {failure.cause}\n  log: {failure.log}", file=sys.stderr)
    if not failed:
        print("".join(log.read_text().splitlines(keepends=True)[-15:]), file=sys.stderr)
    print(
        f"There is no verdict. Finished time histories are kept: see 'dcfd status', and Snakemake's log {log}.\n"
        "Mend the cause and run again, or list the records that fail under records.exclude.",
        file=sys.stderr,
    )
    return 1
