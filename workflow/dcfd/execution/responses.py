"""Applies the limit states to the finished runs. This is the last place that sees a model or a record's file."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, get_args

import numpy as np
import pandas as pd

from dcfd.arrays import Array, Flags, floats
from dcfd.damage.demands import COLUMNS, magnitudes, merged, of_kind
from dcfd.damage.failures import failures_in_words
from dcfd.damage.measures import Limit
from dcfd.diagnostics import Diagnostic
from dcfd.engines.soundness import UNBALANCED, refinement_of
from dcfd.engines.table import REFERENCE
from dcfd.errors import InputError, located
from dcfd.execution.finished import Finished, Journals
from dcfd.intensity.measure import parse
from dcfd.loss.building import LossModel
from dcfd.preparation.limits import LOSS, limits_of, measures_asked
from dcfd.records.intensities import Intensities
from dcfd.records.record import Record
from dcfd.results.frames import frame_of, stacked
from dcfd.results.plan import Planned
from dcfd.results.responses import IM, MEASURE, METADATA, SAMPLE, Responses, Subject
from dcfd.results.tables import Tables
from dcfd.structures.mechanisms import members_of
from dcfd.structures.structure import Structure
from dcfd.study.model import Study
from dcfd.study.section import DamageMeasure

NEAREST_RUNS = 9


def gather(
    study: Study,
    planned: list[Planned],
    structures: Mapping[str, Structure],
    records: Mapping[str, Record],
    ims: Intensities,
    journals: Journals,
) -> tuple[list[Responses], Tables]:
    """The response table in its parts, and the plots that need each component's capacity."""
    responses = []
    components = []
    for analysis in planned:
        damage = Damage(study, analysis, structures, journals.finished(analysis))
        responses.append(damage.responses(records, ims))
        if analysis.structure in study.buildings and not analysis.variant:
            components.append(damage.near_limit_states())
    chosen = stacked(response.runs[["planned", "source"]] for response in responses).reindex(
        columns=["planned", "source"]
    )
    return responses, {"runs": chosen, "component_damage": stacked(components)}


