"""What a job is handed."""

from dataclasses import dataclass, field
from pathlib import Path

from dcfd.records.record import Trace


@dataclass
class Task:
    """One system under one motion."""

    system: str
    motion: str
    traces: tuple[Trace, ...]
    journal: Path
    label: str
    scales: list[float] = field(default_factory=list)
