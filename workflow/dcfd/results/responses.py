"""The response table: every run of an analysis, with its damage."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, get_args

import numpy as np

from dcfd.arrays import Array, Flags, Indices, floats
from dcfd.damage.demands import Run, magnitudes, of_kind
from dcfd.damage.measures import Limit
from dcfd.files.write import Rows
from dcfd.fragility import Fragility
from dcfd.fragility.ida import Capacity, by_record, capacity, demand_at
from dcfd.fragility.methods import fit_by
from dcfd.results.plan import LOSS, Case, Planned
from dcfd.study.section import DamageMeasure


@dataclass(frozen=True)
class Responses:
    analysis: Planned
    cases: list[Case]
    """The case of each run."""
    scales: Array
    runs: list[Run]

    def apply(self, limit_of: Callable[[Case], Limit]) -> tuple[Array, list[str]]:
        """Each run's value and governing component. Sampled structures each have capacities of their own."""
        values, names = np.empty(len(self.runs)), np.empty(len(self.runs), object)
        groups: dict[str, list[int]] = defaultdict(list)
        for i, case in enumerate(self.cases):
            groups[case.structure.name].append(i)
        for runs in groups.values():
            values[runs], names[runs] = limit_of(self.cases[runs[0]])(self.demands[runs])
        return values, names.tolist()

    def measured(self, name: str) -> Array:
        """A damage measure; or, if there is none of that name, a limit state's DCR."""
        return (
            self.apply(lambda case: case.structure.index(name))[0]
            if name in get_args(DamageMeasure)
            else self.ratios(name)
        )

    def ratios(self, state: str) -> Array:
        return self.apply(partial(_limit, state))[0]

    @cached_property
    def _damage(self) -> dict[str, tuple[Array, list[str]]]:
        return {state: self.apply(partial(_limit, state)) for state in self.analysis.limit_states}

    @property
    def dcr(self) -> dict[str, Array]:
        return {state: ratios for state, (ratios, _) in self._damage.items()}

    @property
    def governing(self) -> dict[str, list[str]]:
        return {state: names for state, (_, names) in self._damage.items()}

    @property
    def records(self) -> list[str]:
        return [case.label for case in self.cases]

    @cached_property
    def planned(self) -> Flags:
        """The runs that no search chose: the cloud of a Cloud-to-IDA."""
        return np.array([scale in case.scales for case, scale in zip(self.cases, self.scales.tolist(), strict=True)])

    def fit(self, method: str, dcr: Array) -> Fragility:
        used = np.full(dcr.size, True) if method == "ida" else self.planned
        return fit_by(method, self.im[used], dcr[used], self.collapse[used], self.records)

    def curves(self) -> dict[Hashable, Indices]:
        return by_record(self.records, self.im)

    def capacities(self, dcr: Array) -> dict[Hashable, Capacity]:
        return {name: capacity(self.im[i], dcr[i], self.collapse[i]) for name, i in self.curves().items()}

    def along(self, levels: Array, demand: Array) -> Array:
        """The IDA curves at common IMs, as (record, level)."""
        return floats([demand_at(levels, self.im[i], demand[i], self.collapse[i]) for i in self.curves().values()])

    @cached_property
    def im(self) -> Array:
        return floats([case.im for case in self.cases]) * self.scales**self.analysis.measure.exponent

    @cached_property
    def collapse(self) -> Flags:
        return np.array([run.status != "completed" for run in self.runs])

    @cached_property
    def demands(self) -> Array:
        return floats([run.demands for run in self.runs])

    @property
    def max_drift(self) -> Array | None:
        drifts = of_kind(self.analysis.structure.system.gauges, "drift")
        return magnitudes(self.demands[:, drifts]).max(axis=1) if drifts.size else None

    def rows(self) -> Rows:
        drift, analysis = self.max_drift, self.analysis
        columns: dict[str, list[Any]] = {
            "scale": self.scales.tolist(),
            "im": self.im.tolist(),
            "status": [run.status for run in self.runs],
        }
        columns |= {"collapse": self.collapse.tolist()} | ({} if drift is None else {"max_drift": drift.tolist()})
        columns |= {f"dcr_{state}": dcr.tolist() for state, dcr in self.dcr.items()}
        columns |= {f"governing_{state}": names for state, names in self.governing.items()}
        columns["cause"] = [run.cause for run in self.runs]
        if analysis.loss:
            columns["loss"] = np.where(self.collapse, 1.0, self.ratios(LOSS)).tolist()
        return [
            {"analysis": analysis.name, "record": case.label}
            | dict(zip(columns, values, strict=True))
            | analysis.variant
            | case.sample
            for case, *values in zip(self.cases, *columns.values(), strict=True)
        ]

    def cost(self) -> dict[str, Any]:
        statuses, records = Counter(run.status for run in self.runs), len(self.analysis.cases)
        return (
            self.analysis.labels
            | {"method": self.analysis.spec.method, "records": records, "time_histories": len(self.runs)}
            | {"per_record": len(self.runs) / records, "collapsed": statuses["collapsed"]}
            | {
                "nonconverged": statuses["nonconverged"],
                "lowest_scale": self.scales.min(),
                "highest_scale": self.scales.max(),
            }
        )


def _limit(state: str, case: Case) -> Limit:
    return case.limits[state]
