"""Decides which time histories each analysis needs, and divides them into jobs."""

from dcfd.errors import InputError, Problems
from dcfd.intensity.measure import Measure, parse
from dcfd.records.record import Record
from dcfd.records.sources import Library
from dcfd.results.folder import Folder
from dcfd.results.plan import Case, Planned, motion_key
from dcfd.stages.jobs import write_jobs
from dcfd.stages.measure_intensities import Intensities
from dcfd.stages.validate import check_analysis
from dcfd.structures.structure import Structure
from dcfd.study.analyses import Analysis
from dcfd.study.model import Study


def plan_analysis(name: str, study: Study, library: Library, structure: Structure, ims: Intensities) -> Planned:
    spec = study.analyses[name]
    check_analysis(spec, study.hazard, structure.periods, structure.system.directions)
    measure = parse(spec.im, structure.periods)
    _require_pairs(library.records, spec, structure, measure)
    cases = [case for record in library.records for case in _cases(record, spec, structure, measure, ims)]
    return Planned(name, spec, structure, measure, study.limit_states_of(spec), cases)


def _require_pairs(records: list[Record], spec: Analysis, structure: Structure, measure: Measure) -> None:
    lone = [record.id for record in records if len(record.traces) == 1]
    if lone and (measure.needs_pair or structure.system.directions == 2 or spec.component == "second"):
        raise InputError(
            f"this analysis needs both horizontal components, and {', '.join(lone)} have only one; "
            "add the other component, or list them under records.exclude"
        )


def _cases(record: Record, spec: Analysis, structure: Structure, measure: Measure, ims: Intensities) -> list[Case]:
    if structure.system.directions == 2:
        choices: list[tuple[int, ...]] = [(0, 1)]
    elif spec.component == "both":
        choices = [(i,) for i in range(len(record.traces))]
    elif spec.component in ("first", "second"):
        choices = [(int(spec.component == "second"),)]
    else:
        values = ims(record, measure.single())
        choices = [(values.index(max(values)),)]
    cases = []
    for components in choices:
        label = f"{record.id}:{components[0] + 1}" if len(choices) > 1 else record.id
        traces = tuple(record.traces[i] for i in components)
        im = ims(record, measure)[0 if measure.needs_pair else components[0]]
        cases.append(
            Case(label, record.id, components, traces, motion_key(traces), record.metadata, im, structure, (1.0,))
        )
    return cases


def main(folder: Folder) -> None:
    study, library, structures, ims = (folder.load(name) for name in ("study", "records", "structures", "intensities"))
    problems, planned = Problems(), []
    for name, spec in study.analyses.items():
        with problems.collect(f"analyses.{name}"):
            planned.append(plan_analysis(name, study, library, structures[spec.structure], ims))
    problems.raise_any()
    folder.save("plan", planned)
    write_jobs(folder, planned)
