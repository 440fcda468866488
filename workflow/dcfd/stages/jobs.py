"""Divides planned runs into jobs. Each journal belongs to one job, so it never has two writers."""

import json
from pathlib import Path

from dcfd.files.write import atomic, digest, slug
from dcfd.results.folder import Folder
from dcfd.results.plan import Planned
from dcfd.results.task import Task


def divide(planned: list[Planned]) -> dict[str, list[Task]]:
    """A job is named by its content, so the mark that it leaves when done can never be stale."""
    groups: dict[str, dict[tuple[str, str], Task]] = {}
    owners: dict[Path, str] = {}
    for analysis in planned:
        for case in analysis.cases:
            system, journal = case.structure.system, case.journal
            title = slug(analysis.spec.structure) + ("" if system.quick else f".{slug(case.label)}")
            tasks = groups.setdefault(owners.setdefault(journal, title), {})
            task = tasks.setdefault(
                (system.key, case.motion), Task(system.key, case.motion, case.traces, journal, case.label)
            )
            task.scales = sorted({*task.scales, *case.scales})
    return {
        f"{title}.{digest([(t.system, t.motion, t.scales) for t in tasks.values()])[:12]}": list(tasks.values())
        for title, tasks in groups.items()
    }


def write_jobs(folder: Folder, planned: list[Planned]) -> None:
    for key, system in {c.structure.system.key: c.structure.system for a in planned for c in a.cases}.items():
        folder.save(f"systems/{key}", system)
    jobs = divide(planned)
    for name, tasks in jobs.items():
        folder.save(f"jobs/{name}", tasks)
    with atomic(folder.job_list) as temporary:
        temporary.write_text(json.dumps({"simulate": list(jobs)}))
