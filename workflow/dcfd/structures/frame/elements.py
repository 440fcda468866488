"""The finite elements of members and infills, and how their demands are read."""

import math
from collections import defaultdict
from dataclasses import dataclass

from dcfd.structures.frame import backbone as laws
from dcfd.structures.frame.backbone import Backbone
from dcfd.structures.frame.layout import Infill, Joint, Member, Plane
from dcfd.structures.frame.mesh import Mesh
from dcfd.structures.frame.section import CRUSHING_STRAIN, PEAK_STRAIN, Rectangle
from dcfd.structures.model import Probe, Signal, Term, node_term

# The hinges' share of a member's uncracked flexibility. Stiffer hinges move the default frame's period by 1%,
# but make Newton's method cycle at every reversal.
HINGE_SHARE = 0.5
ELEMENT_ITERATIONS = ("-iter", 30, 1e-10)
RIGID = 100  # a link's stiffness over the member's axial one
FIBRE_LAYERS, FIBRE_GRID, SECTIONS = 12, 8, 5

Backbones = dict[str, tuple[Backbone, Backbone]]
"""For each plane of bending: positive (sagging) and negative."""


@dataclass(frozen=True)
class End:
    """The signals of one member end in one plane."""

    rotation: Signal
    moment: Signal
    shear: Signal
    axial: Signal


def _force(element: int, index: int, factor: float = 1.0) -> Signal:
    return (Term("element", element, ("localForce",), index, factor),)


class _Axes:
    """Local x runs along the member. Local y is up in a beam and along global x in a column."""

    def __init__(self, mesh: Mesh, member: Member) -> None:
        self.planar, self.column = mesh.planar, member.kind == "column"
        self.main = next(iter(member.planes))
        if self.planar:
            self.orient: tuple[float, ...] = ()
            self.normal: tuple[float, ...] = ()
        elif self.column:
            self.orient, self.normal = (0.0, 0.0, 1.0, 1.0, 0.0, 0.0), (0.0, 1.0, 0.0)
        elif self.main == "x":
            self.orient, self.normal = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0), (0.0, -1.0, 0.0)
        else:
            self.orient, self.normal = (0.0, 1.0, 0.0, 0.0, 0.0, 1.0), (1.0, 0.0, 0.0)

    def bending(self, axis: str) -> int:
        """The local degree of freedom, from 0, that bends the member in a plane."""
        return 2 if self.planar else 5 if axis == self.main else 4

    def shear(self, axis: str) -> int:
        return 1 if axis == self.main else 2

    def end(self, element: int, end: int, axis: str, rotation: Signal, scale: float) -> End:
        """`scale` takes the element's end moment to the face of the joint."""
        offset = end * (3 if self.planar else 6)
        moment = _force(element, offset + self.bending(axis), scale if end else -scale)
        return End(
            rotation, moment, _force(element, offset + self.shear(axis)), _force(element, 0) if self.column else ()
        )


def _link(mesh: Mesh, member: Member, joint: Joint, springs: dict[int, int]) -> int:
    """A column's node beside a joint, tied to it except through `springs`, by local dof."""
    axes, sheared = _Axes(mesh, member), 1 in springs
    node, springs = mesh.node(joint, in_diaphragm=not sheared), dict(springs)
    if mesh.planar:
        if sheared:  # a planar link has the global axes, in which a column's shear is along x
            springs = {0 if dof == 1 else dof: material for dof, material in springs.items()}
        tied = (2,) if sheared else (1, 2)
        mesh.commands.append(("equalDOF", mesh.nodes[joint], node, *tied) if joint[2] else ("fix", node, 1, 1, 0))
    elif not joint[2]:
        mesh.commands.append(("fix", node, 1, 1, 1, 0, 0, 1))
    else:
        # The diaphragm ties the plan's three degrees of freedom, and stiff springs tie the rest.
        section = member.planes[axes.main].section
        loose = (0, 3) if sheared else (0,)
        springs |= dict.fromkeys(loose, mesh.elastic(RIGID * 1000 * section.ec * section.area / member.length))
    ends = (mesh.nodes[joint], node) if joint == member.start else (node, mesh.nodes[joint])
    orient = ("-orient", *axes.orient) if axes.orient else ()
    dofs = [dof + 1 for dof in springs]
    mesh.add("element", "zeroLength", *ends, "-mat", *springs.values(), "-dir", *dofs, "-doRayleigh", 1, *orient)
    return node


