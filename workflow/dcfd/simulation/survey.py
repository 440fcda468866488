"""Looks a captured script's model over in OpenSees: its floors, its state after gravity, and its components."""

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import InputError
from dcfd.simulation.components import add_components
from dcfd.simulation.modes import lumped_masses
from dcfd.simulation.opensees import built, engine
from dcfd.structures.draft import Draft
from dcfd.structures.script.capture import Capture, analysis_commands, damping_warnings, ready_commands, without_damping
from dcfd.study.components import Component
from dcfd.study.structures import Script
from dcfd.units import FORCE, LENGTH, G

PUSHED_DRIFT = 0.003  # well above the sway that gravity gives an uneven frame
PUSHED_SHEAR = 0.01  # of the weight; notional loads are smaller
POSSIBLE_HEIGHTS, USUAL_HEIGHTS = (0.3, 60.0), (1.8, 9.0)  # m


def draft_script(spec: Script, capture: Capture, components: list[Component]) -> Draft:
    own_damping, metre = spec.damping == "model", LENGTH[spec.units.length]
    warnings = damping_warnings(capture, own_damping)
    capture = capture if own_damping else without_damping(capture)
    if not capture.named("node"):
        cause = "wipes its model at the end" if capture.wiped else "builds no model when it is run"
        raise InputError(f"the script {cause}; name the function that builds it and applies gravity, with 'function'")
    # Coordinates come from the calls, as the model cannot be built before its loads are sorted out.
    ndm = next(int(c[c.index("-ndm") + 1]) for c in capture.named("model") if "-ndm" in c)
    points = {c[1]: [float(x) * metre for x in c[2 : 2 + ndm]] for c in capture.named("node")}
    if missing := [node for node in spec.floors if node not in points]:
        raise InputError(f"floors names the nodes {missing}, which the model does not have; correct the tags")
    up, heights = _storeys(spec, floats([points[node] for node in spec.floors]), warnings)
    horizontal = [dof for dof in range(ndm) if dof != up] or [0]
    commands, notes = ready_commands(capture, horizontal, metre)
    dofs = {axis: dof for axis, dof in zip("xy", horizontal, strict=False) if axis in (spec.directions or "xy")}
    if len(dofs) < len(spec.directions or "x"):
        raise InputError("a planar model has only the direction x; remove 'directions'")
    draft = Draft(
        commands, analysis_commands(capture), spec.floors, heights, dofs, metre, FORCE[spec.units.force], capture.files
    )
    draft.warnings = warnings + notes
    with built(draft.model(spec)):
        _check_at_rest(draft, capture, up)
        add_components(draft, components, horizontal, up)
    draft.add_floor_gauges()
    return draft


def _storeys(spec: Script, points: Array, warnings: list[str]) -> tuple[int | None, list[float]]:
    """The vertical axis is the one along which the floors rise."""
    rise = points[-1] - points[0]
    up = None if rise.size == 1 else int(rise.argmax()) if rise.max() > 0 else rise.size - 1
    heights = spec.storey_heights or np.diff(points[:, up or 0]).tolist()
    if min(heights) <= 0:
        raise InputError(
            "the floor nodes do not rise one above the other; list them base first, or give storey_heights"
        )
    text = f"with lengths in {spec.units.length}, the storeys are {min(heights):.3g} to {max(heights):.3g} m high"
    if min(heights) < POSSIBLE_HEIGHTS[0] or max(heights) > POSSIBLE_HEIGHTS[1]:
        raise InputError(f"{text}; correct units.length, or give storey_heights")
    if min(heights) < USUAL_HEIGHTS[0] or max(heights) > USUAL_HEIGHTS[1]:
        warnings.append(f"{text}: check units.length")
    return up, heights


def _check_at_rest(draft: Draft, capture: Capture, up: int | None) -> None:
    ops = engine()
    ops.reactions()
    masses = lumped_masses(draft)

    def total(values: list[list[float]], dof: int) -> float:
        return abs(sum(value[dof] for value in values if dof < len(value)))

    reactions = [ops.nodeReaction(node) for node in masses]
    for axis, dof in draft.dofs.items():
        weight = total([mass.tolist() for mass in masses.values()], dof) * G / draft.metre
        states = [[floor[dof] for floor in sway] for sway in capture.sways] + [
            [ops.nodeDisp(n, dof + 1) for n in draft.floors]
        ]
        drift = float(np.abs(np.diff(states) * draft.metre / draft.heights).max())
        shear = total(reactions, dof) / weight if weight else 0.0
        if drift > PUSHED_DRIFT or shear > PUSHED_SHEAR:
            raise InputError(
                f"the model arrives already pushed over along {axis}: its storey drift has reached {drift:.2%}, "
                f"and its base shear is {shear:.1%} of its weight; "
                "name a function that only builds it and applies gravity"
            )
        if up is not None and 0 < 2 * weight < total(reactions, up):
            draft.warnings.append(
                f"the gravity load is {total(reactions, up) / weight:.3g} times the weight of the mass along {axis}: "
                "check units.length, and that the masses are weights over g"
            )
