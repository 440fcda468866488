"""`dcfd status`: what is done, what is left and what failed."""

import json
from functools import lru_cache
from pathlib import Path

from dcfd.cli.output import MOST_ROWS, print_table
from dcfd.errors import JobError
from dcfd.results.folder import Folder
from dcfd.results.plan import Planned
from dcfd.simulation.store import Journal
from dcfd.stages import guard
from dcfd.stages.inputs import has_changed
from dcfd.stages.logs import failure_in, failures
from dcfd.stages.validate import checked_study


def print_status(path: Path) -> None:
    study = checked_study(path)
    folder = Folder.of(study.name)
    if not folder.item("study").exists():
        kept = sum(len(Journal(journal)) for journal in folder.runs.rglob("*.jsonl"))
        print(
            f"{study.name} has not been run here{f', but {kept} time histories are kept' * bool(kept)}. Use 'dcfd run'."
        )
        return
    since = folder.item("study").stat().st_mtime
    failed = failures(folder.logs, since)
    try:
        guard.require_free(folder)
        state = (
            "failed"
            if failed
            else "finished"
            if guard.is_sealed(folder) and guard.is_up_to_date(folder)
            else "stopped before its end"
        )
    except JobError:
        state = "running"
    changed = has_changed(study, folder)
    print(f"{study.name}: {state}." + " The study or its files have changed since, so this is out of date." * changed)
    if folder.job_list.exists() and folder.item("plan").exists():
        _print_progress(folder)
    for failure in failed[:MOST_ROWS]:
        print(f"\nFailed: {'; '.join(failure.problems) or failure.cause}\n  log: {failure.log}")
    if failed[MOST_ROWS:]:
        print(f"\n{len(failed) - MOST_ROWS} more failures are in {folder.logs}")
    if state == "finished" and not changed:
        print(f"\nReport: {folder.report}")
    elif state != "running":
        print("\nThere is no current verdict. 'dcfd run' carries on, and repeats no finished time history.")


def _print_progress(folder: Folder) -> None:
    jobs = [job for phase in json.loads(folder.job_list.read_text()).values() for job in phase]
    left = [job for job in jobs if not folder.done(job).exists()]
    failed = sum(bool(failure_in(log)) for job in left if (log := folder.job_log(job)).exists())
    print(f"Time-history jobs: {len(jobs) - len(left)} done, {len(left) - failed} left, {failed} failed.\n")
    planned: list[Planned] = folder.load("plan")
    counts: dict[str, list[int]] = {analysis.name: [0, 0, 0] for analysis in planned}
    journal_at = lru_cache(maxsize=4)(Journal)
    for analysis in planned:
        for case in analysis.cases:
            journal, trail = journal_at(folder.runs / case.journal), analysis.trail(case) if analysis.strategy else ""
            done = {scale for scale in case.scales if journal.run(case.motion, scale)}.union(
                journal.trail(case.motion, trail)
            )
            searching = bool(trail) and not journal.is_finished(case.motion, trail)
            for i, count in enumerate((len(done), len(set(case.scales) - done), searching)):
                counts[analysis.name][i] += count
    headings = ("time histories done", "left", "searches left")
    print_table([{"analysis": name} | dict(zip(headings, values, strict=True)) for name, values in counts.items()])
