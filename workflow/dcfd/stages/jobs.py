"""Divides planned runs into jobs. A journal belongs to one job of each phase, so it never has two writers."""

import json
from collections import defaultdict
from pathlib import Path

from dcfd.files.write import atomic, digest, slug
from dcfd.results.folder import Folder
from dcfd.results.plan import Case, Planned
from dcfd.results.task import Search, Task
from dcfd.search.cloud_to_ida import CloudToIda

AIMED = "aimed/"  # the jobs of the second phase: Cloud-to-IDA searches, which wait for their clouds
OSCILLATORS_PER_JOB = {"opensees": 4, "compiled": 1000}


def divide(planned: list[Planned]) -> dict[str, list[Task]]:
    """A job is named by its content, so the mark that it leaves when done can never be stale."""
    groups: dict[str, dict[tuple[str, str], Task]] = defaultdict(dict)
    owners: dict[Path, str] = {}
    oscillators: dict[str, int] = defaultdict(int)

    def task_of(case: Case, phase: str, base: str) -> Task:
        system, journal = case.structure.system, case.journal
        if journal not in owners and system.quick:
            owners[journal] = (
                f"{slug(base)}.{system.engine}-{oscillators[base] // OSCILLATORS_PER_JOB[system.engine] + 1}"
            )
            oscillators[base] += 1
        elif journal not in owners:
            owners[journal] = f"{slug(case.structure.name)}.{slug(case.label)}"
        tasks = groups[phase + owners[journal]]
        return tasks.setdefault(
            (system.key, case.motion), Task(system.key, case.motion, case.traces, journal, case.label)
        )

    for analysis in planned:
        for case in analysis.cases:
            if case.scales:
                task = task_of(case, "", analysis.spec.structure)
                task.scales = sorted({*task.scales, *case.scales})
            if strategy := analysis.strategy:
                limits = tuple(case.limits[state] for state in analysis.limit_states)
                search = Search(analysis.trail(case), strategy, limits, case.scales, analysis.title, case.label)
                task_of(case, AIMED * isinstance(strategy, CloudToIda), analysis.spec.structure).searches.append(search)
    return _named(groups)


def _named(groups: dict[str, dict[tuple[str, str], Task]]) -> dict[str, list[Task]]:
    known: dict[int, str] = {}  # a structure's limits are large, and shared by all its records

    def content(task: Task) -> object:
        known.update({id(one): digest(one) for s in task.searches for one in s.limits if id(one) not in known})
        return (
            task.system,
            task.motion,
            task.scales,
            [(s.trail, s.strategy, [known[id(one)] for one in s.limits]) for s in task.searches],
        )

    return {
        f"{title}.{digest(list(map(content, tasks.values())))[:12]}": list(tasks.values())
        for title, tasks in groups.items()
    }


def write_jobs(folder: Folder, planned: list[Planned]) -> None:
    for key, system in {c.structure.system.key: c.structure.system for a in planned for c in a.cases}.items():
        folder.save(f"systems/{key}", system)
    jobs = divide(planned)
    for name, tasks in jobs.items():
        folder.save(f"jobs/{name}", tasks)
    phases = {
        "simulate": [j for j in jobs if not j.startswith(AIMED)],
        "search": [j for j in jobs if j.startswith(AIMED)],
    }
    with atomic(folder.job_list) as temporary:
        temporary.write_text(json.dumps(phases))
