"""Drives a building by its roof under lateral loads, and takes no step that lands on a far solution.

Where members soften, a step can have several solutions, and rounding decides which the solver finds. So each step is
judged. An engine need not be able to undo one: the building is pushed anew through the steps that were accepted.
"""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from dcfd.arrays import Array
from dcfd.damage.demands import magnitudes
from dcfd.engines.protocol import Loads
from dcfd.engines.soundness import unexplained
from dcfd.engines.table import engine_of
from dcfd.structures.building import Analysed, Sway

NO_CONVERGENCE = "no convergence"
JUMP = "a jump to a far equilibrium"
# Other ways to take a step, in shares of it. Where the path snaps back no short step follows it, but a long one may.
DETOURS = ((1 / 4,) * 4, (1 / 16,) * 16, (2.0,), (4.0,))
MOST_DETOURS = 20  # in all, since each costs as much as the push so far
SUDDEN = 0.2  # a change within one step: of a rotation over its peak, or of the base shear over its own


@dataclass(frozen=True)
class Lateral:
    """The loads of a pattern along an axis, in one sign. `modal` and `uniform` need no `accelerations`."""

    building: Analysed
    axis: str
    sign: int
    pattern: str
    accelerations: Array | None = None
    """Of the sway's nodes, at any scale."""
    twist: Loads = field(default_factory=dict)
    """Further loads without a resultant force, in the model's units, for each kN of base shear along the axis."""

    @property
    def sway(self) -> Sway:
        return self.building.modes.sways[self.axis]

    @property
    def shape(self) -> Array:
        if self.accelerations is not None:
            return self.accelerations
        return self.sway.shape if self.pattern == "modal" else np.ones(len(self.sway.nodes))

    @property
    def mass(self) -> float:
        """t: that of the equivalent oscillator."""
        return float(self.sway.masses @ self.shape)

    @property
    def gamma(self) -> float:
        """The roof's displacement over the oscillator's."""
        sway = self.sway
        return self.mass / (
            float(sway.masses @ self.shape**2) + (sway.rocking_mass if self.pattern == "modal" else 0.0)
        )

    def loads(self) -> Loads:
        """They add up to 1 kN, so the load factor is the base shear."""
        sway = self.sway
        mass = self.mass
        metre = self.building.structure.system.model.metre
        forces = self.sign * sway.masses * self.shape / mass / self.building.kilonewton
        loads = {node: [0.0] * sway.dof + [float(force)] for node, force in zip(sway.nodes, forces, strict=True)}
        for node, inertia in sway.rocking.items() if self.pattern == "modal" else ():
            both = zip_longest(loads.get(node, ()), inertia, fillvalue=0.0)
            loads[node] = [force + self.sign * rocking / mass / metre for force, rocking in both]
        for node, twist in self.twist.items():
            both = zip_longest(loads.get(node, ()), twist, fillvalue=0.0)
            loads[node] = [force + self.sign * added for force, added in both]
        return loads


class Roof:
    """Displacements are in m, and positive in the sense of the loads."""

    def __init__(self, lateral: Lateral, stack: ExitStack) -> None:
        self._lateral = lateral
        self._stack = stack
        self._model = lateral.building.structure.system.model
        self._accepted: list[float] = []
        self._peaks = np.zeros(len(self._model.gauges))
        self._shear = 0.0
        self._largest_shear = 0.0
        self._detours = 0
        self.met_far_solution = False
        self._start_again()

    @property
    def point(self) -> tuple[float, float]:
        """The displacement since gravity, and the base shear in kN."""
        return self._position() - self._origin, self._pushed.factor

    @property
    def demands(self) -> Array:
        return self._pushed.demands

    def move(self, size: float) -> str:
        """Returns why it cannot, after which the building is in no state to use; or nothing."""
        if not self._step([size]):
            return NO_CONVERGENCE
        if not self._is_doubtful(size):
            return self._accept([size])
        is_impossible = self._is_impossible()
        for shares in DETOURS[: max(MOST_DETOURS - self._detours, 0)]:
            self._detours += 1
            self._start_again()
            sizes = [share * size for share in shares]
            if self._step(sizes) and not self._is_doubtful(size):
                self.met_far_solution = True
                return self._accept(sizes)
        if is_impossible:
            self.met_far_solution = True
            return JUMP
        # There is no nearer state, so the building itself gives way at once.
        self._start_again()
        self._step([size])
        return self._accept([size])

    def _start_again(self) -> None:
        """In the state of the last step that was accepted."""
        self._stack.close()
        engine = engine_of(self._lateral.building.structure.system)
        self._pushed = self._stack.enter_context(engine.loaded(self._model, self._lateral.loads()))
        self._origin = self._position()
        self._step(self._accepted)

    def _step(self, sizes: Sequence[float]) -> bool:
        sway = self._lateral.sway
        sign = self._lateral.sign
        return all(self._pushed.step(sway.drivers, sway.dof, size * sign / self._model.metre) for size in sizes)

    def _accept(self, sizes: Sequence[float]) -> str:
        self._accepted += sizes
        self._peaks = magnitudes(self.demands)
        self._shear = self._pushed.factor
        self._largest_shear = max(self._largest_shear, self._shear)
        return ""

    def _is_doubtful(self, size: float) -> bool:
        """A rotation that grows little by little follows the building's own path, even if it is unlikely."""
        if self._is_impossible():
            return True
        fault = unexplained(self._model, self.demands)
        if fault and fault.rotation > (1 + SUDDEN) * self._peaks[fault.gauge]:
            return True
        # A frame's laws lose their strength by degrees. A script's may not, and a cycle passes through zero anyway.
        lost_all = self._pushed.factor <= 0 < SUDDEN * self._largest_shear < self._shear
        return lost_all and self._model.kinematics is not None and min(size, *self._accepted) > 0

    def _is_impossible(self) -> bool:
        fault = unexplained(self._model, self.demands)
        return not self._pushed.is_balanced or (fault is not None and fault.is_impossible)

    def _position(self) -> float:
        """From the ground: a base that moves on bearings or soil belongs to the oscillator."""
        lateral = self._lateral
        roof = self._pushed.displacement(lateral.building.floors[-1], lateral.sway.dof)
        return lateral.sign * roof * self._model.metre


@contextmanager
def under(lateral: Lateral) -> Iterator[Roof]:
    """The building in its own engine, ready to be pushed."""
    with ExitStack() as stack:
        yield Roof(lateral, stack)
