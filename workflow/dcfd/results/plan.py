"""Which time histories each analysis needs."""

from dataclasses import dataclass, field
from pathlib import Path

from dcfd.files.write import digest
from dcfd.intensity.measure import Measure
from dcfd.records.record import Metadata, Trace
from dcfd.structures.structure import Structure
from dcfd.study.analyses import Analysis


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
    scales: tuple[float, ...]

    @property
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
    warnings: list[str] = field(default_factory=list)

    @property
    def labels(self) -> dict[str, str | float]:
        """The first columns of this analysis's rows in every table."""
        return {"analysis": self.name}
