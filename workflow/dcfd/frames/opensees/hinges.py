"""A member as one force-based element of hinges and shear springs, whose laws are in `members/springs.py`."""

from collections.abc import Sequence
from dataclasses import dataclass

from dcfd.frames.members import springs as laws
from dcfd.frames.members.member import Member, Part, Spread
from dcfd.frames.opensees.mesh import Mesh
from dcfd.frames.opensees.signals import EndSignals, Signals
from dcfd.frames.opensees.stations import Spring, Stations
from dcfd.structures.model import Misfit, PlasticWork, Signal, scaled


@dataclass(frozen=True)
class _PartSprings:
    ends: list[Spring]
    within: list[Spring]
    shear: list[Spring]
    cracks: Sequence[Spring] = ()
    """Of a wall across its plane: the one that cracks between each end and the middle."""
    watched: Sequence[tuple[Spring, float]] = ()
    """Those whose equilibrium is tested at each step, with their strengths."""


def hinge_member(mesh: Mesh, member: Member, overloaded: bool = False, nodes: tuple[int, int] | None = None) -> Signals:
    """An `overloaded` beam cannot carry its gravity load. Its span stays elastic, so that the model stands.

    `nodes` are those at its start and its end, if they are not its joints' own.
    """
    stations = Stations(mesh, member, nodes)
    by_part = [_add_springs(stations, part, overloaded) for part in member.parts]
    stations.make()
    signals: Signals = {}
    for part, springs in zip(member.parts, by_part, strict=True):
        signals |= _signals(part, springs, stations.axial)
        for spring, strength in springs.watched:
            misfit = scaled(spring.force, 1 / strength) + scaled(spring.statics, -1 / strength)
            mesh.misfits.append(Misfit(member.name, misfit))
    return signals


def _add_springs(stations: Stations, part: Part, overloaded: bool) -> _PartSprings:
    if part.spread:
        return _add_spread(stations, part, part.spread)
    return _PartSprings(_add_ends(stations, part), _add_span(stations, part, overloaded), _add_shear(stations, part))


def _add_spread(stations: Stations, part: Part, spread: Spread) -> _PartSprings:
    mesh = stations.mesh
    bending = stations.bending(part.axis)
    share = max(law.shear_share for law in part.ends[0].laws)
    hinge = mesh.hinge(*spread.ends, shear_share=share)
    ends = [stations.add(part.start, bending, hinge), stations.add(part.end, bending, hinge, ending=True)]
    cracks = []
    for x, points in spread.inner:
        beta = min(laws.closing_exponent(sign) for sign in points)
        cracks.append(stations.add(x, bending, mesh.hysteretic(*points, 1.0, 1.0, beta)))
    slides = [(distortion * part.clear, force) for distortion, force in spread.shear.points]
    shear = stations.add(spread.inner[0][0], stations.shear(part.axis), mesh.hinge(slides, slides, shear_share=1.0))
    is_across = part.axis != stations.member.parts[0].axis
    # As a wall's cracks close, its springs stiffen a thousandfold at once, which can defeat the element's iteration.
    moment = max(force for points in spread.ends for _, force in points)
    watched = [*((spring, moment) for spring in (*ends, *cracks)), (shear, max(force for _, force in slides))]
    return _PartSprings(ends, [], [shear], cracks if is_across else (), watched)


def _add_ends(stations: Stations, part: Part) -> list[Spring]:
    springs = []
    for end, (x, hinge) in enumerate(zip((part.start, part.end), part.ends, strict=True)):
        positive, negative = (laws.end_points(part, hinge, law.hinge) for law in hinge.laws)
        material = stations.mesh.hinge(positive, negative, shear_share=max(law.shear_share for law in hinge.laws))
        springs.append(stations.add(x, stations.bending(part.axis), material, ending=bool(end)))
    return springs


def _add_span(stations: Stations, part: Part, overloaded: bool) -> list[Spring]:
    mesh = stations.mesh
    bending = stations.bending(part.axis)
    if part.has_elastic_middle:
        stations.add(part.centre, bending, mesh.elastic(laws.middle_stiffness(part)))
    springs = []
    for place in part.within:
        sagging, hogging = (laws.span_points(place, law.hinge) for law in place.hinge.laws)
        material = mesh.elastic(sagging[1][1] / sagging[1][0]) if overloaded else mesh.hinge(sagging, hogging)
        springs.append(stations.add(place.x, bending, material, place.ending))
    return springs


def _add_shear(stations: Stations, part: Part) -> list[Spring]:
    mesh = stations.mesh
    member = stations.member
    springs = []
    for spring in part.shear_springs:
        if laws.can_fail_in_shear(member, part):
            points = [(distortion * part.clear, force) for distortion, force in laws.shear_points(member, part, spring)]
            material = mesh.hinge(points, points, shear_share=1.0)
        else:
            material = mesh.elastic(len(part.shear_springs) * laws.shear_stiffness(part) / part.clear)
        springs.append(stations.add(spring.x, stations.shear(part.axis), material, spring.ending))
    return springs


def _signals(part: Part, springs: _PartSprings, axial: Signal) -> Signals:
    distortion = tuple(term for spring in springs.shear for term in scaled(spring.deformation, 1 / part.clear))
    work = _plastic_work(part, springs)
    signals = {}
    for end, (hinge, spring) in enumerate(zip(part.ends, springs.ends, strict=True)):
        sheared = scaled(distortion, 1 if end else -1)
        own = scaled(spring.deformation, part.spread.gain) if part.spread else spring.deformation
        signals[hinge.place, part.axis] = EndSignals(
            rotation=(*own, *sheared, *_rest_of_span(part, springs, end)),
            moment=spring.force,
            shear=springs.shear[-end].force,
            axial=axial,
            distortion=sheared,
            plastic_work=(work[end], work[1 - end]),
        )
    shears = {(at.x, at.ending): spring.force for at, spring in zip(part.shear_springs, springs.shear, strict=False)}
    for place, spring in zip(part.within, springs.within, strict=True):
        shear = shears.get((place.x, place.ending), ())
        signals[place.hinge.place, part.axis] = EndSignals(spring.deformation, spring.force, shear)
    return signals


def _rest_of_span(part: Part, springs: _PartSprings, end: int) -> Signal:
    """What bends beyond an end's own spring. Across a wall's plane the whole shear span lies within the storey, so
    it is read from the spring that cracks there, and need not be inferred from the moment."""
    if part.spread and springs.cracks:
        return scaled(springs.cracks[end].deformation, 1 - part.spread.inner[0][0] / part.span)
    return scaled(springs.ends[end].force, laws.beyond_hinge(part, part.ends[end]))


def _plastic_work(part: Part, springs: _PartSprings) -> PlasticWork:
    """At the start and the end: the hinge's and the shear springs' rotations, less their uncracked parts."""
    shear_flexibility = 1 / (len(springs.shear) * laws.shear_stiffness(part))
    sliding: Signal = ()
    for spring in springs.shear:
        sliding += scaled(spring.deformation, 1 / part.clear) + scaled(spring.force, -shear_flexibility)
    work = []
    for sign, hinge, spring in zip((-1, 1), part.ends, springs.ends, strict=True):
        flexibility = laws.hinge_flexibility(part, hinge)
        rotation = spring.deformation + scaled(spring.force, -flexibility) + scaled(sliding, sign)
        work.append((rotation, spring.force))
    return tuple(work)
