"""Columns, of hinges or of fibres. Their loss of axial strength and their drifts decide collapse."""

import math
from collections.abc import Iterator

from shapely import Point

from dcfd.damage.demands import Gauge
from dcfd.diagnostics import Diagnostic
from dcfd.errors import Problems
from dcfd.files.display import some
from dcfd.files.write import Rows
from dcfd.frames.coverage import Checked
from dcfd.frames.gauges import Gauges
from dcfd.frames.geometry.polygons import NEAR
from dcfd.frames.kinds.flexural import add_end_gauges, centre_lines, flexural_coverage, member_shape
from dcfd.frames.kinds.kind import Kind, Stage
from dcfd.frames.members.capacities import limits_of
from dcfd.frames.members.layout import Layout
from dcfd.frames.members.member import Member
from dcfd.frames.members.section import SHORTEST_LAP, WALL
from dcfd.frames.members.sizes import column_section
from dcfd.frames.opensees.fibres import fibre_column
from dcfd.frames.opensees.hinges import hinge_member
from dcfd.frames.opensees.mesh import Mesh
from dcfd.structures.coverage import Coverage
from dcfd.structures.draft import Draft, Line
from dcfd.structures.model import Probe
from dcfd.study.structures import Frame
from dcfd.study.techniques.jacket import JacketRule


class Columns(Kind):
    stage = Stage.FRAME

    def __init__(self, layout: Layout, spec: Frame) -> None:
        self._layout = layout
        self._spec = spec
        self._columns = list(layout.columns.values())

    def add_elements(self, mesh: Mesh) -> None:
        for column in self._columns:
            make = fibre_column if self._has_fibres(column) else hinge_member
            mesh.signals[column.name] = make(mesh, column)

    def add_gauges(self, mesh: Mesh, gauges: Gauges) -> None:
        problems = Problems()
        for column in self._columns:
            with problems.collect(f"{self._spec.file}: {column.name}"):
                self._add_ends(mesh, gauges, column)
            if not self._layout.planar or self._layout.grid.grounds:  # else it has its storey's drift
                _add_drifts(mesh, gauges.draft, column)
        problems.raise_any()

    def coverage(self, checked: Checked) -> list[Coverage]:
        return flexural_coverage(self._columns, checked, self._spec.capacities)

    def lines(self) -> dict[str, list[Line]]:
        return centre_lines(self._layout.grid, self._columns)

    def shapes(self) -> Rows:
        """As they were built. A jacket is drawn around its column."""
        plan = self._layout.plan
        return [member_shape(plan.grid, column, column_section(plan, column.end, "x")) for column in self._columns]

    def unmodelled(self) -> dict[str, str]:
        reasons = {}
        if self._spec.members != "fibre":
            reasons["axial and biaxial interaction"] = "a hinge's strength is that at the gravity load, about each axis"
        if any(map(self._layout.grid.is_on_ground, self._layout.plan.framed)):
            reasons["floors' pull on foundations"] = "a beam that reaches a foundation never fails in tension"
        return reasons

    def warnings(self) -> Iterator[Diagnostic]:
        if names := some(column.name for column in self._columns if column.section.is_wall):
            yield Diagnostic(
                "wall-as-column",
                f"the columns {names} are more than {WALL} times as deep as wide, and the member models do not hold "
                "for walls: give them under 'walls'",
            )
        if names := some(column.name for column in self._columns if self._is_loose(column)):
            yield Diagnostic(
                "column-without-beam",
                f"no beam meets the top of the columns {names}, so they carry no slab and do not sway with their "
                "floor, and their checks say nothing: correct their places, or give a strip of slab as a flat beam",
            )
        if names := some(column.name for column in self._columns if self._has_biaxial_hinges(column)):
            yield Diagnostic(
                "biaxial-hinges",
                f"the columns {names} can yield about both axes at once, where hinges are up to 1.41 times too strong "
                "along the diagonal: check with 'members: fibre'",
            )
        if names := some(column.name for column in self._columns if self._is_spent_within_capacity(column)):
            yield Diagnostic(
                "capacity-beyond-model",
                f"the code lets the columns {names} turn further than their model keeps any strength, so one of them "
                "can be spent and still pass its check: compare with 'capacities: {model: backbone}'",
            )
        if self._spec.capacities.model != "backbone" and (
            names := some(c.name for c in self._columns if c.section.is_round)
        ):
            yield Diagnostic(
                "circular-rotation",
                f"the columns {names} are circular, and the code's ultimate rotation is for rectangles: it was adapted "
                "with a hoop's confinement, which no source or test confirms",
            )
        # Laps are the columns' as a rule, so the few beams that have them are named here too.
        laps = {member.name: member.detailing.lap or math.inf for member in self._layout.members}
        if names := some(name for name, lap in laps.items() if lap < SHORTEST_LAP):
            yield Diagnostic(
                "short-laps",
                f"{names} have laps of {min(laps.values()):g} bar diameters: 'lap' is in diameters, and not in m",
            )

    def _is_spent_within_capacity(self, column: Member) -> bool:
        rule = self._spec.capacities
        return rule.model != "backbone" and any(
            limits.rotations["ultimate"] > limits.law.hinge.zero_strength
            for part in column.parts
            for limits in limits_of(column, part, part.ends[0], rule)
        )

    def _is_loose(self, column: Member) -> bool:
        """Whether its floor leaves it out, though it ends there or stands in a slab. It may pass through a void."""
        plan = self._layout.plan
        if column.end in plan.floor_joints(column.storey):
            return False
        if not plan.footprints.over.get(column.end):
            return True
        centre = Point(plan.column_at[column.end].centre)
        slabs = (slab for slab in self._layout.gravity.flooring.slabs if slab.level == column.storey)
        return any(slab.polygon.dwithin(centre, NEAR) for slab in slabs)

    def _has_fibres(self, column: Member) -> bool:
        """A short column keeps its hinges, and so does a jacketed one, whose factors no fibre can take."""
        is_jacketed = isinstance(self._layout.plan.treatments.on_column(column.end), JacketRule)
        return self._spec.members == "fibre" and not column.cuts and not is_jacketed

    def _add_ends(self, mesh: Mesh, gauges: Gauges, column: Member) -> None:
        signals = mesh.signals[column.name]
        hinges = add_end_gauges(gauges, column, signals, self._spec.capacities, may_shear=self._has_fibres(column))
        for gauge, hinge in hinges.items():
            positive, negative = (law.whole.zero_strength for law in hinge.laws)
            gauges.draft.collapse[gauge] = (positive, negative)

    def _has_biaxial_hinges(self, column: Member) -> bool:
        """It matters where a column would yield before its beams along the diagonal, other than under a roof."""
        layout = self._layout
        if layout.planar or self._spec.members == "fibre" or 1 < column.storey == layout.grid.storeys:
            return False
        return any(
            layout.column_strength(column.end, direction) / math.sqrt(2) < layout.beam_strength(column.end, direction)
            for direction in map(column.direction, "xy")
        )


def _add_drifts(mesh: Mesh, draft: Draft, column: Member) -> None:
    """At its centre, and along its own axes."""
    centre = mesh.layout.plan.column_at[column.end].centre
    for axis in draft.dofs:
        head, foot = (
            mesh.sway(joint, centre, column.direction(axis), sign / column.length)
            for joint, sign in ((column.end, 1), (column.start, -1))
        )
        draft.add(Gauge(f"{column.name} drift", "column_drift", column.storey, "", axis), Probe(head + foot))
