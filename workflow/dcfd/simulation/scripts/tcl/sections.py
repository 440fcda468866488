"""Sections. Up to OpenSees 2.5 a 3D fibre section had no torsion of its own, and many models still give it none."""

from functools import cache

from dcfd.simulation.scripts.tcl.session import Session
from dcfd.simulation.scripts.tcl.words import Word, after

_NAMES = {"fiberSec": "Fiber", "fiberSecAsym": "FiberAsym", "fiberSecThermal": "FiberThermal"}
_WITH_BODY = ("Fiber", "FiberAsym", "FiberThermal", "NDFiber", "NDFiberWarping")


def section(session: Session, kind: Word, tag: Word, *words: Word) -> Word:
    """Start a section, and return the body that holds its fibres."""
    kind = _NAMES.get(str(kind), kind)
    if kind in ("Aggregator", "AddDeformation"):
        _aggregator(session, tag, list(words))
        return ""
    if kind not in _WITH_BODY:
        session.call("section", kind, tag, *words)
        return ""
    *options, body = words
    centroid = ["-noCentroid"] if "-noCentroid" in options else []
    fibres = session.fibres = []
    if kind == "Fiber" and session.ndm == 2:
        options = [*centroid]  # which OpenSeesPy sees only in the first place
    elif kind == "Fiber" and "-GJ" not in options and "-torsion" not in options:
        options = [*centroid, "-GJ", 0.0]

        @cache
        def copy(flag: str, torsion: Word, twin: Word | None = None) -> Word:
            twin = session.new_tag() if twin is None else twin
            session.call("section", "Fiber", twin, *centroid, flag, torsion)
            for name, *values in fibres:
                session.call(str(name), *values)
            return twin

        session.twistless[tag] = copy
    session.call("section", kind, tag, *options)
    return body


def fibres(name: str, session: Session, *words: Word) -> None:
    """`patch`, `layer` or `fiber`."""
    session.call(name, *words)
    session.fibres.append([name, *words])


def _aggregator(session: Session, tag: Word, words: list[Word]) -> None:
    inner = after(words, "-section")
    if not inner or inner[0] not in session.twistless:
        session.call("section", "Aggregator", tag, *words)
        return
    with_torsion = session.twistless[inner[0]]
    start = words.index("-section")
    pairs = words[:start] + words[start + 2 :]

    @cache
    def copy(flag: str, torsion: Word, twin: Word | None = None) -> Word:
        twin = session.new_tag() if twin is None else twin
        session.call("section", "Aggregator", twin, *pairs, "-section", with_torsion(flag, torsion))
        return twin

    if "T" not in pairs:
        session.call("section", "Aggregator", tag, *words)
        session.twistless[tag] = copy
        return
    # The torsion moves into the fibre section: with one in each, the two would act in series or side by side.
    place = pairs.index("T") - 1
    material = pairs[place]
    del pairs[place : place + 2]
    if pairs:
        copy("-torsion", material, tag)
    else:
        with_torsion("-torsion", material, tag)
