"""What the rest of the package may ask of an engine."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from dcfd.arrays import Array
from dcfd.damage.demands import Run
from dcfd.engines.motion import Motion
from dcfd.structures.model import Model, Signal
from dcfd.structures.structure import System

Loads = Mapping[int, Sequence[float]]
"""Each node's forces by degree of freedom from 0, in the model's units. Those that are missing at the end are zero."""


class Request(NamedTuple):
    """One time history that is wanted under a motion."""

    system: System
    scale: float


@dataclass(frozen=True)
class Cut:
    """The elements' resisting force along `dof` between these nodes and all others, without Rayleigh or modal damping.

    It is in the model's units, and positive where the nodes have moved that way. Tied nodes must be on one side.
    """

    nodes: frozenset[int]
    dof: int


Channel = Signal | Cut


class History(NamedTuple):
    """A run, and what was followed through it."""

    run: Run
    time: Array
    """s, at the end of each step."""
    values: Array
    """As (step, channel). A cut is NaN if one of its elements does not report its forces."""


@dataclass(frozen=True)
class Workload:
    """What is known of a system's size before its pushovers. It is either oscillators or a building."""

    oscillators: int = 0
    equations: int = 0
    elastic_step: float = 0.0
    """The seconds that a step of the building took OpenSees in its self-tests."""


@dataclass(frozen=True)
class Speed:
    """In seconds of one core."""

    step: float
    start: float = 0.0
    """Of a job, where that counts beside its runs."""


@dataclass(frozen=True)
class JobShape:
    """How a system's runs are divided into jobs, and carried out there."""

    journals: int | None = 1
    """How many a job takes. A building has one for each record, and oscillators have one for all records.

    With None, a building's jobs are sized by the engine's `speed`, which then may not rest on a measured time.
    """
    threads: int = 1
    """By default. If they are more than one, the study's `resources` can change them."""
    batched: bool = False
    """Whether all of a job's known runs under one motion are asked for at once, whatever their systems."""


class Pushed(Protocol):
    """A model that carries gravity and a multiple of some loads. All is in the model's units, and dofs count from 0."""

    @property
    def factor(self) -> float:
        """The multiple of the loads, which starts at zero."""

    @property
    def demands(self) -> Array:
        """The envelope of the steps so far, as a `Run`'s. The next step may change the array in place."""

    @property
    def is_balanced(self) -> bool:
        """Whether the last step left the members' springs in equilibrium with their ends."""

    def displacement(self, node: int, dof: int) -> float:
        """With that from gravity."""

    def step(self, drivers: tuple[int, ...], dof: int, size: float) -> bool:
        """Move the last of the drivers by `size`, and find the factor. Returns whether that converged.

        Where a storey softens the roof may snap back. An earlier driver, or a longer step, may then be used instead.
        """


class Engine(Protocol):
    """Every job imports every engine, so an engine imports its solver only when it runs."""

    def refusal(self, system: System) -> str | None:
        """Why it cannot run the system, and what to do about that; None if it can."""

    def version(self, system: System) -> str:
        """Enters the key of the system's runs, so stored runs stay unused once this changes."""

    def speed(self, workload: Workload) -> Speed:
        """For the estimates of `dcfd inspect`."""

    def job_shape(self, system: System) -> JobShape:
        """It decides the jobs' names, and never a result."""

    def run(self, motion: Motion, requests: Sequence[Request], threads: int = 1) -> Iterator[Run]:
        """A run for each request, in their order. Each is stored as soon as it is yielded.

        The motion has its step already, so two engines can be given the same one. The systems of a batch share its
        shaking, and each has the tail of its own settings.
        """

    def follow(self, model: Model, motion: Motion, scale: float, channels: Sequence[Channel]) -> History:
        """One try of a building's run at the motion's own step, exactly as `run` makes it, but without the energies."""

    def loaded(self, model: Model, loads: Loads) -> AbstractContextManager[Pushed]:
        """The model under gravity, ready to be pushed by the loads."""
