"""A script's floors: the study's list is checked against the model, and a list is proposed where it is wrong."""

import numpy as np

from dcfd.arrays import floats
from dcfd.diagnostics import Diagnostic
from dcfd.errors import InputError
from dcfd.structures.domain import Domain
from dcfd.study.structures import Script
from dcfd.units import LENGTH

POSSIBLE_HEIGHTS = (0.3, 60.0)  # m
USUAL_HEIGHTS = (1.8, 9.0)  # m
FLOOR_SHARE = 0.2  # of the heaviest level's mass; lighter levels are the members' own


def storey_heights(spec: Script, domain: Domain, up: int | None, dof: int) -> tuple[list[float], list[Diagnostic]]:
    """In m, with warnings. `dof` is a horizontal one that is shaken."""
    metre = LENGTH[spec.units.length]
    proposal = propose_floors(domain, up, dof, metre)
    remedy = (
        f"by its masses and supports it may be 'floors: {proposal}'" if proposal[1:] else "give a node at each level"
    )
    if not spec.floors:
        raise InputError(f"'floors' is missing; {remedy}")
    if missing := [node for node in spec.floors if node not in domain.points]:
        raise InputError(f"floors names the nodes {missing}, which the model does not have; {remedy}")
    levels = floats([domain.points[node][up or 0] * metre for node in spec.floors])
    heights = spec.storey_heights or np.diff(levels).tolist()
    if min(heights) <= 0:
        raise InputError(
            f"the floor nodes do not rise one above the other; list them base first, or give storey_heights: {remedy}"
        )
    if held := [
        node for node in spec.floors[1:-1] if domain.is_held(node, dof) and not domain.is_held(spec.floors[0], dof)
    ]:
        raise InputError(f"floors names the nodes {held} above the base, but they cannot move; {remedy}")
    if domain.is_held(spec.floors[-1], dof) and proposal[1:]:
        raise InputError(f"the roof node {spec.floors[-1]} cannot move; {remedy}")
    warnings = _height_warnings(spec, heights)
    if up is not None and proposal[1:]:
        warnings += _left_out(levels.tolist(), [domain.points[node][up] * metre for node in proposal], remedy)
    return heights, warnings


def propose_floors(domain: Domain, up: int | None, dof: int, metre: float) -> list[int]:
    """A support, and a node at each level that has a floor's mass, as near to one vertical line as they can be."""
    masses = domain.moving_masses(dof)
    ground = [node for node in domain.points if (node, dof) in domain.fixed]
    if up is None or not masses or not ground:
        return ground[:1] + sorted(masses) if ground and domain.ndm == 1 else []
    levels: dict[float, list[int]] = {}
    for node in sorted(masses, key=lambda node: (domain.points[node][up], node)):
        height = float(domain.points[node][up] * metre)
        # The nodes of one floor's panel zones, or of its sloping beams, lie a little apart.
        level = next((level for level in levels if height - level < USUAL_HEIGHTS[0] / 2), height)
        levels.setdefault(level, []).append(node)
    if len(levels) == 1 and np.ptp([point[up] for point in domain.points.values()]) == 0:
        return ground[:1] + sorted(masses)  # a stick with its nodes at one point
    weights = {level: sum(masses[node] for node in nodes) for level, nodes in levels.items()}
    floors = [levels[level] for level in levels if weights[level] >= FLOOR_SHARE * max(weights.values())]
    roof = max(floors[-1], key=lambda node: (masses[node], -node))
    lowest = min(domain.points[node][up] for node in ground)
    base = [node for node in ground if (domain.points[node][up] - lowest) * metre < USUAL_HEIGHTS[0] / 2]

    def off_line(node: int) -> float:
        return float(np.linalg.norm(np.delete(domain.points[node] - domain.points[roof], up)))

    chosen = [min(nodes, key=lambda node: (off_line(node), node)) for nodes in (base, *floors)]
    if domain.points[chosen[1]][up] == domain.points[chosen[0]][up]:
        return chosen[1:]  # a slab on springs of no length is the base
    return chosen


def _height_warnings(spec: Script, heights: list[float]) -> list[Diagnostic]:
    found = f"the storeys are {min(heights):.3g} to {max(heights):.3g} m high"
    text = f"with '{spec.units.length}' as the unit of length, {found}"
    if max(heights) < POSSIBLE_HEIGHTS[0] or max(heights) > POSSIBLE_HEIGHTS[1]:
        raise InputError(f"{text}; correct units.length, or give storey_heights")
    if max(heights) < USUAL_HEIGHTS[0] or max(heights) > USUAL_HEIGHTS[1]:
        return [Diagnostic("storey-heights", f"{text}: check units.length")]
    if min(heights) < USUAL_HEIGHTS[0] and not isinstance(spec.collapse.drift, list):
        return [
            Diagnostic(
                "low-storey",
                f"storey {heights.index(min(heights)) + 1} is only {min(heights):.3g} m high: if it is a layer of "
                "isolators, give collapse.drift and drift_capacity as lists by storey",
            )
        ]
    return []


def _left_out(listed: list[float], proposed: list[float], remedy: str) -> list[Diagnostic]:
    """A storey that the list passes over has its drift averaged away, or not checked at all."""
    missed = [level for level in proposed if min(abs(level - other) for other in listed) >= USUAL_HEIGHTS[0]]
    if not missed:
        return []
    where = ", ".join(f"{level:.3g}" for level in missed[:6])
    return [
        Diagnostic(
            "floor-left-out",
            f"floors has no node at the height of {where} m, so some storeys' drifts are not checked: {remedy}",
        )
    ]
