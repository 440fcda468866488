"""Puts a frame together: its elements, its gauges, and their capacities at each limit state."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dcfd.damage.demands import AXIAL, COLUMNS, Ductility, Gauge
from dcfd.errors import Problems
from dcfd.structures.draft import Draft, Pair
from dcfd.structures.frame import codes
from dcfd.structures.frame.backbone import Backbone, backbone
from dcfd.structures.frame.elements import Backbones, End, fibre_column, hinge_member, struts
from dcfd.structures.frame.layout import Infill, Layout, Member
from dcfd.structures.frame.mesh import Mesh
from dcfd.structures.frame.section import Rectangle
from dcfd.structures.model import Probe
from dcfd.study.frame import Detailing, read_frame
from dcfd.study.structures import Capacities, Frame

# N2Cloud's section 2.1, and EN 1998-3's names for the same three.
DEFAULT_THRESHOLDS = {
    **dict.fromkeys(("SLD", "DL"), "yield"),
    **dict.fromkeys(("SLV", "SD"), "three-quarters"),
    **dict.fromkeys(("SLC", "NC"), "ultimate"),
    "SLV-infills": "infill-half",
}


@dataclass(frozen=True)
class _Limits:
    """One sign of one member in one plane."""

    backbone: Backbone
    rotations: dict[str, float]
    shear: codes.ShearCapacity | None


def draft_frame(spec: Frame, states: list[str]) -> Draft:
    building, document = read_frame(spec.file, spec.changes)
    layout = Layout(building, document)
    mesh = Mesh(layout)
    draft = Draft(
        mesh.commands, mesh.analysis, mesh.floors, building.storeys, {"x": 0} if layout.planar else {"x": 0, "y": 1}
    )
    draft.up = 1 if layout.planar else 2
    named = {state: name for state, name in DEFAULT_THRESHOLDS.items() if state not in spec.drift_capacity}
    thresholds = {state: name for state, name in (named | spec.thresholds).items() if state in states}

    problems = Problems()
    for member in layout.members:
        with problems.collect(f"{spec.file}: {member.name}"):
            limits = {axis: _limits(member, axis, building.detailing, spec.capacities) for axis in member.planes}
            backbones: Backbones = {axis: (pair[0].backbone, pair[1].backbone) for axis, pair in limits.items()}
            fibre = spec.members == "fibre" and member.kind == "column"
            ends = fibre_column(mesh, member) if fibre else hinge_member(mesh, member, backbones)
            for (end, axis), signals in ends.items():
                _add_end(draft, member, end, axis, signals, limits[axis], thresholds)
            for axis, pair in limits.items():
                _tabulate(draft, member, axis, pair, thresholds)
            draft.lines[member.name] = [(layout.position(member.start), layout.position(member.end))]
            for axis, dof in draft.dofs.items() if member.kind == "column" and not layout.planar else ():
                drift = draft.drift(mesh.nodes[member.start], mesh.nodes[member.end], dof, member.length)
                draft.add(Gauge(f"{member.name} drift", "column_drift", member.end[2], "", axis), drift)
    problems.raise_any()
    mesh.apply_gravity()
    # Walls are built into a frame that already stands, so the struts start free of gravity.
    for infill in layout.infills:
        _add_infill(draft, mesh, infill, thresholds)
    draft.add_floor_gauges()
    return draft


def _limits(member: Member, axis: str, detailing: Detailing, rule: Capacities) -> tuple[_Limits, _Limits]:
    plane, axial, column = member.planes[axis], member.axial / 1000, member.kind == "column"
    detailing = detailing if column else detailing.model_copy(update={"lap": None})

    def weakened(s: Rectangle, concrete: float = 1.0, steel: float = 1.0) -> Rectangle:
        factor = rule.confidence_factor
        return replace(s, fc=s.fc / factor / concrete, fy=s.fy / factor, fyw=s.fyw / factor / steel)

    def of(section: Rectangle) -> _Limits:
        curve = backbone(section, plane.span, axial, detailing)
        yielding, ultimate, shear = curve.yielding, curve.ultimate, None
        if rule.model != "backbone":
            s = weakened(section)
            state = s.first_yield(axial)
            cracked = state.moment > plane.span * codes.concrete_shear(s, axial)
            yielding = codes.yield_rotation(s, plane.span, state.curvature, cracked, rule.model)
            ultimate = codes.ultimate_rotation(s, plane.span, axial, detailing, rule.model) / (
                1.5 if rule.primary else 1
            )
            s = weakened(section, rule.gamma_concrete, rule.gamma_steel) if rule.primary else s
            shear = codes.ShearCapacity(s, plane.span, yielding, 1.15 if rule.primary else 1.0, rule.model, column)
        rotations = {"yield": yielding, "three-quarters": 0.75 * ultimate, "ultimate": ultimate}
        return _Limits(curve, rotations | {"zero-strength": curve.zero_strength}, shear)

    positive = of(plane.section)
    return positive, positive if column else of(plane.section.flipped())


def _add_end(
    draft: Draft,
    member: Member,
    end: int,
    axis: str,
    signals: End,
    limits: tuple[_Limits, _Limits],
    thresholds: dict[str, str],
) -> None:
    def both(name: str) -> Pair:
        return limits[0].rotations[name], limits[1].rotations[name]

    storey, section = member.end[2], (("bottom", "top") if member.kind == "column" else ("start", "end"))[end]
    rotation = draft.add(
        Gauge(member.name, member.kind, storey, section, axis), Probe(signals.rotation, signals.moment, signals.axial)
    )
    # Shear is always recorded, so that changing to a code's capacities needs no new run.
    shear = draft.add(
        Gauge(f"{member.name} shear", "shear", storey, section, axis),
        Probe(signals.shear, axial=signals.axial, rotation=signals.rotation),
    )
    positive, negative = limits[0].backbone, limits[1].backbone
    draft.ductility[rotation] = Ductility(
        (positive.yielding, negative.yielding),
        (positive.points[1][1], negative.points[1][1]),
        (positive.ultimate, negative.ultimate),
    )
    if member.kind == "column":
        draft.collapse[rotation] = both("zero-strength")
    for state, name in thresholds.items():
        if name in limits[0].rotations:
            draft.capacities[state][rotation] = both(name)
        if limits[1].shear and name in ("three-quarters", "ultimate"):
            draft.varying[state][shear] = limits[1].shear  # a beam's largest shear comes with hogging


def _tabulate(
    draft: Draft, member: Member, axis: str, pair: tuple[_Limits, _Limits], thresholds: dict[str, str]
) -> None:
    signs = {"both": pair[0]} if member.kind == "column" else {"sagging": pair[0], "hogging": pair[1]}
    for sign, limits in signs.items():
        curve, at_rest = limits.backbone, np.zeros(len(COLUMNS))
        at_rest[AXIAL] = member.axial
        row = {"component": member.name, "kind": member.kind, "storey": member.end[2], "direction": axis, "sign": sign}
        row |= {f"capacity_{state}": limits.rotations.get(name) for state, name in thresholds.items()}
        row |= {"section": member.section_name, "axial_force": member.axial, "shear_span": member.planes[axis].span}
        row |= {"failure": curve.category, "shear_strength": curve.shear_strength}
        for label, (theta, moment) in zip(("cracking", "yield", "peak", "zero"), curve.points, strict=True):
            row |= {f"rotation_{label}": theta} | ({f"moment_{label}": moment} if moment else {})
        draft.table.append(row | ({"code_shear_at_rest": limits.shear(at_rest)[0]} if limits.shear else {}))


def _add_infill(draft: Draft, mesh: Mesh, infill: Infill, thresholds: dict[str, str]) -> None:
    panel, (i, j, storey), axis = infill.panel, infill.start, "x" if infill.start[1] == infill.end[1] else "y"
    gauge = draft.add(Gauge(infill.name, "infill", storey, "", axis), struts(mesh, infill))
    drifts = {"infill-peak": panel.peak[0], "infill-half": panel.half_strength or math.inf}
    row = {"component": infill.name, "kind": "infill", "storey": storey, "direction": axis, "sign": "both"}
    for state, name in thresholds.items():
        if name in drifts:
            draft.capacities[state][gauge] = (drifts[name], drifts[name])
            row[f"capacity_{state}"] = drifts[name]
    draft.table.append(
        row
        | {
            "failure": panel.failure,
            "shear_strength": panel.peak[1],
            "drift_peak": panel.peak[0],
            "strut_width": panel.strut_width,
        }
    )
    corners = [
        mesh.layout.position(joint)
        for joint in ((i, j, storey - 1), infill.end, (*infill.end[:2], storey - 1), infill.start)
    ]
    draft.lines[infill.name] = [(corners[0], corners[1]), (corners[2], corners[3])]