def hinge_member(mesh: Mesh, member: Member, backbones: Backbones) -> dict[tuple[int, str], End]:
    """A force-based element, elastic between two Pinching4 hinges of no length.

    The element runs from centre to centre. Scaling its backbones by the clear length gives it the
    force and displacement of the clear member between rigid joints.
    """
    axes = _Axes(mesh, member)
    hinges: list[int | str] = []
    inertias, flexibilities = {}, {}
    section = member.planes[axes.main].section
    for axis, plane in member.planes.items():
        share = plane.clear / member.length
        curves = [[(theta * share, moment / share) for theta, moment in one.points] for one in backbones[axis]]
        flexibilities[axis] = flexibility = (1 - HINGE_SHARE) * curves[0][0][0] / curves[0][0][1]
        inertias[axis] = plane.span / share / (3 * 1000 * section.ec * flexibility)
        material = mesh.pinching(*([(t - flexibility * m, m) for t, m in curve] for curve in curves))
        hinges += [material, "Mz" if axis == axes.main else "My"]

    area = section.area * (1 if axes.column else 10)  # the slab keeps beams from stretching
    properties = [1000 * section.ec, area, inertias[axes.main]]
    if not mesh.planar:
        properties += [inertias["y"] if axes.column else section.turned().inertia, 400 * section.ec, _torsion(section)]
    hinge = mesh.shared("section", "Aggregator", *hinges)
    inner = mesh.shared("section", "Elastic", *properties)
    # Two Gauss points integrate the elastic length exactly, and a weight of 1 m makes a hinge's curvature its
    # rotation. OpenSees' own ConcentratedPlasticity rule takes that metre out of the elastic length.
    places, weights = (0.0, 0.5 - 12**-0.5, 0.5 + 12**-0.5, 1.0), (1 / member.length, 0.5, 0.5, 1 / member.length)
    integration = mesh.shared("beamIntegration", "UserDefined", 4, hinge, inner, inner, hinge, *places, *weights)
    transformation = mesh.shared("geomTransf", "PDelta" if axes.column else "Linear", *axes.normal)
    nodes = mesh.nodes[member.start], mesh.nodes[member.end]
    element = mesh.add("element", "forceBeamColumn", *nodes, transformation, integration, *ELEMENT_ITERATIONS)
    if member.load:
        mesh.loads.append(
            ("eleLoad", "-ele", element, "-type", "-beamUniform", -member.load, *(() if mesh.planar else (0.0,)))
        )

    ends = {}
    for end, number in enumerate(("1", "4")):  # the hinges' places among the element's sections
        for index, (axis, plane) in enumerate(member.planes.items()):
            share = plane.clear / member.length
            elastic = axes.end(element, end, axis, (), flexibilities[axis] / share).moment
            rotation = (Term("element", element, ("section", number, "deformation"), index, 1 / share), *elastic)
            ends[end, axis] = axes.end(element, end, axis, rotation, share)
    return ends


def _torsion(section: Rectangle) -> float:
    """A tenth of the uncracked torsion constant, m4."""
    return 0.1 * section.area**4 / (40 * (section.inertia + section.turned().inertia))


def fibre_column(mesh: Mesh, member: Member) -> dict[tuple[int, str], End]:
    """A force-based element with a slip spring at each end and a shear spring at the top (Jalayer 2018)."""
    axes, axial = _Axes(mesh, member), member.axial / 1000
    slip, shear = {}, {}
    for axis, plane in member.planes.items():
        state = plane.section.first_yield(axial)
        stiffness = 1000 * state.moment / laws.slip_rotation(plane.section, state)
        slip[axes.bending(axis)] = mesh.elastic(stiffness * (member.length / plane.clear) ** 2)
        points = _shear_spring(plane, axial)
        # The element's transformation does not see the spring's slide, so P-Delta on that is added here.
        parts = mesh.pinching(points, points), mesh.elastic(-member.axial / member.length)
        shear[axes.shear(axis)] = mesh.shared("uniaxialMaterial", "Parallel", *parts)
    bottom, top = _link(mesh, member, member.start, slip), _link(mesh, member, member.end, slip | shear)

    joint = member.length - min(plane.clear for plane in member.planes.values())
    below, above = (joint / 2, joint / 2) if member.start[2] else (0.0, joint)
    plan = (0.0,) if mesh.planar else (0.0, 0.0)
    transformation = mesh.shared("geomTransf", "PDelta", *axes.normal, "-jntOffset", *plan, below, *plan, -above)
    # The paper's rule. Lobatto's ends are shorter, and softening concrete then snaps back within the element.
    integration = mesh.add("beamIntegration", "NewtonCotes", _fibre_section(mesh, member.planes["x"].section), SECTIONS)
    element = mesh.add("element", "forceBeamColumn", bottom, top, transformation, integration, *ELEMENT_ITERATIONS)

    ends, clear = {}, member.length - joint
    nodes = mesh.nodes[member.start], mesh.nodes[member.end]
    for axis in member.planes:
        # The chord of the clear length, as a rotation about the same global axis as the joints'.
        sway, turn, sign = (0, 2, -1) if mesh.planar else (0, 4, 1) if axis == "x" else (1, 3, -1)
        chord = [(nodes[1], sway, sign), (nodes[0], sway, -sign), (nodes[1], turn, -above), (nodes[0], turn, -below)]
        for end, node in enumerate(nodes):
            side = -1 if end else 1
            terms = [node_term(tag, "disp", dof, side * factor / clear) for tag, dof, factor in chord]
            ends[end, axis] = axes.end(element, end, axis, (*terms, node_term(node, "disp", turn, -side)), 1.0)
    return ends


