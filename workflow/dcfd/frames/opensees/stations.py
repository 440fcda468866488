"""Force-based elements made of springs of no length, each at its own station along the member.

A weight of 1 m makes a section's curvature its rotation, and its strain its slide. The element runs from centre to
centre and has no section within the joints, which are therefore rigid. OpenSees' own ConcentratedPlasticity rule
would take that metre out of the elastic length.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from dcfd.frames.members.member import Member
from dcfd.frames.members.section import Rectangle
from dcfd.frames.opensees.axes import Axes
from dcfd.frames.opensees.mesh import Mesh
from dcfd.structures.model import Command, Signal, Term, scaled

# A fibre section that softens can defeat an iteration. More of them may land on a far state, so the step is halved.
ELEMENT_ITERATIONS = ("-iter", 30, 1e-10, "-subdivide", 10, 2.0)
RIGID = 100  # a stiff spring over the member's own stiffness
CRACKED = 0.5  # of the stiffness of a member that has no hinges about its weak axis
END_MOMENTS = {"Mz": (1, 2), "Vy": (1, 2), "My": (3, 4), "Vz": (3, 4)}  # their places among an element's basic forces


@dataclass(eq=False)
class Spring:
    """`code` is Mz, Vy and so on. Its signals are known once the element is made."""

    code: str
    material: int
    deformation: Signal = ()
    force: Signal = ()
    statics: Signal = ()
    """A moment or a shear as it follows from the element's end moments, without any load along it."""


