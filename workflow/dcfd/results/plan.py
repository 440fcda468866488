"""Which time histories each analysis needs. Records and structures appear by name."""

from dataclasses import dataclass, field
from pathlib import Path

from dcfd.files.write import digest
from dcfd.intensity.measure import Measure
from dcfd.results.handoff import Handoff
from dcfd.results.labels import Labelled
from dcfd.search.cloud_to_ida import CloudToIda
from dcfd.search.hunt_and_fill import HuntAndFill
from dcfd.study.variation import Parameters


@dataclass(frozen=True)
class Case:
    """A record as it is applied to a structure."""

    label: str
    record: str
    components: tuple[int, ...]
    """Which of the record's, from 0."""
    motion: str
    """Names those components by their content."""
    im: float
    """Unscaled."""
    structure: str
    journal: Path
    """Where its runs are kept, below runs/."""
    scales: tuple[float, ...]
    """The scale factors that are known in advance."""
    sample: Parameters = field(default_factory=dict)


@dataclass(frozen=True)
class Planned(Labelled):
    """An analysis, or one variant of a swept one."""

    method: str
    structure: str
    measure: Measure
    limit_states: list[str]
    cases: list[Case]
    strategy: HuntAndFill | CloudToIda | None
    """How further scale factors are searched for, if they are."""
    warnings: list[str]

    def trail(self, case: Case) -> str:
        """Names a search without its capacities or tolerance, so that it keeps its runs when those change."""
        return digest([self.title, self.method, case.scales])


PLAN = Handoff("plan", list[Planned])