class Damage:
    """The limit states and damage measures of one analysis's runs."""

    def __init__(
        self, study: Study, analysis: Planned, structures: Mapping[str, Structure], finished: list[Finished]
    ) -> None:
        self._study = study
        self._analysis = analysis
        self._structures = structures
        self._finished = finished
        self._structure = structures[analysis.structure]
        self.collapse = np.array([done.run.status != "completed" for done in finished])
        self.scales = floats([done.scale for done in finished])
        self._record_im = floats([done.case.im for done in finished]) * self.scales**analysis.measure.exponent
        self.im = self._record_im
        if any(case.levels for case in analysis.cases):
            self.im = floats([done.case.levels[done.case.scales.index(done.scale)] for done in finished])
        # Sampled structures each have capacities of their own.
        self._runs_of: dict[str, list[int]] = defaultdict(list)
        for i, done in enumerate(finished):
            self._runs_of[done.case.structure].append(i)
        names = dict.fromkeys([analysis.structure, *self._runs_of])
        self._states = study.limit_states_of(study.analyses[analysis.name])
        # A building has a DCR even for a limit state that gravity exceeds. Its oscillators have no capacity for it.
        rated = self._states if self._structure.system.is_building else analysis.limit_states
        self._limits = {name: limits_of(study, structures[name], rated) for name in names}
        # They can differ in their gauges too: a member has one for shear failure only if it is weak enough.
        self._gauges, places = merged(structures[name].system.gauges for name in names)
        self.demands = np.full((len(finished), len(self._gauges), len(COLUMNS)), np.nan)
        for name, gauge_places in zip(names, places, strict=True):
            if runs := self._runs_of.get(name):
                self.demands[np.ix_(np.array(runs), gauge_places)] = self._own_demands(runs)

    def ratios(self, state: str) -> tuple[Array, list[str]]:
        """Each run's DCR, and its governing component."""
        if state not in self._limits[self._analysis.structure]:
            runs = len(self._finished)
            return np.full(runs, np.nan), [self._analysis.gravity_failures[state].component] * runs
        return self._apply(lambda structure: self._limits[structure][state])

    def responses(self, records: Mapping[str, Record], ims: Intensities) -> Responses:
        """The analysis's part of the response table."""
        return Responses(self._subject(), self._records(records, ims), self._runs(records), self.demands)

    def near_limit_states(self) -> pd.DataFrame:
        """Each component's median DCR over the standing runs that are closest to each limit state."""
        standing = np.flatnonzero(~self.collapse)
        rows = []
        for state in self._structure.criteria:
            if state not in self._states or not standing.size:
                continue
            distance = np.abs(np.log(self.ratios(state)[0][standing] + 1e-12))
            near = standing[np.argsort(distance)[:NEAREST_RUNS]]
            medians = pd.DataFrame([self._component_ratios(state, self._finished[run]) for run in near]).median()
            key = {"analysis": self._analysis.name, "limit_state": state, "runs": near.size}
            drawn_on = members_of(self._gauges)
            first = self._finished[near[0]].case.structure
            structure = self._structures[first]
            demands = self._own_demands([run for run in near if self._finished[run].case.structure == first])
            words = failures_in_words(structure.criteria[state], structure.ductility, demands)
            rows += [
                key
                | {"component": name, "dcr": dcr, "drawn_on": drawn_on.get(str(name), name)}
                | {"failure": words.get(str(name))}
                for name, dcr in medians.items()
            ]
        return frame_of(rows)

    def _component_ratios(self, state: str, finished: Finished) -> dict[str, float]:
        criterion = self._structures[finished.case.structure].criteria[state]
        return dict(zip(criterion.components, criterion.component_ratios(finished.run.demands[None])[0], strict=True))

    def _own_demands(self, runs: list[int]) -> Array:
        """Of runs of one structure, by its own gauges."""
        return floats([self._finished[i].run.demands for i in runs])

    def _apply(self, limit_of: Callable[[str], Limit]) -> tuple[Array, list[str]]:
        values = np.empty(len(self.demands))
        governing = np.empty(len(self.demands), object)
        for structure, runs in self._runs_of.items():
            limit = limit_of(structure)
            try:
                values[runs], governing[runs] = limit(self._own_demands(runs))
            except InputError:
                self._refuse_run(limit, runs)
                raise
        return values, governing.tolist()

    def _refuse_run(self, limit: Limit, runs: list[int]) -> None:
        """Raise the limit's error again, with the first run that has it."""
        for i in runs:
            with located(f"analysis {self._analysis.name}, {self._finished[i].case.label} at scale {self.scales[i]:g}"):
                limit(self._own_demands([i]))

    def _measured(self, name: str) -> Array:
        if name in get_args(DamageMeasure):
            return self._apply(lambda structure: self._structures[structure].index(name))[0]
        return self.ratios(name)[0]

    @cached_property
    def _loss(self) -> LossModel | None:
        model = self._limits[self._analysis.structure].get(LOSS)
        return model if isinstance(model, LossModel) else None

    def _subject(self) -> Subject:
        analysis = self._analysis
        warnings = {}
        for state in self._states:
            sources = [self._structures[name].warnings.get(key, []) for name in self._runs_of for key in ("", state)]
            sources.append([text for text in analysis.state_warnings.get(state, []) if text not in analysis.warnings])
            warnings[state] = list(dict.fromkeys(text for texts in sources for text in texts))
        return Subject(
            name=analysis.name,
            variant=analysis.variant,
            measure=analysis.measure,
            limit_states=analysis.limit_states,
            periods=self._structure.periods,
            gauges=self._gauges,
            loss=replace(self._loss, gauges=self._gauges, total=None) if self._loss else None,
            record_warnings=[*analysis.warnings, *self._refinement_warnings()],
            structure_warnings=warnings,
            forecast=analysis.forecast,
            gravity_failures=analysis.gravity_failures,
            shapes=analysis.shapes,
        )

    def _refinement_warnings(self) -> list[Diagnostic]:
        """The compiled engine cuts each step in which a member leaps, so only OpenSees' runs can hide one."""
        refined = sum(refinement_of(done.run) > 1 for done in self._finished)
        if not refined or self._structure.system.engine != REFERENCE:
            return []
        warnings = [
            Diagnostic(
                "refined-runs",
                f"{refined} of {len(self._finished)} runs lost their way and were repeated at a finer step, so the "
                "step is too coarse for this building, and other runs may hide smaller jumps, of a tenth in their "
                "DCRs or more: check the verdict with a quarter of the step",
            )
        ]
        if unbalanced := sum(done.run.cause.startswith(UNBALANCED) for done in self._finished):
            warnings.append(
                Diagnostic(
                    "walls-unbalanced",
                    f"in {unbalanced} of {len(self._finished)} runs OpenSees left a wall out of equilibrium even at "
                    "the finest step, so their shears and floor accelerations may be far too high: use "
                    "'engine: compiled'",
                )
            )
        return warnings

    def _records(self, records: Mapping[str, Record], ims: Intensities) -> pd.DataFrame:
        spec = self._study.analyses[self._analysis.name]
        rows = []
        ranked = (spec.im, *spec.ranking.ims) if spec.ranking else ()
        candidates = {text: parse(text, self._structure.periods) for text in ranked}
        for case in self._analysis.cases:
            record = records[case.record]
            row: dict[str, Any] = {"record": case.label, "motion": case.motion, "im": case.im}
            row.update((METADATA + name, value) for name, value in record.metadata.items())
            row.update((SAMPLE + name, value) for name, value in case.sample.items())
            for text, measure in candidates.items():
                values = ims(record, measure)  # none for an IM of a pair, if the record has one component
                row[IM + text] = values[0 if measure.needs_pair else case.components[0]] if values else None
            rows.append(row)
        return frame_of(rows)

    def _doubtful(self) -> Flags:
        """The runs that stopped converging while every storey was less than halfway to collapse."""
        failed = np.array([done.run.status == "nonconverged" for done in self._finished])
        gauges = self._structure.system.gauges
        limits = self._structure.collapse_drifts
        drifts = of_kind(gauges, "drift").astype(int)
        halfway = floats([(limits[gauges[i].storey - 1] or np.inf) / 2 for i in drifts])
        return np.asarray(failed & (magnitudes(self.demands[:, drifts]) < halfway).all(axis=1), bool)

    def _runs(self, records: Mapping[str, Record]) -> pd.DataFrame:
        finished = self._finished
        study = self._study
        columns: dict[str, Any] = {
            "record": [done.case.label for done in finished],
            "scale": self.scales,
            "im": self.im,
            "status": [done.run.status for done in finished],
            "collapse": self.collapse,
        }
        if (drifts := of_kind(self._structure.system.gauges, "drift")).size:
            columns["max_drift"] = magnitudes(self.demands[:, drifts]).max(axis=1)
        damage = {state: self.ratios(state) for state in self._states}
        columns.update((f"dcr_{state}", dcr) for state, (dcr, _) in damage.items())
        columns.update((f"governing_{state}", names) for state, (_, names) in damage.items())
        columns["cause"] = [done.run.cause for done in finished]
        if self.im is not self._record_im:
            columns["record_im"] = self._record_im
        asked = measures_asked(study, self._analysis.name)
        if self._loss:
            columns["loss"] = np.where(self.collapse, 1.0, self.ratios(LOSS)[0])
            columns["lost"] = self.collapse.copy()
            if study.total_loss_state:
                columns["to_total_loss"] = np.where(self.collapse, np.nan, self.ratios(study.total_loss_state)[0])
                columns["lost"] |= columns["to_total_loss"] >= 1
        columns["source"] = [records[done.case.record].recording for done in finished]
        columns["doubtful"] = self._doubtful()
        columns["planned"] = [done.scale in done.case.scales for done in finished]
        columns.update((MEASURE + name, self._measured(name)) for name in asked)
        return pd.DataFrame(columns)
