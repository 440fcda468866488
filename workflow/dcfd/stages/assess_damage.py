"""Applies the limit states to the stored demands: responses.csv."""

from functools import lru_cache
from pathlib import Path

from dcfd.arrays import floats
from dcfd.errors import JobError
from dcfd.results.folder import Folder
from dcfd.results.plan import Planned
from dcfd.results.responses import Responses
from dcfd.simulation.store import Journal
from dcfd.stages.jobs import divide


class MissingRuns(Exception):
    """A journal lacks runs that its job had finished."""


@lru_cache(maxsize=4)
def _journal(path: Path) -> Journal:
    return Journal(path)


def responses_of(analysis: Planned, folder: Folder) -> Responses:
    cases, scales, runs = [], [], []
    for case in analysis.cases:
        for scale in case.scales:
            if (run := _journal(folder.runs / case.journal).run(case.motion, scale)) is None:
                raise MissingRuns
            cases.append(case)
            scales.append(scale)
            runs.append(run)
    demands = floats([run.demands for run in runs])
    damage = {state: analysis.structure.criteria[state](demands) for state in analysis.limit_states}
    dcr = {state: ratios for state, (ratios, _) in damage.items()}
    governing = {state: names for state, (_, names) in damage.items()}
    return Responses(analysis, cases, floats(scales), runs, dcr, governing)


def _reopen_jobs(planned: list[Planned], folder: Folder) -> JobError:
    damaged = set()
    for name, tasks in divide(planned).items():
        for task in tasks:
            if not all(_journal(folder.runs / task.journal).run(task.motion, scale) for scale in task.scales):
                folder.done(name).unlink(missing_ok=True)
                damaged.add(str(folder.runs / task.journal))
    return JobError(f"runs are damaged or missing in {', '.join(sorted(damaged))}; run again to redo only those")


def main(folder: Folder) -> None:
    planned: list[Planned] = folder.load("plan")
    _journal.cache_clear()
    try:
        responses = [responses_of(analysis, folder) for analysis in planned]
    except MissingRuns:
        raise _reopen_jobs(planned, folder) from None
    folder.save("responses", responses)
    folder.write_table("responses", [row for one in responses for row in one.rows()])
