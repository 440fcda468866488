"""What the Snakefile needs. Every cluster job imports this, so it stays light."""

import json
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from dcfd.bundle import PACKAGE, engine_version
from dcfd.errors import InputError
from dcfd.files.write import checksum, digest
from dcfd.results.folder import Folder
from dcfd.stages.inputs import checksums, declared_files, inputs_token
from dcfd.stages.logs import EXIT, failures
from dcfd.stages.validate import checked_study
from dcfd.study.load import DEFAULT_STUDY
from dcfd.study.model import Study


def load(config: dict[str, Any], config_files: Sequence[Path]) -> Study:
    """The study is read by our own reader, never from Snakemake's merged `config`."""
    try:
        if len(config_files) > 1:
            raise InputError("give one --configfile: studies are not merged")
        if config_files:
            return checked_study(Path(config_files[0]))
        if extra := set(config) - {"study"}:
            raise InputError(f"--config cannot set {', '.join(sorted(extra))}; edit the study file instead")
        return checked_study(Path(config.get("study", DEFAULT_STUDY)))
    except InputError as error:
        print("\n".join(f"Error: {problem}" for problem in error.problems), file=sys.stderr)
        sys.exit(2)


def command(stage: str, argument: str = "") -> str:
    """A rule's shell line. It names no path, so that moving or reinstalling does not count as a change."""
    return (
        f"{{PYTHON:q}} -P -m dcfd.stages {stage} {{RESULTS:q}} {argument} > {{log:q}} 2>&1"
        f' || {{{{ printf "\\n{EXIT}%s\\n" $? >> {{log:q}}; exit 1; }}}}'
    )


@cache
def _code() -> str:
    files = sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html"))
    return digest([checksum(path) for path in files])


def fingerprint(*parts: Any) -> str:
    """A rule's `params`: it changes with the rule's slice of the study, and with our code."""
    return digest([_code(), json.dumps(to_jsonable_python(parts))])


def lazily(parts: Callable[..., Any]) -> Callable[[Any], str]:
    """A fingerprint that only the jobs of its own rule pay for. `parts` takes the job's wildcards."""
    return lambda wildcards: fingerprint(parts(*wildcards))


def model_slice(study: Study, folder: Folder, name: str) -> list[Any]:
    spec = study.buildings[name]
    files = checksums(declared_files(spec)), inputs_token(folder, name)
    return [spec, list(study.limit_states), study.states_checked_on(name), files, engine_version("opensees")]


def record_files(study: Study) -> list[Any]:
    """Size and time together: an unzipped or copied file can be older than the one it replaces."""
    from dcfd.records.sources import files_of

    stats = ((path, path.stat()) for source in study.records.sources for path in files_of(source))
    return [(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for path, stat in stats]


def hazard_files(study: Study) -> list[str]:
    return [checksum(study.hazard.file)] if study.hazard.file else []


def planned_jobs(job_list: str, rule: str) -> list[str]:
    jobs: list[str] = json.loads(Path(job_list).read_text())[rule]
    return jobs


def retire_verdicts(folder: Folder) -> None:
    """After a failure, say why, and move the earlier verdicts to where nobody takes them for current."""
    since = folder.item("study").stat().st_mtime
    for failure in failures(folder.logs, since):
        print("\n".join(failure.problems) or f"{failure.cause}; see {failure.log}", file=sys.stderr)
    for path in (folder.report, folder.datastore, folder.table("checks"), folder.table("fragility")):
        if path.exists() and path.stat().st_mtime < since:
            (folder.root / "outdated").mkdir(exist_ok=True)
            path.replace(folder.root / "outdated" / path.name)
