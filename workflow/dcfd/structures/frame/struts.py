"""An infill panel as two crossed struts."""

import math

from dcfd.structures.frame.grid import below
from dcfd.structures.frame.layout import Infill
from dcfd.structures.frame.mesh import RESIDUAL, Mesh
from dcfd.structures.model import Probe, Term

SHORT_PINCH = (0.8, 0.2, 0.0)  # a strut that has been crushed bears again only late


def struts(mesh: Mesh, infill: Infill) -> dict[str, Probe]:
    """The panel's drift and the work that goes with it, by the name of the section.

    Each strut of a full panel has half its force in tension and compression alike: struts for compression alone would
    both be stiff at rest, and count the panel twice in the periods. A short panel leans on one column with all of its
    force, so its struts do bear only in compression, and each has its own drift, positive as it shortens.
    """
    grid, (first, second) = mesh.layout.grid, infill.bay
    width, height = grid.length(first, second), infill.top or grid.length(below(first), first)
    diagonal = math.hypot(width, height)
    cos = width / diagonal
    points = [(drift * height * cos / diagonal, force / cos) for drift, force in infill.panel.points]
    if infill.top:
        material = _compression_only(mesh, points)
    else:
        halves = [(strain, force / 2) for strain, force in points]
        material = mesh.pinching(halves, halves)
    drift, work = [], []
    for sign, foot, head in ((1, first, second), (-1, second, first)):
        top = mesh.cut_nodes[head, infill.top] if infill.top else mesh.nodes[head]
        element = mesh.add("element", "Truss", mesh.nodes[below(foot)], top, 1.0, material, "-doRayleigh", 1)
        stretch, force = (-1.0, -1.0) if infill.top else (sign / 2, sign)
        drift.append(Term("element", element, ("deformation",), 0, stretch / (height * cos)))
        work.append(Term("element", element, ("axialForce",), 0, force * cos * height))
    if infill.top:
        return {name: Probe((d,), force=(w,)) for name, d, w in zip(("rising", "falling"), drift, work, strict=True)}
    return {"": Probe(tuple(drift), force=tuple(work))}


def _compression_only(mesh: Mesh, points: list[tuple[float, float]]) -> int:
    """At rest its tangent is that of a slight tension, which is made half the strut's: the pair then counts once."""
    peak = max(points, key=lambda point: point[1])
    floor, (strain, force) = RESIDUAL * peak[1], points[0]
    second = peak if peak != points[0] and peak != points[-1] else points[1]
    compression = [points[0], second, (points[-1][0], max(points[-1][1], floor))]
    tension = [(2 * floor * strain / force, floor), (1.0, 1.01 * floor), (2.0, 1.02 * floor)]
    return mesh.hysteretic(tension, compression, *SHORT_PINCH)
