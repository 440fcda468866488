"""Puts a frame together from its kinds of member, and knows none of them by name."""

from dcfd.diagnostics import Diagnostic
from dcfd.errors import InputError, Problems, suggestion
from dcfd.files.write import digest
from dcfd.frames.coverage import Checked, merged, unmodelled_in_frame
from dcfd.frames.gauges import Gauges
from dcfd.frames.geometry.supports import main_angle
from dcfd.frames.geometry.vectors import own_axis
from dcfd.frames.kinds.kind import Kind, Stage
from dcfd.frames.kinds.table import KINDS, LEADING_WARNINGS
from dcfd.frames.kinematics import kinematics_of
from dcfd.frames.members.capacities import thresholds_of
from dcfd.frames.members.layout import Layout
from dcfd.frames.opensees.footings import footings_of
from dcfd.frames.opensees.mesh import Mesh
from dcfd.frames.sketch import floor_shapes, load_shapes
from dcfd.structures.coverage import unchecked
from dcfd.structures.draft import Draft
from dcfd.structures.reactions import Footing
from dcfd.study.damping import Rayleigh
from dcfd.study.frame import read_frame
from dcfd.study.structures import Frame
from dcfd.study.tags import Tags


def draft_frame(spec: Frame, states: list[str]) -> Draft:
    """The model of a frame file, under gravity."""
    layout = Layout(*read_frame(spec.file, spec.changes), spec.capacities.model)
    kinds = [kind(layout, spec) for kind in KINDS]
    layout.grid.problems.raise_any()
    mesh, elements = _mesh(layout, kinds)
    draft = _empty_draft(mesh)
    if isinstance(spec.damping, Rayleigh) and spec.damping.elements is not None:
        draft.damped_elements = _damped(spec.damping.elements, elements)
    stated = [part.model_dump(mode="json", exclude_unset=True, exclude={"file"}) for part in (spec, layout.spec)]
    draft.source = digest([repr(stated), states])  # repr keeps the order of the keys
    thresholds = thresholds_of(spec.thresholds, states)
    _add_gauges(mesh, Gauges(draft, states, thresholds), kinds)
    draft.kinematics = kinematics_of(layout, draft.gauges)
    for state in states:
        checked = Checked(draft.checked(state), thresholds.get(state))
        draft.coverage[state] = merged(coverage for kind in kinds for coverage in kind.coverage(checked))
    _add_drawing(draft, layout, kinds)
    _add_model_limits(draft, layout, kinds)
    return draft


def footings_of_frame(spec: Frame) -> list[Footing]:
    """With the tags that their nodes have in its model."""
    layout = Layout(*read_frame(spec.file, spec.changes), spec.capacities.model)
    return footings_of(_mesh(layout, [kind(layout, spec) for kind in KINDS])[0])


def _mesh(layout: Layout, kinds: list[Kind]) -> tuple[Mesh, dict[str, list[int]]]:
    """With the tags of each kind's elements, by its name."""
    mesh = Mesh(layout)
    elements = {}
    for stage in Stage:
        if stage is Stage.AFTER_GRAVITY:
            mesh.apply_gravity()
        for kind in kinds:
            if kind.stage is stage:
                start = len(mesh.commands)
                kind.add_elements(mesh)
                tags = [command[2] for command in mesh.commands[start:] if command[0] == "element"]
                elements[type(kind).__name__.lower()] = tags
    return mesh, elements


def _damped(named: Tags, elements: dict[str, list[int]]) -> list[int]:
    names = [str(name) for name in (named if isinstance(named, list) else [named])]
    for name in names:
        if name not in elements:
            raise InputError(f"damping.elements: a frame has no '{name}'; {suggestion(name, list(elements))}")
    if tags := {tag for name in names for tag in elements[name]}:
        return sorted(tags)
    raise InputError(f"damping.elements: this frame has no elements for its {' or '.join(names)}; name others")


def _empty_draft(mesh: Mesh) -> Draft:
    dofs = {axis: dof for dof, axis in enumerate(mesh.layout.grid.axes)}
    draft = Draft(mesh.commands, mesh.analysis, mesh.floors, mesh.layout.spec.storeys, dofs, up=len(dofs))
    draft.misfits = mesh.misfits
    draft.massless_elements = True
    draft.columns_decide_collapse = True
    if angle := main_angle(mesh.layout.plan.supports):
        draft.drift_axes = {axis: own_axis(angle, axis) for axis in dofs}
    if not mesh.planar:  # most of a step goes on transforming the tangent to the diaphragms, so form it once
        draft.algorithm = "KrylovNewton"
    return draft


def _add_gauges(mesh: Mesh, gauges: Gauges, kinds: list[Kind]) -> None:
    """The members', then their connections', then the floors'."""
    problems = Problems()
    for kind in sorted(kinds, key=lambda kind: kind.stage is Stage.CONNECTIONS):
        with problems.collect():
            kind.add_gauges(mesh, gauges)
    problems.raise_any()
    gauges.draft.add_floor_gauges()


def _add_drawing(draft: Draft, layout: Layout, kinds: list[Kind]) -> None:
    for kind in kinds:
        draft.lines |= kind.lines()
    draft.shapes = floor_shapes(layout.grid, layout.gravity)
    draft.weights = [layout.gravity.account(level) for level in range(1, layout.grid.storeys + 1)]
    for kind in sorted(kinds, key=lambda kind: -kind.stage):  # what is built into the frame lies behind it
        draft.shapes += kind.shapes()
    draft.shapes += load_shapes(layout.grid, layout.gravity)


def _add_model_limits(draft: Draft, layout: Layout, kinds: list[Kind]) -> None:
    unmodelled = unmodelled_in_frame(layout.planar) | layout.gravity.flooring.unmodelled()
    warnings: list[Diagnostic] = list(layout.gravity.flooring.warnings())
    for kind in kinds:
        unmodelled |= kind.unmodelled()
        warnings += kind.warnings()
    draft.unmodelled = [unchecked(check, reason) for check, reason in unmodelled.items()]
    ranks = {code: rank for rank, code in enumerate(LEADING_WARNINGS)}
    draft.warnings += sorted(warnings, key=lambda warning: ranks.get(warning.code, len(ranks)))
