"""OpenQuake's fragility model, in NRML 0.5."""

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from dcfd.errors import InputError
from dcfd.export.functions import Function, identifier, is_lognormal

NAMESPACE = "http://openquake.org/xmlns/nrml/0.5"
POINTS = 200


def as_nrml(name: str, functions: list[Function]) -> str:
    """All must have the same limit states, in the same order."""
    states = list(functions[0].states)
    if other := next((one for one in functions if list(one.states) != states), None):
        raise InputError(
            f"NRML has one order of limit states, but {functions[0].name} has {', '.join(states)} and {other.name} has "
            f"{', '.join(other.states)}; export each with --analysis"
        )
    root = Element("nrml", xmlns=NAMESPACE)
    model = SubElement(
        root, "fragilityModel", id=identifier(name), assetCategory="buildings", lossCategory="structural"
    )
    each = ", ".join(f"{one.name} in {one.measure}" for one in functions)
    SubElement(model, "description").text = f"Fitted by dcfd: {each}"
    SubElement(model, "limitStates").text = " ".join(map(identifier, states))
    for function in functions:
        (_continuous if all(map(is_lognormal, function.states.values())) else _discrete)(model, function)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="us-ascii").decode()}\n'


def _imt(function: Function) -> tuple[str, float]:
    """OpenQuake's name for the IM, and its unit's number in ours."""
    measure = function.measure
    if dict(measure.options).get("damping", 0.05) == 0.05:
        if measure.kind == "Sa":
            return f"SA({measure.periods[0]})", 1.0
        if known := {"PGA": ("PGA", 1.0), "PGV": ("PGV", 100.0), "AvgSa": ("AvgSA", 1.0), "Arias": ("IA", 1.0)}.get(
            measure.kind
        ):
            return known
    raise InputError(f"OpenQuake has no IM like the {measure} of {function.name}; use Sa, AvgSa, PGA, PGV or Arias")


def _continuous(model: Element, function: Function) -> None:
    """`logncdf` takes the arithmetic mean and standard deviation."""
    (imt, unit), (low, high) = _imt(function), function.im_range
    node = SubElement(model, "fragilityFunction", id=identifier(function.name), format="continuous", shape="logncdf")
    limits = {"noDamageLimit": low / 2, "minIML": low, "maxIML": high}
    SubElement(node, "imls", {"imt": imt} | {name: f"{unit * value:.6g}" for name, value in limits.items()})
    for state, one in function.states.items():
        mean = unit * one.median * math.exp(one.beta**2 / 2)
        stddev = mean * math.sqrt(math.expm1(one.beta**2))
        SubElement(node, "params", ls=identifier(state), mean=f"{mean:.8g}", stddev=f"{stddev:.8g}")


def _discrete(model: Element, function: Function) -> None:
    (imt, unit), levels = _imt(function), function.grid(POINTS)
    node = SubElement(model, "fragilityFunction", id=identifier(function.name), format="discrete")
    SubElement(node, "imls", imt=imt, noDamageLimit=f"{unit * levels[0] / 2:.6g}").text = _numbers(unit * levels)
    for state, one in function.states.items():
        SubElement(node, "poes", ls=identifier(state)).text = _numbers(one.curve(levels))


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value:.7g}" for value in values)
