"""Decides which time histories each analysis needs, and divides them into jobs."""

from dataclasses import dataclass, replace
from typing import get_args

from dcfd.errors import InputError, Problems
from dcfd.intensity.measure import Measure, parse
from dcfd.loss.building import LossModel
from dcfd.records.intensities import Intensities
from dcfd.records.record import Record
from dcfd.records.sources import Library
from dcfd.results.folder import Folder
from dcfd.results.plan import LOSS, Case, Planned, motion_key
from dcfd.search.cloud_to_ida import CloudToIda
from dcfd.search.hunt_and_fill import HuntAndFill
from dcfd.stages.jobs import write_jobs
from dcfd.stages.limits import limits_of
from dcfd.stages.rankings import check_ranking
from dcfd.stages.site import hazard_for
from dcfd.stages.suites import selection_rows, suite_of
from dcfd.stages.validate import check_analysis
from dcfd.structures.structure import Structure
from dcfd.study.analyses import Analysis, Search
from dcfd.study.model import Study
from dcfd.study.section import DamageMeasure
from dcfd.study.selection import Scaling
from dcfd.study.variation import Parameters


@dataclass(frozen=True)
class Planner:
    study: Study
    library: Library
    structures: dict[str, Structure]
    ims: Intensities

    def plan(self, name: str) -> list[Planned]:
        """One for each structure of a sweep, and otherwise one."""
        base = self.study.analyses[name].structure
        variants = self.study.variants.get(base, [])
        if self.study.is_swept(base):
            return [
                replace(self._plan(name, self.structures[one.name], []), variant={"variant": number, **one.parameters})
                for number, one in enumerate(variants, 1)
            ]
        samples = [(self.structures[v.name], {"sample": n, **v.parameters}) for n, v in enumerate(variants, 1)]
        return [self._plan(name, self.structures[base], samples)]

    def _plan(self, name: str, structure: Structure, samples: list[tuple[Structure, Parameters]]) -> Planned:
        study, spec, periods = self.study, self.study.analyses[name], structure.periods
        check_analysis(spec, study.hazards.values(), periods, structure.system.directions)
        measure, states = parse(spec.im, periods), study.limit_states_of(spec)
        suite = suite_of(spec, self.library.records, periods, structure.fundamental, self.ims)
        records = suite.records if suite else self.library.records
        _require_pairs(records, spec, structure, measure)
        limits, levels = limits_of(study, structure, states), self._levels(spec, periods)
        cases = []
        for record in records:
            choices = self._components(record, spec, structure, measure)
            for components in choices:
                label = f"{record.id}:{components[0] + 1}" if len(choices) > 1 else record.id
                traces = tuple(record.traces[i] for i in components)
                im = self.ims(record, measure)[0 if measure.needs_pair else components[0]]
                scales = _scales(spec, record, levels, im, measure)
                cases.append(
                    Case(
                        label,
                        record.id,
                        components,
                        traces,
                        motion_key(traces),
                        record.metadata,
                        im,
                        structure,
                        limits,
                        scales,
                    )
                )
        warnings = (
            [f"the records are not compatible with the spectrum: {suite.shortfall}"]
            if suite and suite.shortfall
            else []
        )
        loss = limits.get(LOSS)
        planned = Planned(
            name,
            spec,
            structure,
            measure,
            states,
            self._sampled(cases, samples, states),
            _strategy(spec, structure),
            suite=suite,
            loss=loss if isinstance(loss, LossModel) else None,
            warnings=warnings,
        )
        check_ranking(planned)
        for demand in study.demands.values():
            if demand.analysis == name and demand.measure and demand.measure in get_args(DamageMeasure):
                structure.index(demand.measure)
        return planned

    def _levels(self, spec: Analysis, periods: tuple[float, ...]) -> list[float]:
        if not spec.return_periods:
            return spec.levels or ([spec.scaling.im] if isinstance(spec.scaling, Scaling) and spec.scaling.im else [])
        curve = hazard_for(next(iter(self.study.hazards.values())), spec, periods).curve
        levels = {years: curve.im_at(1 / years) for years in spec.return_periods}
        if missing := [years for years, level in levels.items() if not level]:
            raise InputError(f"the hazard curve has no IM at a return period of {missing[0]:g} years; remove it")
        return list(filter(None, levels.values()))

    def _components(
        self, record: Record, spec: Analysis, structure: Structure, measure: Measure
    ) -> list[tuple[int, ...]]:
        if structure.system.directions == 2:
            return [(0, 1)]
        if spec.component == "both":
            return [(i,) for i in range(len(record.traces))]
        if spec.component in ("first", "second"):
            return [(int(spec.component == "second"),)]
        values = self.ims(record, measure.single())
        return [(values.index(max(values)),)]

    def _sampled(self, cases: list[Case], samples: list[tuple[Structure, Parameters]], states: list[str]) -> list[Case]:
        """Records and samples are paired in turn, and the shorter list starts again until the longer is used up."""
        if any(sample.system.gauges != cases[0].structure.system.gauges for sample, _ in samples):
            raise InputError("the samples do not all have the same components; vary only properties")
        limits, paired = [limits_of(self.study, sample, states) for sample, _ in samples], []
        for i in range(max(len(cases), len(samples)) if samples else 0):
            case, n = cases[i % len(cases)], i % len(samples)
            label = f"{case.label}#{n + 1}" if len(samples) > len(cases) else case.label
            paired.append(replace(case, label=label, structure=samples[n][0], limits=limits[n], sample=samples[n][1]))
        return paired or cases


def _require_pairs(records: list[Record], spec: Analysis, structure: Structure, measure: Measure) -> None:
    lone = [record.id for record in records if len(record.traces) == 1]
    if lone and (measure.needs_pair or structure.system.directions == 2 or spec.component == "second"):
        raise InputError(
            f"this analysis needs both horizontal components, and {', '.join(lone)} have only one; "
            "add the other component, or list them under records.exclude"
        )


def _scales(spec: Analysis, record: Record, levels: list[float], im: float, measure: Measure) -> tuple[float, ...]:
    if levels:
        scales = [(level / im) ** (1 / measure.exponent) for level in levels]
    elif not spec.is_cloud:
        scales = []
    elif isinstance(spec.scaling, Scaling) and spec.scaling.factors:
        scales = [factor * own for factor in spec.scaling.factors for own in record.scales]
    else:
        return (1.0,) if spec.scaling == "none" else tuple(sorted(record.scales))
    # The last digits of an IM depend on the processor, and must not make a run look new.
    return tuple(sorted({float(f"{scale:.7g}") for scale in scales}))


def _strategy(spec: Analysis, structure: Structure) -> HuntAndFill | CloudToIda | None:
    search, fixed = spec.search or Search(), bool(spec.levels or spec.return_periods)
    if spec.method == "cloud_to_ida":
        return CloudToIda(search.tolerance or 0.1, search.runs or 4, search.max_scale)
    if spec.method != "ida" or (fixed and not spec.search):
        return None
    tolerance, runs = (0.02, 40) if structure.system.quick else (0.05, 12)
    return HuntAndFill(search.tolerance or tolerance, search.runs or runs, search.max_scale, not fixed)


def main(folder: Folder) -> None:
    planner = Planner(*(folder.load(name) for name in ("study", "records", "structures", "intensities")))
    problems, planned = Problems(), []
    for name in planner.study.analyses:
        with problems.collect(f"analyses.{name}"):
            planned += planner.plan(name)
    problems.raise_any()
    folder.write_table("selection", selection_rows(planner.library, planned))
    folder.save("plan", planned)
    write_jobs(folder, planned)
