"""Gives a building the damping that its study asks for, and finds what each of its modes then gets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from dcfd.diagnostics import Diagnostic
from dcfd.engines.opensees.damping import acting_ratios
from dcfd.engines.opensees.modal_damping import with_modal_damping
from dcfd.engines.opensees.modes import SAME_PERIOD, Shape, handler_for_modes
from dcfd.errors import InputError
from dcfd.structures.building import Modes, fitted_modes, rayleigh, rayleigh_ratio
from dcfd.structures.domain import Domain
from dcfd.structures.draft import Draft
from dcfd.structures.model import Model
from dcfd.study.damping import Modal, Rayleigh

SHOWN_MODES = 6
DAMPED_MASS = 0.9  # the share that codes ask of the modes of a spectral analysis
_REGION = 2_000_000_000  # a tag that no script uses


@dataclass(frozen=True)
class Damped:
    model: Model
    ratios: dict[int, float]
    """Of critical, in each mode from 0. Dampers are left out."""
    warnings: list[Diagnostic] = field(default_factory=list)


def with_damping(
    spec: Rayleigh | Modal, model: Model, draft: Draft, domain: Domain, modes: Modes, shapes: Sequence[Shape]
) -> Damped:
    """`model` has no damping of its own."""
    if isinstance(spec, Modal):
        return _modal(spec, model, draft, domain, modes, shapes)
    command = rayleigh(spec, modes.periods)
    by_formula = {mode: rayleigh_ratio(spec, modes.periods, mode) for mode in range(len(shapes))}
    if spec.elements is None:
        damped = replace(model, analysis=(*model.analysis, command))
        return Damped(damped, by_formula, _default_modes_warnings(spec, draft, modes))
    of_mass = ("rayleigh", command[1], 0.0, 0.0, 0.0)
    region = ("region", _REGION, "-eleOnly", *draft.damped_elements, "-rayleigh", *command[1:])
    model = replace(model, analysis=(*model.analysis, of_mass, region))
    ratios = dict(enumerate(acting_ratios(model, shapes)))
    warning = Diagnostic(
        "partial-damping",
        f"only {len(draft.damped_elements):,} of the elements are given stiffness-proportional damping, so the modes "
        f"get {_listed(ratios)} of critical, from the first on; with all they would get {_listed(by_formula)}",
    )
    return Damped(model, ratios, [warning])


def _default_modes_warnings(spec: Rayleigh, draft: Draft, modes: Modes) -> list[Diagnostic]:
    """A planar building has as many sways as storeys. Its further modes stretch its members, and are far stiffer."""
    storeys = len(draft.heights)
    _, last = fitted_modes(spec, modes.periods)
    if spec.modes or not spec.ratio or len(draft.dofs) > 1 or last <= storeys:
        return []
    return [
        Diagnostic(
            "damping-modes",
            f"the default damping is fitted to mode {last}, of {modes.periods[last - 1]:.2g} s, which is no sway of "
            f"this building, so it is nearly all proportional to mass: state 'damping: {{modes: [1, {storeys}]}}'",
        )
    ]


def _listed(ratios: dict[int, float]) -> str:
    return ", ".join(f"{ratio:.1%}" for mode, ratio in ratios.items() if mode < SHOWN_MODES)


def _modal(spec: Modal, model: Model, draft: Draft, domain: Domain, modes: Modes, shapes: Sequence[Shape]) -> Damped:
    periods = modes.periods
    count = spec.modes or len(periods)
    if count < len(periods) and math.isclose(periods[count - 1], periods[count], rel_tol=SAME_PERIOD):
        raise InputError(
            f"damping.modes parts the modes {count} and {count + 1}, which have one period, so chance would decide "
            "which of them is damped; take both"
        )
    damped = with_modal_damping(model, [spec.ratio] * count, domain, shapes, handler_for_modes(draft, domain))
    if damped is None:
        remedy = f"set damping.modes to {len(periods)} or fewer" if count > len(periods) else "try fewer modes"
        raise InputError(
            f"OpenSees cannot give {count} modes of this model their modal damping; {remedy}, or use Rayleigh's"
        )
    shares = {axis: float(sway.shares[:count].sum()) for axis, sway in modes.sways.items()}
    axis = min(shares, key=shares.__getitem__)
    warnings = []
    if shares[axis] < DAMPED_MASS and count <= len(periods):
        warnings.append(
            Diagnostic(
                "undamped-modes",
                f"modal damping stops at mode {count}, and the damped modes move only {shares[axis]:.0%} of the mass "
                f"along {axis}: the others have no damping at all, so raise damping.modes",
            )
        )
    return Damped(damped, {mode: spec.ratio * (mode < count) for mode in range(len(periods))}, warnings)
