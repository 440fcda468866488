"""Runs the time histories of one job that are not yet in its journals."""

from itertools import groupby

from dcfd.results.folder import Folder
from dcfd.results.task import Task
from dcfd.simulation.engines import simulate
from dcfd.simulation.motion import prepare
from dcfd.simulation.store import Journal
from dcfd.structures.structure import System


def main(folder: Folder, job: str) -> None:
    tasks: list[Task] = folder.load(f"jobs/{job}")
    for path, group in groupby(sorted(tasks, key=lambda task: task.journal), lambda task: task.journal):
        same = list(group)
        system: System = folder.load(f"systems/{same[0].system}")
        journal = Journal(folder.runs / path, durable=not system.quick)
        for task in same:
            scales = [scale for scale in task.scales if journal.run(task.motion, scale) is None]
            if not scales:
                continue
            motion = prepare([trace.acceleration for trace in task.traces], task.traces[0].dt, system.settings)
            for scale, run in zip(scales, simulate(system, motion, scales), strict=True):
                journal.add(task.motion, scale, run)
                print(f"Ran {task.label} at scale {scale:g}: {run.status}", flush=True)
