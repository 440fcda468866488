"""Beam-columns. Tcl describes their integration in the element, where OpenSeesPy wants the tag of a rule."""

import math

from dcfd.errors import InputError
from dcfd.simulation.scripts.tcl.session import Session
from dcfd.simulation.scripts.tcl.words import Word, after, flat, integer, leading_numbers

KINDS = {
    *("nonlinearBeamColumn", "forceBeamColumn", "forceBeamColumnCBDI", "forceBeamColumnCSBDI"),
    *("forceBeamColumnWarping", "forceBeamColumnThermal", "elasticForceBeamColumn", "elasticForceBeamColumnWarping"),
    *("dispBeamColumn", "dispBeamColumnNL", "dispBeamColumnThermal", "dispBeamColumnWithSensitivity"),
    "timoshenkoBeamColumn",
}
HINGED = {
    "beamWithHinges": "HingeRadau",
    "beamWithHinges1": "HingeMidpoint",
    "beamWithHinges2": "HingeRadauTwo",
    "beamWithHinges3": "HingeRadau",
    "beamWithHinges4": "HingeEndpoint",
}
_SPREAD = ("Lobatto", "Legendre", "Radau", "NewtonCotes", "Trapezoidal", "CompositeSimpson")
_OPTIONS = {"-iter": 2, "-subdivide": 2, "-mass": 1, "-damp": 1, "-cMass": 0}
_TWIST = 1e10  # GJ/L, which a force-based element takes when its sections have no torsion


def beam_column(session: Session, kind: str, *given: Word) -> None:
    """An element of KINDS, in any of Tcl's four forms."""
    tag, first, last, *words = flat(given)
    end = next((i for i, word in enumerate(words) if word in (*_OPTIONS, "-integration", "cMass")), len(words))
    form, options = words[:end], words[end:]
    name = "forceBeamColumn" if kind == "nonlinearBeamColumn" else kind
    numbers = leading_numbers(form)
    if len(numbers) == 2:  # transformation, rule
        if session.twistless:
            raise InputError("a fibre section of this 3D model has no torsion; give it -GJ")
        session.call("element", name, tag, first, last, *numbers, *_options(session, options))
        return
    spread = (after(options, "-integration") or ["Legendre" if "dispBeam" in kind else "Lobatto"])[0]
    rule: list[Word]
    if len(numbers) >= 3:  # points, section, transformation
        transformation, rule = form[2], [spread, form[1], form[0]]
        options += form[3:]
    elif form[1] == "-sections":
        count = integer(form[0])
        transformation, rule = form[2 + count], [spread, count, *form[2 : 2 + count]]
        if count == 1:
            rule = [spread, form[2], 1]
    else:  # transformation, and a rule in words
        transformation, rule = form[0], form[1:]
        rule = rule[:3] if rule[0] in _SPREAD else rule
    if "dispBeam" not in kind:
        rule = _with_torsion(session, rule, first, last)
    elif any(rule[place] in session.twistless for place in _section_places(session, rule)):
        session.notes.append("fibre sections without -GJ give their displacement-based members no torsional stiffness")
    rule_tag = session.shared("beamIntegration", *rule)
    session.call("element", name, tag, first, last, transformation, rule_tag, *_options(session, options))


def beam_with_hinges(session: Session, kind: str, tag: Word, first: Word, last: Word, *words: Word) -> None:
    """A force-based element with an elastic section between two hinges."""
    end = 7 if session.ndm == 2 else 10
    hinges, elastic, transformation, options = words[:4], words[4:end], words[end], list(words[end + 1 :])
    if "-constHinge" in options:
        raise InputError("OpenSeesPy has no -constHinge; add the shear to the hinges' sections with an Aggregator")
    if "-iter" not in options:
        options += ["-iter", 10, 1e-10]
    middle = session.shared("section", "Elastic", *elastic)
    rule: list[Word] = [HINGED[kind], *hinges, middle]
    for place in (1, 3):  # the elastic part alone twists
        if rule[place] in session.twistless:
            rule[place] = session.twistless[rule[place]]("-GJ", 1e10 * float(elastic[4]) * float(elastic[5]))
    rule_tag = session.shared("beamIntegration", *rule)
    session.call("element", "forceBeamColumn", tag, first, last, transformation, rule_tag, *_options(session, options))


def _options(session: Session, words: list[Word]) -> list[Word]:
    words = ["-cMass" if word == "cMass" else word for word in words]
    for word in words:
        if isinstance(word, str) and word.startswith("-") and word not in (*_OPTIONS, "-integration", "-lMass"):
            session.notes.append(f"the option {word} of the script's beam-columns has no effect, in Tcl or here")
    return [part for flag, count in _OPTIONS.items() if flag in words for part in (flag, *after(words, flag, count))]


def _section_places(session: Session, rule: list[Word]) -> list[int]:
    """Where a rule names sections. That matters only if some have no torsion."""
    if not session.twistless:
        return []
    if rule[0] in _SPREAD and len(rule) == 3:
        return [1]
    if rule[0] in HINGED.values():
        return [1, 3, 5]
    if rule[0] in (*_SPREAD, "UserDefined", "FixedLocation", "LowOrder", "MidDistance"):
        return list(range(2, 2 + integer(rule[1])))
    raise InputError(f"with {rule[0]} integration, every 3D fibre section needs its torsion; give it -GJ")


def _with_torsion(session: Session, rule: list[Word], first: Word, last: Word) -> list[Word]:
    places = _section_places(session, rule)
    lacking = [place for place in places if rule[place] in session.twistless]
    if not lacking:
        return rule
    session.notes.append("fibre sections without -GJ are taken as all but rigid in torsion, as in OpenSees 2")
    length = math.dist(session.call("nodeCoord", first), session.call("nodeCoord", last))
    stiffness = float(f"{_TWIST * length:.6g}")  # so that members of one length share a section
    if len(lacking) < len(places):
        stiffness *= _TWIST  # the other sections give all of the twist
    return [session.twistless[w]("-GJ", stiffness) if place in lacking else w for place, w in enumerate(rule)]
