"""The response table: every run of an analysis, with its damage."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dcfd.arrays import Array, Flags, floats
from dcfd.damage.demands import Run, magnitudes, of_kind
from dcfd.files.write import Rows
from dcfd.results.plan import Case, Planned


@dataclass(frozen=True)
class Responses:
    analysis: Planned
    cases: list[Case]
    """The case of each run."""
    scales: Array
    runs: list[Run]
    dcr: dict[str, Array]
    governing: dict[str, list[str]]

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
        drift = self.max_drift
        return [
            self.analysis.labels
            | {"record": case.label, "scale": self.scales[i], "im": self.im[i], "status": run.status}
            | {"collapse": bool(self.collapse[i])}
            | ({} if drift is None else {"max_drift": drift[i]})
            | {f"dcr_{state}": dcr[i] for state, dcr in self.dcr.items()}
            | {f"governing_{state}": names[i] for state, names in self.governing.items()}
            | {"cause": run.cause}
            for i, (case, run) in enumerate(zip(self.cases, self.runs, strict=True))
        ]
