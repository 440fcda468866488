"""A finite-element model as plain data: the OpenSees commands that build it, and what to record."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from dcfd.damage.dcr import Criterion
from dcfd.damage.demands import Gauge
from dcfd.files.write import NAMES_IF_SET, NEVER_NAMES
from dcfd.structures.kinematics import Kinematics

TOLERANCE = 1e-8  # m, on the norm of an iteration's displacement increment

Command = tuple[Any, ...]
"""The name of an OpenSeesPy function, then its arguments."""


@dataclass(frozen=True)
class Term:
    """One number that OpenSees reports, times a factor that also converts it to our units."""

    source: Literal["node", "element"]
    tag: int
    response: tuple[str, ...]
    index: int = 0
    factor: float = 1.0


Signal = tuple[Term, ...]
"""The sum of its terms."""


PlasticWork = tuple[tuple[Signal, Signal], ...]
"""The plastic rotation and the moment at a member's end, and then at its other end."""


@dataclass(frozen=True)
class Probe:
    """How a gauge is read: its demand, and the values to keep from the instant of each peak."""

    demand: Signal
    force: Signal = ()
    axial: Signal = ()
    rotation: Signal = ()
    plastic_work: PlasticWork = field(default=(), metadata=NAMES_IF_SET)
    """For a member's end, whose rotation also holds the other end's elastic work."""


@dataclass(frozen=True)
class Relief:
    """A load on a node for each unit of the ground's acceleration along `dof`, in the model's units."""

    dof: int
    node: int
    forces: tuple[float, ...]


@dataclass(frozen=True)
class Misfit:
    """The force in one of a member's springs, less what statics gives from the member's ends, over its strength."""

    member: str
    signal: Signal


@dataclass(frozen=True)
class Model:
    """Everything, besides the motion and the solver settings, that decides a time history's result."""

    commands: tuple[Command, ...]
    analysis: tuple[Command, ...]
    """The constraint handler, the equation solver and the damping."""
    gauges: tuple[Gauge, ...]
    probes: tuple[Probe, ...]
    collapse: tuple[Criterion, ...]
    dofs: tuple[int, ...] = (0,)
    """The horizontal degrees of freedom that the record's components drive, from 0."""
    metre: float = 1.0
    """The model's unit of length, in m."""
    stride: int = 50
    """Steps between looks at the collapse criteria."""
    files: dict[str, str] = field(default_factory=dict)
    """The text of the files that the commands name."""
    relief: tuple[Relief, ...] = field(default=(), metadata=NAMES_IF_SET)
    """Takes back the inertia that the engine counts twice."""
    algorithm: str | None = field(default=None, metadata=NAMES_IF_SET)
    """The first that a time step tries, instead of Newton's with a line search."""
    misfits: tuple[Misfit, ...] = field(default=(), metadata=NAMES_IF_SET)
    """They are zero in a true state. OpenSees can accept others, so its engine watches them."""
    system: str | None = field(default=None, metadata=NEVER_NAMES)
    """A linear solver to use instead of that of `analysis`. It changes only the rounding, so it names no run."""
    static_system: str | None = field(default=None, metadata=NEVER_NAMES)
    """The same for gravity and pushovers, where the model's own would be far slower."""
    rotations: tuple[int, ...] = field(default=(), metadata=NEVER_NAMES)
    """The gauges that are known to be a member end's rotation, in rad."""
    kinematics: Kinematics | None = field(default=None, metadata=NEVER_NAMES)
    """A frame's bounds on its rotations, by which its runs are judged."""
    massless_elements: bool = field(default=False, metadata=NEVER_NAMES)
    """Whether all of the mass is known to be at nodes."""
    source: str = field(default="", compare=False, metadata=NEVER_NAMES)
    """A digest of all the input that a frame was built from."""

    @property
    def solver(self) -> str:
        """The linear solver of its time histories."""
        return self.system or str(next(command[1] for command in self.analysis if command[0] == "system"))

    @property
    def static_solver(self) -> str:
        """That of its pushovers, which set up their equations anew at every step."""
        name = self.static_system or replace(self, system=None).solver
        return "UmfPack" if name == "SparseSYM" else name


def node_term(node: int, response: str, dof: int, factor: float) -> Term:
    return Term("node", node, (response,), dof, factor)


def scaled(signal: Signal, factor: float) -> Signal:
    return tuple(replace(term, factor=term.factor * factor) for term in signal)


def material_terms(element: int, material: int) -> tuple[Term, Term]:
    """The strain and the stress of a truss's or a spring's nth material, from 1. One recorder serves for all."""
    response = ("material", str(material), "stressStrain")
    return Term("element", element, response, 1), Term("element", element, response, 0)


def gravity_analysis(metre: float, steps: int = 10) -> list[Command]:
    """Steps of 0.1 in the loads' time."""
    return [
        ("test", "NormDispIncr", TOLERANCE / metre, 100),
        ("algorithm", "KrylovNewton"),
        ("integrator", "LoadControl", 0.1),
        ("analysis", "Static"),
        ("analyze", steps),
    ]
