"""Applies the limit states to the stored demands: responses.csv."""

from functools import lru_cache

from dcfd.arrays import floats
from dcfd.errors import JobError
from dcfd.results.folder import Folder
from dcfd.results.plan import Planned
from dcfd.results.responses import Responses
from dcfd.simulation.store import Journal
from dcfd.stages.jobs import divide


def gather(planned: list[Planned], folder: Folder) -> list[Responses]:
    """No result comes from an incomplete set."""
    journal_at, gathered = lru_cache(maxsize=4)(Journal), []
    for analysis in planned:
        cases, scales, runs = [], [], []
        for case in analysis.cases:
            journal, own = journal_at(folder.runs / case.journal), set(case.scales)
            if analysis.strategy and not journal.is_finished(case.motion, analysis.trail(case)):
                raise _reopen_jobs(folder)
            for scale in sorted(
                own.union(journal.trail(case.motion, analysis.trail(case)) if analysis.strategy else ())
            ):
                if (run := journal.run(case.motion, scale)) is None:
                    raise _reopen_jobs(folder)
                cases.append(case)
                scales.append(scale)
                runs.append(run)
        gathered.append(Responses(analysis, cases, floats(scales), runs))
    return gathered


def _reopen_jobs(folder: Folder) -> JobError:
    journal_at, damaged = lru_cache(maxsize=4)(Journal), set()
    for name, tasks in divide(folder.load("plan")).items():
        for task in tasks if folder.done(name).exists() else ():
            journal = journal_at(folder.runs / task.journal)
            searched = all(journal.is_finished(task.motion, search.trail) for search in task.searches)
            if not searched or not all(journal.run(task.motion, scale) for scale in task.scales):
                folder.done(name).unlink(missing_ok=True)
                damaged.add(str(journal.path))
    return JobError(f"runs are damaged or missing in {', '.join(sorted(damaged))}; run again to redo only those")


def main(folder: Folder) -> None:
    responses = gather(folder.load("plan"), folder)
    folder.write_table("responses", [row for one in responses for row in one.rows()])
    folder.write_table("analyses", [one.cost() for one in responses])
    folder.save("responses", responses)
