"""What a job is handed."""

from dataclasses import dataclass, field
from pathlib import Path

from dcfd.damage.measures import Limit
from dcfd.records.record import Trace
from dcfd.search.cloud_to_ida import CloudToIda
from dcfd.search.hunt_and_fill import HuntAndFill


@dataclass(frozen=True)
class Search:
    trail: str
    strategy: HuntAndFill | CloudToIda
    limits: tuple[Limit, ...]
    seeds: tuple[float, ...]
    """The scale factors that it starts from."""
    analysis: str
    case: str
    """These two find its aims."""


@dataclass
class Task:
    """One system under one motion."""

    system: str
    motion: str
    traces: tuple[Trace, ...]
    journal: Path
    label: str
    scales: list[float] = field(default_factory=list)
    searches: list[Search] = field(default_factory=list)
