"""Which time histories each analysis needs."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from dcfd.damage.measures import Limit
from dcfd.files.write import digest
from dcfd.intensity.measure import Measure
from dcfd.loss.building import LossModel
from dcfd.records.record import Metadata, Trace
from dcfd.records.selection import Suite
from dcfd.search.cloud_to_ida import CloudToIda
from dcfd.search.hunt_and_fill import HuntAndFill
from dcfd.structures.structure import Structure
from dcfd.study.analyses import Analysis
from dcfd.study.variants import MARK
from dcfd.study.variation import Parameters

LOSS = "@loss"  # among a case's limits, the loss itself


@dataclass(frozen=True)
class Case:
    """A record as it is applied to a structure."""

    label: str
    record: str
    components: tuple[int, ...]
    traces: tuple[Trace, ...]
    motion: str
    """Names the traces by their content."""
    metadata: Metadata
    im: float
    """Unscaled."""
    structure: Structure
    limits: dict[str, Limit]
    scales: tuple[float, ...]
    """Those that are known in advance."""
    sample: Parameters = field(default_factory=dict)

    @cached_property
    def journal(self) -> Path:
        """Below runs/. Oscillators are quick, so they keep all their records in one file."""
        system = self.structure.system
        return Path(f"{system.key}.jsonl") if system.quick else Path(system.key, f"{self.motion}.jsonl")


def motion_key(traces: tuple[Trace, ...]) -> str:
    return traces[0].digest if len(traces) == 1 else digest([trace.digest for trace in traces])


@dataclass(frozen=True)
class Planned:
    name: str
    spec: Analysis
    structure: Structure
    measure: Measure
    limit_states: list[str]
    cases: list[Case]
    strategy: HuntAndFill | CloudToIda | None = None
    variant: Parameters = field(default_factory=dict)
    """In a sweep, its number and parameters."""
    suite: Suite | None = None
    """Where the analysis selects or scales its records."""
    loss: LossModel | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.name}{MARK}{self.variant['variant']}" if self.variant else self.name

    @property
    def labels(self) -> Parameters:
        """The columns that tell this analysis's rows in every table."""
        return {"analysis": self.name} | self.variant

    def trail(self, case: Case) -> str:
        """Names a search without its capacities or tolerance, so that it keeps its runs when those change."""
        return digest([self.title, self.spec.method, case.scales])
