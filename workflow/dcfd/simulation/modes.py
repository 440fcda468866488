"""The modes of the model that is built in OpenSees, under its gravity loads."""

import math
from collections import defaultdict

import numpy as np

from dcfd.arrays import Array, floats
from dcfd.errors import InputError
from dcfd.simulation.opensees import engine
from dcfd.structures.building import Modes, Sway
from dcfd.structures.draft import Draft

MOST_MODES = 12
DENSE_BELOW = 400  # degrees of freedom
SHORTEST_PERIOD = 1e-4  # s; anything stiffer is a degree of freedom without mass


def lumped_masses(draft: Draft) -> dict[int, Array]:
    """Each node's masses in the model's units, with half of each line element's at either end."""
    ops = engine()
    masses: dict[int, Array] = {node: floats(ops.nodeMass(node)) for node in ops.getNodeTags()}
    per_length: dict[int, float] = defaultdict(float)
    for command in draft.commands:
        for flag in ("-mass", "-rho") if command[0] == "element" else ():
            if flag in command[3:-1]:
                per_length[command[2]] = float(command[command.index(flag) + 1])
    for element in per_length.keys() & set(ops.getEleTags()):
        if len(nodes := ops.eleNodes(element)) == 2:
            ends = [ops.nodeCoord(node) for node in nodes]
            for node in nodes:
                masses[node][: len(ends[0])] += per_length[element] * math.dist(*ends) / 2
    return masses


def find_modes(draft: Draft) -> Modes:
    ops, masses = engine(), lumped_masses(draft)
    for axis, dof in draft.dofs.items():
        if not any(
            mass[dof] > 0 and dof + 1 not in ops.getFixedDOFs(node) for node, mass in masses.items() if dof < mass.size
        ):
            raise InputError(
                f"the model has no mass that can move along {axis}, so an earthquake would not load it; "
                "give its nodes or line elements their mass"
            )
    periods = _periods(sum(int((mass > 0).sum()) for mass in masses.values()))
    shapes = {node: floats([ops.nodeEigenvector(node, i + 1) for i in range(len(periods))]) for node in masses}
    modal_mass = sum(shapes[node] ** 2 @ mass for node, mass in masses.items())
    sways = {}
    for axis, dof in draft.dofs.items():
        nodes = [
            n for n, mass in masses.items() if dof < mass.size and mass[dof] > 0 and dof + 1 not in ops.getFixedDOFs(n)
        ]
        mass, shape = floats([masses[n][dof] for n in nodes]), floats([shapes[n][:, dof] for n in nodes])
        shares = (mass @ shape) ** 2 / modal_mass / mass.sum()
        mode = int(shares.argmax())
        roof = shapes[draft.floors[-1]][mode, dof]
        if abs(roof) < 1e-6 * np.abs(shape[:, mode]).max() or shares[mode] < 1e-3:
            raise InputError(f"the roof node does not sway along {axis} in any mode; check floors and directions")
        tonnes = mass * draft.kilonewton / draft.metre
        sways[axis] = Sway(dof, tuple(nodes), tonnes, mode, _steady(shape[:, mode] / roof), _steady(shares))
    return Modes(periods, sways)


def _steady(values: Array) -> Array:
    """The eigensolver starts from a random vector, so its last digits must not reach a run's name."""
    return np.round(values, 7) + 0.0


def _periods(dofs_with_mass: int) -> tuple[float, ...]:
    ops = engine()
    dense = sum(len(ops.nodeDisp(node)) for node in ops.getNodeTags()) < DENSE_BELOW
    count = min(MOST_MODES, dofs_with_mass)
    # ARPACK cannot find nearly all of a model's modes, and the dense solver is slow on large ones.
    attempts = [] if dense else [("-genBandArpack", n) for n in range(min(count, dofs_with_mass // 2), 2, -1)]
    for solver, wanted in [*attempts, *(("-fullGenLapack", n) for n in range(count, 0, -1))]:
        try:
            values = floats(ops.eigen(solver, wanted))
        except ops.OpenSeesError:
            continue
        values = values[np.abs(values) < (2 * math.pi / SHORTEST_PERIOD) ** 2]
        if values.size and values.min() < 1e-4:
            break
        if values.size:
            return tuple(float(f"{2 * math.pi / math.sqrt(value):.8g}") for value in values)
    raise InputError("the model is unstable under gravity, or is a mechanism; check its supports, links and loads")
