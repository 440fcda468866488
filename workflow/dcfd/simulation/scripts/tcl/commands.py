"""Which Tcl command becomes which calls to OpenSeesPy."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dcfd.errors import InputError
from dcfd.simulation.opensees import engine
from dcfd.simulation.scripts.listener import REMOVING_RECORDERS
from dcfd.simulation.scripts.tcl import beams, loads, sections, springs
from dcfd.simulation.scripts.tcl.session import EngineError, Session
from dcfd.simulation.scripts.tcl.words import Word, after, flat, integer, leading_numbers

WITH_BODY = ("pattern", "section")
"""These return a script, which is then run where the command stands."""

_OUTPUT = (
    *("print", "printModel", "printA", "printB", "printGID", "logFile", "record", "algorithmRecorder", "video"),
    *("display", "prp", "vrp", "vpn", "vup", "viewWindow", "plane", "port", "projection", "fill", "clearImage"),
    *("setPrecision", "setMaxOpenFiles", "defaultUnits", "start", "stop", "stripXML"),
    *("convertBinaryToText", "convertTextToBinary"),
)
_TCL_ONLY = (
    *("mp", "Hfiber", "yieldSurface_BC", "ysEvolutionModel", "plasticMaterial", "cyclicModel", "damageModel"),
    *("PySimple1Gen", "TzSimple1Gen", "ShallowFoundationGen", "updateMaterials", "loadPackage", "background"),
    *("generateInterfacePoints", "reliability", "optimization", "findNodeWithID", "recorderValue", "searchPeerNGA"),
)
_SYNONYMS: dict[str, dict[Word, str]] = {
    "element": {
        **dict.fromkeys(("TPF", "TPFbearing"), "TFPbearing"),
        **dict.fromkeys(("RJWatsonBearing", "EQSBearing"), "RJWatsonEqsBearing"),
        "MultiFPB2d": "MultiFP2d",
    },
    "geomTransf": {"LinearWithPDelta": "PDelta"},
    "numberer": {"Parallel": "RCM"},
    "remove": {"TimeSeries": "timeSeries"},
    "setParameter": {"-value": "-val"},
}
# How many of an element's values OpenSeesPy takes in a block. It would read any others as coordinates.
_BLOCK_VALUES = {"quad": 3, "stdQuad": 3, "enhancedQuad": 3, "SSPquad": 3, "bbarQuad": 2, "mixedQuad": 2}


def names() -> list[str]:
    """Every command that OpenSees adds to Tcl."""
    functions = [name for name, value in vars(engine()).items() if callable(value) and not isinstance(value, type)]
    return sorted({*functions, *_TRANSLATED, *_OUTPUT, *_TCL_ONLY})


def perform(session: Session, name: str, words: list[Word]) -> Any:
    """Carry out one command, and return its result."""
    if name in _OUTPUT:
        return None
    if name in _TCL_ONLY:
        raise InputError(f"the command `{name}` is not supported, as it is in Tcl only; build the model without it")
    if words and name in _SYNONYMS:
        words[0] = _SYNONYMS[name].get(words[0], words[0])
    if name not in _TRANSLATED:
        return session.call(name, *words)
    try:
        return _TRANSLATED[name](session, *words)
    except InputError:
        raise
    except (IndexError, TypeError, ValueError):
        command = " ".join(map(str, (name, *words[:2])))
        raise InputError(f"`{command}` has too few values, or wrong ones; check it against OpenSees' manual") from None


def _model(session: Session, builder: Word, *given: Word) -> None:
    if str(builder).lower() not in ("basic", "basicbuilder"):
        raise InputError(f"`model {builder}` is not supported; use `model basic`")
    words = [word.lower() if isinstance(word, str) else word for word in given]
    bare = leading_numbers(words)
    session.ndm = integer((after(words, "-ndm") or bare)[0])
    session.ndf = integer((after(words, "-ndf") or bare[1:] or [session.ndm * (session.ndm + 1) // 2])[0])
    session.call("model", "basic", "-ndm", session.ndm, "-ndf", session.ndf)


def _wipe(session: Session, *_: Word) -> None:
    session.call("wipe")
    session.forget_model()


def _fix(session: Session, node: Word, *flags: Word) -> None:
    """Tcl allows too few flags, and a second support where there is one. OpenSeesPy allows neither."""
    fixed = session.call("getFixedDOFs", node) or []
    count = session.call("getNDF", node)[0]
    wanted = [integer(flag) for flag in flags] + [0] * count
    session.call("fix", node, *(int(wanted[dof] != 0 and dof + 1 not in fixed) for dof in range(count)))


def _mass(session: Session, node: Word, *masses: Word) -> None:
    """OpenSeesPy sizes a mass by the latest `model`, and Tcl by the values."""
    if len(masses) == session.ndf or [len(masses)] != session.call("getNDF", node):
        session.call("mass", node, *masses)
        return
    session.call("model", "basic", "-ndm", session.ndm, "-ndf", len(masses))
    session.call("mass", node, *masses)
    session.call("model", "basic", "-ndm", session.ndm, "-ndf", session.ndf)


def _material(session: Session, kind: Word, tag: Word, *words: Word) -> None:
    session.call("uniaxialMaterial", kind, tag, *flat(words))
    session.materials[tag] = [kind, *flat(words)]


def _element(session: Session, kind: str, *words: Word) -> None:
    if kind in beams.KINDS:
        beams.beam_column(session, kind, *words)
    elif kind in beams.HINGED:
        beams.beam_with_hinges(session, kind, *words)
    elif kind in ("zeroLength", "zeroLengthSection"):
        springs.zero_length(session, kind, *words)
    else:
        session.call("element", kind, *words)


def _block(name: str, session: Session, *words: Word) -> None:
    *head, kind, values, corners = words
    if "-numEleNodes" in words or len(flat([values])) != _BLOCK_VALUES.get(str(kind), 1):
        raise InputError(f"OpenSeesPy's {name} takes no optional values of its elements; make them in a loop instead")
    session.call(name, *head, kind, *flat([values, corners]))


def _eigen(session: Session, *words: Word) -> Any:
    try:
        return session.call("eigen", *words)
    except EngineError:
        return None  # Tcl's goes on, with an empty result


def _recorder(session: Session, *words: Word) -> int:
    if words and words[0] in REMOVING_RECORDERS:
        session.call("recorder", words[0])  # which is only noted
    for flag in ("-file", "-xml", "-binary", "-fileCSV"):
        session.files.unrecorded.update(session.files.find(str(name)) for name in after(words, flag))
    return 0


def _remove(session: Session, kind: Word, *words: Word) -> None:
    if kind not in ("recorder", "recorders"):
        session.call("remove", kind, *words)


def _modal_properties(session: Session, *given: Word) -> None:
    words = list(given)
    if name := after(words, "-file"):
        words[words.index("-file") + 1] = session.files.to_write(str(name[0]))
    session.call("modalProperties", *words)


def _node_coordinate(session: Session, node: Word, *axis: Word) -> Any:
    return session.call("nodeCoord", node, *({"x": 1, "y": 2, "z": 3}.get(str(a).lower(), a) for a in axis))


def _local_force(session: Session, element: Word, *dof: Word) -> Any:
    forces = session.call("eleResponse", element, "localForce")
    return forces[integer(dof[0]) - 1] if dof else forces


_TRANSLATED: dict[str, Callable[..., Any]] = {
    "model": _model,
    "wipe": _wipe,
    "fix": _fix,
    "mass": _mass,
    "uniaxialMaterial": _material,
    "nDMaterial": lambda session, *words: session.call("nDMaterial", *flat(words)),
    "section": sections.section,
    **{name: partial(sections.fibres, name) for name in ("patch", "layer", "fiber")},
    "element": _element,
    **{name: partial(_block, name) for name in ("block2D", "block3D")},
    "timeSeries": loads.time_series,
    "pattern": loads.pattern,
    "groundMotion": loads.ground_motion,
    "load": loads.load,
    "eleLoad": loads.element_load,
    "sp": loads.single_point,
    # OpenSeesPy would take further words as a choice of elements.
    "rayleigh": lambda session, *words: session.call("rayleigh", *words[:4]),
    "database": lambda session, kind, name: session.call("database", kind, session.files.to_write(str(name))),
    "eigen": _eigen,
    "recorder": _recorder,
    "remove": _remove,
    "modalProperties": _modal_properties,
    "nodeCoord": _node_coordinate,
    "localForce": _local_force,
}
