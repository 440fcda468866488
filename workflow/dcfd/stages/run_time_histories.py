"""Runs the time histories of one job that are not yet in its journals."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

from dcfd.damage.demands import Run
from dcfd.results.folder import Folder
from dcfd.results.task import Search, Task
from dcfd.search.cloud_to_ida import Aim, CloudToIda
from dcfd.search.trace import Point, trace
from dcfd.simulation.engines import simulate, simulate_together
from dcfd.simulation.motion import Motion, prepare, time_step
from dcfd.simulation.store import Journal
from dcfd.structures.structure import System

Aims = dict[tuple[str, str], tuple[Aim, ...]]


class Runner:
    """Gives a task's runs: from its journal if they are there, and otherwise by running and keeping them."""

    def __init__(self, task: Task, system: System, journal: Journal) -> None:
        self.task, self.system, self.journal = task, system, journal

    @cached_property
    def motion(self) -> Motion:
        traces = self.task.traces
        return prepare([one.acceleration for one in traces], traces[0].dt, self.system.settings)

    def run(self, scale: float) -> Run:
        if (run := self.journal.run(self.task.motion, scale)) is None:
            run = next(simulate(self.system, self.motion, [scale]))
            self.journal.add(self.task.motion, scale, run)
            print(f"Ran {self.task.label} at scale {scale:g}: {run.status}", flush=not self.system.quick)
        return run

    def search(self, search: Search, aims: Aims) -> None:
        def point(scale: float) -> Point:
            run = self.run(scale)
            self.journal.visit(self.task.motion, search.trail, scale)
            return Point(
                scale, run.status != "completed", tuple(float(one(run.demands[None])[0][0]) for one in search.limits)
            )

        strategy = search.strategy
        if isinstance(strategy, CloudToIda):
            strategy = replace(strategy, aims=aims[search.analysis, search.case])
        trace(strategy, point, [*search.seeds, *self.journal.trail(self.task.motion, search.trail)])
        self.journal.finish(self.task.motion, search.trail)


def _run_compiled(runners: list[Runner], threads: int) -> None:
    """All the oscillators and scale factors that share a motion go through the kernel together."""
    groups: dict[object, list[tuple[Runner, float]]] = defaultdict(list)
    for runner in runners:
        task, settings = runner.task, runner.system.settings
        missing = [(runner, scale) for scale in task.scales if runner.journal.run(task.motion, scale) is None]
        groups[task.motion, time_step(task.traces[0].dt, settings), settings.window] += missing
    for group in filter(None, groups.values()):
        first = group[0][0]
        motion = Runner(first.task, first.system, first.journal).motion
        runs = simulate_together([(runner.system, scale) for runner, scale in group], motion, threads)
        for (runner, scale), run in zip(group, runs, strict=True):
            runner.journal.add(runner.task.motion, scale, run)


def main(folder: Folder, job: str, threads: str = "1") -> None:
    tasks: list[Task] = folder.load(f"jobs/{job}")
    aims: Aims = (
        folder.load("aims") if any(isinstance(s.strategy, CloudToIda) for t in tasks for s in t.searches) else {}
    )
    systems: dict[str, System] = {key: folder.load(f"systems/{key}") for key in {task.system for task in tasks}}
    paths = {task.journal: systems[task.system] for task in tasks}
    journals = {path: Journal(folder.runs / path, durable=not system.quick) for path, system in paths.items()}

    def runner_of(task: Task) -> Runner:
        return Runner(task, systems[task.system], journals[task.journal])

    _run_compiled([runner_of(task) for task in tasks if systems[task.system].engine == "compiled"], int(threads))
    for runner in map(runner_of, tasks):
        for scale in runner.task.scales:
            runner.run(scale)
        for search in runner.task.searches:
            runner.search(search, aims)