def _shear_spring(plane: Plane, axial: float) -> list[laws.Point]:
    """Displacement and force: the spring holds its strength, then loses it by the drift at axial failure."""
    section = plane.section
    strength = laws.shear_strength(section, plane.span, axial)
    peak = strength / (laws.CRACKED_SHEAR * laws.shear_stiffness(section))
    plateau = laws.shear_plateau(section, strength)
    failure = max(laws.failure_drift(section, strength, axial), laws.STEEPEST_FALL * plateau)
    strains = ((0.5 * laws.CRACKED_SHEAR * peak, 0.5), (peak, 0.999), (plateau, 1.0), (failure, 0.0))
    return [(strain * plane.clear, 1000 * share * strength) for strain, share in strains]


def _fibre_section(mesh: Mesh, s: Rectangle) -> int:
    """Kent and Park's concrete, whose ties soften the core's descent, and Menegotto and Pinto's steel."""
    core = s.b - 2 * s.cover + s.bar_diameter
    half_loss = max((3 + 0.29 * s.fc) / (145 * s.fc - 1000), CRUSHING_STRAIN) if s.fc > 8 else 0.02
    confined = half_loss + 0.75 * 2 * s.tie_ratio * s.b / core * math.sqrt(core / s.tie_spacing)
    cover, inner = (
        mesh.shared(
            "uniaxialMaterial",
            "Concrete01",
            -1000 * s.fc,
            -PEAK_STRAIN,
            -200 * s.fc,
            -PEAK_STRAIN - 1.6 * (strain - PEAK_STRAIN),
        )
        for strain in (half_loss, confined)
    )
    steel = mesh.shared("uniaxialMaterial", "Steel02", 1000 * s.fy, 1000 * s.es, s.hardening, 18.0, 0.925, 0.15)
    tag = mesh.add("section", "Fiber", *(() if mesh.planar else ("-GJ", 400 * s.ec * _torsion(s))))
    y, z, yc, zc = s.h / 2, s.b / 2, s.h / 2 - s.cover, s.b / 2 - s.cover
    along, across = (FIBRE_LAYERS, 1) if mesh.planar else (FIBRE_GRID, FIBRE_GRID)
    # In a plane, fibres at one depth act as one.
    sides = [(zc, 2 * z - zc)] if mesh.planar else [(-z, -zc), (zc, z)]
    bars: dict[tuple[float, float], float] = defaultdict(float)
    for bar in s.bars:
        bars[y - bar.depth, 0.0 if mesh.planar else bar.offset - z] += bar.area
    mesh.commands += [
        ("patch", "rect", inner, along, across, -yc, -zc, yc, zc),
        *(("patch", "rect", cover, 2, across, low, -z, high, z) for low, high in ((-y, -yc), (yc, y))),
        *(("patch", "rect", cover, along, 1, -yc, low, yc, high) for low, high in sides),
        *(("fiber", *place, area, steel) for place, area in bars.items()),
    ]
    return tag


def struts(mesh: Mesh, infill: Infill) -> Probe:
    """Two crossed struts, each with half the panel's force in tension and compression alike.

    Compression-only struts would both be stiff at rest, and so count the panel twice in the periods.
    """
    (i, j, level), (m, n, _) = infill.start, infill.end
    low, high = mesh.layout.position((i, j, level - 1)), mesh.layout.position(infill.end)
    diagonal, height = math.dist(low, high), high[2] - low[2]
    cos = math.dist(low[:2], high[:2]) / diagonal
    points = [(drift * height * cos / diagonal, force / 2 / cos) for drift, force in infill.panel.points]
    material = mesh.pinching(points, points)
    drift, work = [], []
    for sign, foot, head in ((1, (i, j, level - 1), infill.end), (-1, (m, n, level - 1), infill.start)):
        element = mesh.add("element", "Truss", mesh.nodes[foot], mesh.nodes[head], 1.0, material, "-doRayleigh", 1)
        drift.append(Term("element", element, ("deformation",), 0, sign / (2 * height * cos)))
        work.append(Term("element", element, ("axialForce",), 0, sign * cos * height))
    return Probe(tuple(drift), force=tuple(work))
