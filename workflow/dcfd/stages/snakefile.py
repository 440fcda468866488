"""What the Snakefile needs. Every cluster job imports this, so it stays light."""

import json
import math
import shutil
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
from dcfd.stages import guard
from dcfd.stages.inputs import STUDY, checksums, inputs_token, named_files, note_inputs
from dcfd.stages.logs import EXIT, failures
from dcfd.stages.validate import checked_study
from dcfd.study.load import DEFAULT_STUDY
from dcfd.study.model import Study
from dcfd.study.resources import Resources, Rule

DEFAULT_RESOURCES = {"build_model": (15, 1000), "push_over": (60, 1000), "run_time_histories": (60, 1000)}  # min, MB
COMPILED_THREADS = 2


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
    limit = "DCFD_SECONDS={resources.seconds_allowed} " * (stage in DEFAULT_RESOURCES)
    return (
        f"{limit}OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 MKL_NUM_THREADS=1"
        f" {{PYTHON:q}} -P -m dcfd.stages {stage} {{RESULTS:q}} {argument} > {{log:q}} 2>&1"
        f' || {{{{ printf "\\n{EXIT}%s\\n" $? >> {{log:q}}; exit 1; }}}}'
    )


def resources(study: Study, rule: Rule) -> dict[str, Callable[..., int] | int]:
    """Each attempt gets more. Only a runtime that the study states is enforced without a cluster."""
    own, (minutes, megabytes) = study.resources.get(rule, Resources()), DEFAULT_RESOURCES[rule]
    limit = own.runtime or 0
    return {
        "runtime": lambda wildcards, attempt: math.ceil(attempt * (limit or minutes)),
        "mem_mb": lambda wildcards, attempt: attempt * (own.mem_mb or megabytes),
        # Here and below, a number rather than a function where possible: Snakemake calls each for every job.
        "seconds_allowed": (lambda wildcards, attempt: math.ceil(60 * attempt * limit)) if limit else 0,
    }


def threads(study: Study) -> Callable[[Any], int] | int:
    if not any(getattr(structure, "engine", "") == "compiled" for structure in study.structures.values()):
        return 1
    wanted = study.resources.get("run_time_histories", Resources()).threads or COMPILED_THREADS
    return lambda wildcards: wanted if ".compiled-" in wildcards.job else 1


@cache
def _code() -> str:
    files = sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html"))
    return digest([checksum(path) for path in files])


def fingerprint(*parts: Any) -> str:
    """A rule's `params`: it changes with the rule's slice of the study, the files named there, and our code."""
    return digest([_code(), json.dumps(to_jsonable_python(parts)), checksums(named_files(parts))])


def lazily(parts: Callable[..., Any]) -> Callable[[Any], str]:
    """A fingerprint that only the jobs of its own rule pay for. `parts` takes the job's wildcards."""
    return lambda wildcards: fingerprint(parts(*wildcards))


def model_slice(study: Study, folder: Folder, name: str) -> list[Any]:
    spec = study.buildings[name]
    states = {name: state.measure for name, state in study.limit_states.items()}
    return [spec, states, study.states_checked_on(name), inputs_token(folder, name), engine_version("opensees")]


def structures_slice(study: Study) -> list[Any]:
    """Without the buildings' own files: their models are this rule's inputs."""
    return [{name: spec for name, spec in study.used.items() if name not in study.buildings}, list(study.buildings)]


def described(study: Study) -> list[Any]:
    """What the report and the provenance show. The records' files are checked once, by the rule that reads them."""
    return [study.model_dump_json(), study.model_copy(update={"records": None})]


def planned_jobs(job_list: str, rule: str) -> list[str]:
    jobs: list[str] = json.loads(Path(job_list).read_text())[rule]
    return jobs


def history_mark() -> Path:
    """An input of the first rules. Snakemake tells an edit by its notes in .snakemake, and without them would keep
    stale results. This file is lost with them, and being made anew it outdates all but the time histories."""
    mark = Path(".snakemake", "dcfd-history")
    if not mark.exists():
        mark.parent.mkdir(exist_ok=True)
        mark.touch()
    return mark


def keep_groups_small() -> None:
    """Snakemake 9 caches its groups and merges them in place, so after a checkpoint they outgrow group-components,
    and can ask for more cores than a node has. Emptying its cache makes it form them anew."""
    from snakemake import jobs

    factory: Any = getattr(jobs, "GroupJobFactory", None)
    if cached := getattr(factory, "new", None):

        def new(self: Any, *arguments: Any) -> Any:
            getattr(self, "cache", {}).clear()
            return cached(self, *arguments)

        factory.new = new


def start(folder: Folder, study: Study) -> None:
    """Jobs read a copy of the study, so that editing it during a run cannot mix two versions."""
    guard.hold(folder)
    note_inputs(folder, STUDY, named_files(study))
    folder.save("study", study)


def retire_verdicts(folder: Folder) -> None:
    """After a failure, say why, and move the earlier verdicts to where nobody takes them for current."""
    since = folder.item("study").stat().st_mtime
    for failure in failures(folder.logs, since):
        print("\n".join(failure.problems) or f"{failure.cause}; see {failure.log}", file=sys.stderr)
    verdicts = map(folder.table, ("checks", "fragility", "demand_checks", "loss_checks", "annual_loss"))
    for path in (folder.report, folder.datastore, folder.root / "paper", *verdicts):
        if path.exists() and path.stat().st_mtime < since:
            (folder.root / "outdated").mkdir(exist_ok=True)
            shutil.rmtree(folder.root / "outdated" / path.name, ignore_errors=True)
            path.replace(folder.root / "outdated" / path.name)