@dataclass
class Stations:
    """The springs of one member. See `Axes` for how it lies."""

    mesh: Mesh
    member: Member
    nodes: tuple[int, ...] | None = None
    """At its start, its cuts and its end, if they are not its joints' own."""
    _springs: dict[tuple[int, float], list[Spring]] = field(default_factory=lambda: defaultdict(list))
    """By the piece between the member's cuts, and by m from its start."""
    _sections: list[tuple[float, float, int]] = field(default_factory=list)
    """Whole sections of the first piece: place, length and tag."""
    axial: Signal = ()
    element: int = 0
    """The last piece's tag, once it is made."""

    def bending(self, axis: str) -> str:
        return "Mz" if axis == self.member.parts[0].axis else "My"

    def shear(self, axis: str) -> str:
        return "Vy" if axis == self.member.parts[0].axis else "Vz"

    def add(self, x: float, code: str, material: int, ending: bool = False) -> Spring:
        """`ending`: at a cut, it belongs to the piece that ends there."""
        piece = sum(cut < x if ending else cut <= x for cut in self.member.cuts)
        self._springs[piece, round(x, 9)].append(spring := Spring(code, material))
        return spring

    def add_section(self, x: float, length: float, tag: int) -> None:
        self._sections.append((x, length, tag))

    def make(self) -> None:
        """Issue an element for each piece, with its loads."""
        mesh = self.mesh
        member = self.member
        joints = mesh.nodes if member.is_upright else mesh.beam_nodes
        start, *within, end = self.nodes or (joints[member.start], joints[member.end])
        within = within or [joints[joint] for joint in member.through]
        nodes = [start, *(within or [mesh.cut_nodes[member.end, x] for x in member.cuts]), end]
        for piece, (low, high) in enumerate(pairwise([0.0, *member.cuts, member.length])):
            stretch = None if self._sections else self._complete(piece, low, high)
            ends = nodes[piece : piece + 2]
            axes = Axes(mesh, member, *ends)  # without a line it can turn at each node
            self.element = self._element(piece, low, high, ends, axes.transformation(ends, (low, high)))
            self._add_loads(axes, piece, low, high)
        if member.is_upright or not member.in_slab:
            # A spring's force is recorded anyway, and the element's takes one more recorder.
            self.axial = scaled(stretch.force if stretch else (Term("element", self.element, ("basicForce",)),), -1.0)

    def _add_loads(self, axes: Axes, piece: int, low: float, high: float) -> None:
        load = self.member.load
        if load.uniform:
            across, along = axes.weight(load.uniform)
            self._add_load("-beamUniform", *across, *along)
        sections = [0.0, *(x for _, x in self._springs), *self.member.cuts, self.member.length]
        for x, weight in (*load.points, *load.patches_as_points(sections)):
            if sum(cut <= x for cut in self.member.cuts) == piece:
                across, along = axes.weight(weight)
                self._add_load("-beamPoint", *across, (x - low) / (high - low), *along)

    def _add_load(self, kind: str, *values: float) -> None:
        self.mesh.add_load("eleLoad", "-ele", self.element, "-type", kind, *values)

    def _complete(self, piece: int, low: float, high: float) -> Spring:
        """Give a piece its axial and torsional springs, and two for each way of bending, or it would be singular.
        Returns the axial one."""
        mesh = self.mesh
        section = self.member.section
        length = high - low
        modulus = 1000 * section.ec
        places = sorted(self._springs_of(piece))
        first, last = (places[0], places[-1]) if len(places) > 1 else (low, high)
        is_free = not (self.member.is_upright or self.member.in_slab)
        # The slab keeps a beam from stretching.
        area = section.area * (1 if self.member.is_upright or is_free else 10)
        stretch = Spring("P", mesh.elastic(modulus * area / length / self.member.axial_share))
        self._springs[piece, round((low + high) / 2, 9) if is_free else first].append(stretch)
        if not mesh.planar:
            self._springs[piece, last].append(Spring("T", mesh.elastic(torsional_stiffness(section) / length)))
        # From the same plane of the section, however the building is turned.
        inertia = (self.member.hinge(axis, 0).section if (axis := self.member.stated_axis) else section).inertia
        for code in ("Mz",) if mesh.planar else ("Mz", "My"):
            bent = [x for x in places if any(spring.code == code for spring in self._springs[piece, x])]
            if is_free and not bent:
                self._bend_across(piece, (first, last), code)
                continue
            for x in (x for x in (first, last) if len(bent) < 2 and x not in bent):
                stiff = mesh.elastic(RIGID * modulus * inertia / self.member.length)
                self._springs[piece, x].append(Spring(code, stiff))
        return stretch

    def _bend_across(self, piece: int, faces: tuple[float, float], code: str) -> None:
        """Two springs at Gauss's points are an elastic beam."""
        section = self.member.section
        half = (faces[1] - faces[0]) / 2
        spring = self.mesh.elastic(CRACKED * 1000 * section.ec * section.h * section.b**3 / 12 / half)
        for side in (-1, 1):
            self._springs[piece, faces[0] + half * (1 + side / math.sqrt(3))].append(Spring(code, spring))

    def _element(self, piece: int, low: float, high: float, nodes: list[int], transformation: Command) -> int:
        mesh = self.mesh
        length = high - low
        groups = self._springs_of(piece)
        stations = [(x, 1.0, self._section(springs)) for x, springs in groups.items()]
        places, weights, tags = zip(*stations, *self._sections, strict=True)
        shares = (min(max((x - low) / length, 0.0), 1.0) for x in places)  # a rounded place can lie just outside
        rule = (*tags, *shares, *(weight / length for weight in weights))
        integration = mesh.shared("beamIntegration", "UserDefined", len(tags), *rule)
        axes = mesh.shared("geomTransf", *transformation)
        element = mesh.add("element", "forceBeamColumn", *nodes, axes, integration, *ELEMENT_ITERATIONS)
        for number, (x, springs) in enumerate(groups.items(), 1):
            response = ("section", str(number), "forceAndDeformation")
            for index, spring in enumerate(springs):  # the deformations come first
                spring.deformation = (Term("element", element, response, index),)
                spring.force = (Term("element", element, response, len(springs) + index),)
                spring.statics = _by_statics(element, spring.code, (x - low) / length, length)
        return element

    def _springs_of(self, piece: int) -> dict[float, list[Spring]]:
        return {x: springs for (number, x), springs in self._springs.items() if number == piece}

    def _section(self, springs: list[Spring]) -> int:
        arguments = (argument for spring in springs for argument in (spring.material, spring.code))
        return self.mesh.shared("section", "Aggregator", *arguments)


def _by_statics(element: int, code: str, place: float, length: float) -> Signal:
    """`place` is a share of the length."""
    if code not in END_MOMENTS:
        return ()
    shares = (place - 1, place) if code.startswith("M") else (1 / length, 1 / length)
    ends = zip(END_MOMENTS[code], shares, strict=True)
    return tuple(Term("element", element, ("basicForce",), index, share) for index, share in ends)


def torsional_stiffness(section: Rectangle) -> float:
    """A tenth of the web's uncracked G J in kN m2, with G = 0.4 E and Saint-Venant's J = A^4/(40 Ip)."""
    if section.is_round:
        return 40 * section.ec * 2 * section.inertia
    return 40 * section.ec * section.area**3 / (40 * (section.b**2 + section.h**2) / 12)
