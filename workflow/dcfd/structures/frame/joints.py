"""Beam-column joints without ties: their springs, and the Circolare's check. Formulas in m, MN and MPa."""

import math
from dataclasses import dataclass

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.damage.demands import AXIAL
from dcfd.structures.frame.backbone import Point
from dcfd.structures.frame.grid import Joint, above
from dcfd.structures.frame.layout import Layout, Member
from dcfd.structures.frame.mesh import Mesh
from dcfd.structures.frame.stations import RIGID
from dcfd.structures.model import Probe, material_terms

# O'Reilly and Sullivan (2019): rotations, and principal tension over sqrt(fc), at cracking, peak and ultimate.
ROTATIONS = (0.0002, 0.0132, 0.020)
ANCHORED, SMOOTH_EXTERIOR = (0.29, 0.42, 0.42), (0.132, 0.132, 0.053)
PINCH = (0.6, 0.2, 0.3)
COVERED = 0.75  # of a face, for a beam to confine it (NTC 7.4.4.3)


@dataclass(frozen=True)
class Core:
    """A joint in one vertical plane."""

    name: str
    joint: Joint
    axis: str
    beams: list[tuple[Member, int]]
    """With the end of each that is here."""
    width: float
    depth: float
    fc: float
    points: tuple[Point, ...]
    """Its spring: rad and kN m."""
    confined: bool
    """By beams on all four faces, which exempts it from the code's check."""

    @property
    def strength(self) -> float:
        return max(moment for _, moment in self.points)


def cores(layout: Layout) -> list[Core]:
    """Every joint that has a column below it, beams, and no ties."""
    found = []
    for top, column in layout.columns.items():
        detailing = column.parts[0].ends[0].detailing
        if not (detailing.seismic if detailing.joint_ties is None else detailing.joint_ties):
            found += [_core(layout, top, axis) for axis in layout.grid.axes if layout.beam_ends(top, axis)]
    return found


def _core(layout: Layout, joint: Joint, axis: str) -> Core:
    column, beams, upper = layout.columns[joint], layout.beam_ends(joint, axis), layout.columns.get(above(joint))
    s, hinges = column.hinge(axis, 1).section, [beam.hinge(axis, end) for beam, end in beams]
    beam = max((hinge.section for hinge in hinges), key=lambda section: section.h)
    width = min(max(s.b, beam.b), min(s.b, beam.b) + s.h / 2)  # NTC 7.4.4.3.1
    exterior, arm = len(beams) == 1, 0.9 * beam.d
    smooth = exterior and hinges[0].detailing.smooth_bars
    storey = (column.length + upper.length) / 2 if upper else 0.0
    # The paper has no exterior joint with ribbed bars. That gets Priestley's (1997) stresses, and plain statics.
    at_roof = arm if exterior and not smooth else 2 * arm
    lever = storey * arm / max(storey - arm, storey / 2) if upper else at_roof
    aspect, kappas, points = beam.h / (2 * s.h) if smooth else 0.0, SMOOTH_EXTERIOR if smooth else ANCHORED, []
    for rotation, kappa in zip(ROTATIONS, kappas, strict=True):
        tension = kappa * math.sqrt(s.fc) * width * s.h
        load = (upper.axial if upper else 0.0) / 1000 / tension
        points.append((rotation, 1000 * tension * lever * (aspect + math.sqrt(aspect**2 + 1 + load))))
    faces = [
        member.hinge(plane, end).section.b >= COVERED * column.hinge(plane, 1).section.b
        for plane in layout.grid.axes
        for member, end in layout.beam_ends(joint, plane)
    ]
    return Core(layout.grid.name("J", (joint,)), joint, axis, beams, width, s.h, s.fc, tuple(points), sum(faces) == 4)


def add_springs(mesh: Mesh, planes: list[Core]) -> list[Probe]:
    """Give one joint's beams, before they are made, a node of their own that turns against the columns'."""
    joint, column = planes[0].joint, mesh.layout.columns[planes[0].joint]
    node = mesh.beam_nodes[joint] = mesh.node(joint, in_diaphragm=True)
    turns = {"x": 3} if mesh.planar else {"x": 5, "y": 4}
    springs = {turns[core.axis]: mesh.hysteretic(core.points, core.points, *PINCH) for core in planes}
    if mesh.planar:
        mesh.commands.append(("equalDOF", mesh.nodes[joint], node, 1, 2))
    else:
        # The diaphragm ties the plan's three degrees of freedom, and stiff springs tie the rest.
        section = column.parts[0].ends[0].section
        stiff = mesh.elastic(RIGID * 1000 * section.ec * section.area / column.length)
        springs |= {dof: stiff for dof in (3, 4, 5) if dof not in springs}
    nodes = mesh.nodes[joint], node
    element = mesh.add("element", "zeroLength", *nodes, "-mat", *springs.values(), "-dir", *springs, "-doRayleigh", 1)
    terms = [material_terms(element, n) for n in range(1, len(planes) + 1)]
    return [Probe((rotation,), force=(moment,)) for rotation, moment in terms]


@dataclass(frozen=True)
class JointCapacity:
    """The horizontal shear in kN at which a principal stress reaches 0.3 sqrt(fc) in tension or 0.5 fc in compression
    (Circolare C8.7.2.11 and 12), under the axial force that the column above had at the peak."""

    area: float
    fc: float

    def __call__(self, demands: Array) -> Array:
        half = demands[..., AXIAL] / 1000 / (2 * self.area)
        radius = np.minimum(0.3 * math.sqrt(self.fc) + half, 0.5 * self.fc - half)
        # An axial force that fails the joint by itself leaves it a token strength, which keeps the ratio finite.
        stress = np.sqrt(np.maximum(np.maximum(radius, 0) ** 2 - half**2, 1e-4 * self.fc))
        return floats(1000 * self.area * stress)
